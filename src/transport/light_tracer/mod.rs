//! The `light` integrator: paths leave the lights, and every ray is drawn into the film.
//!
//! Threads keep a batch of paths in flight and collect their lines. When one has collected its
//! share of the memory, all pause, and deposit the lines together.

mod worker;

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;

use rayon::prelude::*;

use self::worker::{COST_UNIT, Worker};
use super::probe::Observer;
use super::renderer::{Rendered, Renderer};
use super::statistics::Statistics;
use crate::film::{Film, deposit};

/// What the paths are for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Picture,
    /// Beside a picture from the other integrator.
    DetectorsOnly,
}

pub(super) fn render(
    renderer: &Renderer,
    passes: Range<u64>,
    film: &mut Film,
    observer: &dyn Observer,
    purpose: Purpose,
) -> Rendered {
    let queue = Queue { renderer, observer, waiting: Mutex::new(passes) };
    let threads = rayon::current_num_threads();
    let mut workers: Vec<_> = (0..threads).map(|_| Worker::new(&queue, purpose)).collect();
    // Depositing visits every pixel, so it waits for more lines than there are pixels.
    let share = (2 * film.pixels.len()).clamp(1 << 17, 1 << 23) / threads;
    let scale = renderer.lights.power() / renderer.plan.frame.pitch / film.pixels.len() as f64;
    loop {
        let full = AtomicBool::new(false);
        workers.par_iter_mut().with_max_len(1).for_each(|worker| worker.run(share, &full));
        let mut lines: Vec<_> = workers.iter_mut().filter_map(|w| w.lines.as_mut()).collect();
        if !lines.is_empty() {
            deposit(&mut lines, &mut film.pixels, film.width, scale);
        }
        let mut costs: Vec<_> = workers.iter_mut().filter_map(|w| w.costs.as_mut()).collect();
        if !costs.is_empty() {
            deposit(&mut costs, &mut film.costs, film.width, f64::from(COST_UNIT.recip()));
        }
        if !full.into_inner() {
            break;
        }
    }
    let mut statistics = Statistics::default();
    for worker in &workers {
        film.readings.add(&worker.readings);
        statistics.add(&worker.probe.statistics);
        statistics.cut_short += worker.limit.lost;
    }
    Rendered { next_pass: queue.lock().start, statistics }
}

/// Hands out passes in order, so that those done are always the first ones.
struct Queue<'a> {
    renderer: &'a Renderer<'a>,
    observer: &'a dyn Observer,
    waiting: Mutex<Range<u64>>,
}

impl Queue<'_> {
    fn lock(&self) -> std::sync::MutexGuard<'_, Range<u64>> {
        self.waiting.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    /// The numbers of the next pass's paths; none at the end.
    fn take(&self) -> Range<u64> {
        let pass = if self.observer.cancelled() { None } else { self.lock().next() };
        pass.map_or(0..0, |pass| {
            self.observer.advance(1);
            self.renderer.plan.paths_before(pass)..self.renderer.plan.paths_before(pass + 1)
        })
    }
}

//! The `light` integrator: paths leave the lights, and every ray is drawn into the film.

mod worker;

use std::ops::Range;
use std::sync::Mutex;

use rayon::prelude::*;

use self::worker::{COST_UNIT, Worker};
use super::probe::Observer;
use super::setup::{Rendered, Setup};
use super::statistics::Tally;
use crate::film::{Canvas, Film};

/// What the paths are for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Picture,
    /// Beside a picture from the other integrator.
    DetectorsOnly,
    /// To learn where the light goes.
    Pilot,
}

/// Follows a few thousand paths, whatever the seed, and draws nothing.
pub(crate) fn pilot(setup: &Setup) -> Tally {
    let passes = (1..).find(|&passes| setup.plan.paths_before(passes) >= 2000).unwrap_or(1);
    let queue =
        Queue { setup, observer: &(), purpose: Purpose::Pilot, waiting: Mutex::new(0..passes) };
    let (_, tally) = Worker::new(&queue, None, None).run();
    Tally { paths: setup.plan.paths_before(passes), ..tally }
}

pub(super) fn render(
    setup: &Setup,
    passes: Range<u64>,
    film: &mut Film,
    observer: &dyn Observer,
    purpose: Purpose,
) -> Rendered {
    let queue = Queue { setup, observer, purpose, waiting: Mutex::new(passes) };
    let (frame, draws) = (setup.plan.frame, purpose == Purpose::Picture);
    let scale = setup.lights.power() / frame.pitch / frame.pixels() as f64;
    let picture = draws.then(|| Canvas::new(&mut film.pixels, frame, scale));
    let costs = (draws && !film.costs.is_empty())
        .then(|| Canvas::new(&mut film.costs, frame, f64::from(COST_UNIT.recip())));
    let mut tally = Tally::default();
    let work = |_| Worker::new(&queue, picture.as_ref(), costs.as_ref()).run();
    let threads = (0..rayon::current_num_threads()).into_par_iter().with_max_len(1);
    for (readings, part) in threads.map(work).collect::<Vec<_>>() {
        film.readings.add(&readings);
        tally.add(&part);
    }
    Rendered { next_pass: queue.lock().start, tally }
}

/// Hands out passes in order, so that those done are always the first ones.
struct Queue<'a> {
    setup: &'a Setup,
    observer: &'a dyn Observer,
    purpose: Purpose,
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
            self.setup.plan.paths_before(pass)..self.setup.plan.paths_before(pass + 1)
        })
    }
}

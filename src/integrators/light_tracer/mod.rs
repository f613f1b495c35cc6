//! The `light` integrator: paths leave the lights, and every ray is drawn into the film.

mod worker;

use std::ops::Range;

use rayon::prelude::*;

use self::worker::Worker;
use super::probe::Observer;
use super::queue::Queue;
use super::setup::{Rendered, Setup};
use super::statistics::Tally;
use crate::film::{COST_UNIT, Canvas, Film};

/// What the paths are for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Picture,
    /// Beside a picture from the other integrator.
    DetectorsOnly,
    /// To learn where the light goes.
    Pilot,
    /// To learn how long the paths are.
    Trial,
}

/// Follows a few thousand paths, whatever the seed, and draws nothing.
pub(crate) fn pilot(setup: &Setup) -> Tally {
    rehearse(setup, 2000, Purpose::Pilot)
}

/// The same, with about this many paths, each to its end.
pub(crate) fn trial(setup: &Setup, paths: u64) -> Tally {
    rehearse(setup, paths, Purpose::Trial)
}

fn rehearse(setup: &Setup, paths: u64, purpose: Purpose) -> Tally {
    let passes = (1..).find(|&passes| setup.plan.paths_before(passes) >= paths).unwrap_or(1);
    let queue = Queue::new(0..passes, &());
    let (_, tally) = Worker::new(setup, &queue, purpose, None, None).run();
    Tally { paths: setup.plan.paths_before(passes), ..tally }
}

pub(super) fn render(
    setup: &Setup,
    passes: Range<u64>,
    film: &mut Film,
    observer: &dyn Observer,
    purpose: Purpose,
) -> Rendered {
    let queue = Queue::new(passes, observer);
    let (frame, draws) = (setup.plan.frame, purpose == Purpose::Picture);
    let scale = setup.lights.power() / frame.pitch / frame.pixels() as f64;
    let picture = draws.then(|| Canvas::new(&mut film.pixels, frame, scale));
    let costs = (draws && !film.costs.is_empty())
        .then(|| Canvas::new(&mut film.costs, frame, f64::from(COST_UNIT.recip())));
    let mut tally = Tally::default();
    let work = |_| Worker::new(setup, &queue, purpose, picture.as_ref(), costs.as_ref()).run();
    let threads = (0..rayon::current_num_threads()).into_par_iter().with_max_len(1);
    for (readings, part) in threads.map(work).collect::<Vec<_>>() {
        film.readings.add(&readings);
        tally.add(&part);
    }
    Rendered { next_pass: queue.next_pass(), tally }
}

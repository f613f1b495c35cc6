//! The `path` integrator: paths leave each pixel, and find the lights both by chance and by
//! connecting to them. Multiple importance sampling weighs the two.

mod shadows;
mod worker;

use std::ops::Range;

use rayon::prelude::*;

use self::worker::Worker;
use super::probe::{Observer, Probe};
use super::setup::{Rendered, Setup};
use super::statistics::Tally;
use crate::film::Film;
use crate::optics::Rgb;

/// About how many paths are traced between two chances to stop.
const PATHS_IN_A_WAVE: u64 = 1 << 18;

/// A pass is one sample of every pixel.
pub(super) fn render(
    setup: &Setup,
    passes: Range<u64>,
    film: &mut Film,
    observer: &dyn Observer,
) -> Rendered {
    let pixels = film.pixels.len();
    let block = (pixels / (16 * rayon::current_num_threads())).clamp(1, 4096);
    let mut tally = Tally::default();
    let mut next_pass = passes.start;
    while next_pass < passes.end && !observer.cancelled() {
        let wave = PATHS_IN_A_WAVE.div_ceil(pixels as u64).min(passes.end - next_pass);
        let mut costs = film.costs.chunks_mut(block);
        let blocks: Vec<_> = (film.pixels.chunks_mut(block).enumerate())
            .map(|(index, sums)| Block { first: index * block, sums, costs: costs.next() })
            .collect();
        let samples = next_pass..next_pass + wave;
        let trace = |block| Worker::new(setup, observer, block, samples.clone()).run();
        let parts: Vec<Tally> = blocks.into_par_iter().map(trace).collect();
        parts.iter().for_each(|part| tally.add(part));
        next_pass += wave;
        observer.advance(wave);
    }
    Rendered { next_pass, tally }
}

/// The power heuristic's weight for the way that has density `own`.
fn weigh(own: f64, other: f64) -> f64 {
    1.0 / (1.0 + (other / own).powi(2))
}

/// A run of the film's pixels.
struct Block<'a> {
    first: usize,
    sums: &'a mut [[f64; 3]],
    costs: Option<&'a mut [[f64; 3]]>,
}

impl Block<'_> {
    #[inline]
    fn add(&mut self, pixel: u32, color: Rgb, scale: f64) {
        // A sample that lands exactly on a light has no finite value, and no area either.
        if (f64::from(color.sum()) * scale).is_finite() {
            color.add_to(&mut self.sums[pixel as usize], scale);
        }
    }

    #[inline]
    fn count_cost(&mut self, pixel: u32, probe: &Probe, ray: usize) {
        if let Some(costs) = &mut self.costs {
            Rgb::new([probe.cost(ray) as f32, 1.0, 0.0]).add_to(&mut costs[pixel as usize], 1.0);
        }
    }
}

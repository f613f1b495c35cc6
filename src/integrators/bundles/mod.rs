//! The `bundles` integrator. Light is split by the last thing that turned it:
//!
//! - Nothing: `wedges` finds exactly what each lamp sees, and `direct` paints that with no noise.
//! - A matt wall, or it comes from the sky: `solve` finds the radiance of the walls with rays alone,
//!   and `chords` carries it into the picture along bundles of parallel lines. `spots` adds
//!   finer ones for its brightest parts.
//! - Only glass, mirrors or fog since it left a lamp: `strays` follows paths, to their first matt wall.
//!
//! A pass has strays, a solution and bundles of its own, so passes add up like any others.

mod chords;
mod direct;
mod faces;
mod gather;
mod groundwork;
mod patches;
mod sights;
mod solve;
mod spots;
mod strays;
mod wedges;

use std::ops::Range;

use rayon::prelude::*;

pub(crate) use self::groundwork::Groundwork;
use super::probe::Observer;
use super::queue::Queue;
use super::setup::{Rendered, Setup};
use super::statistics::Tally;
use crate::film::{COST_UNIT, Canvas, Film, Strokes};

pub(super) fn render(
    setup: &Setup,
    ground: &Groundwork,
    passes: Range<u64>,
    film: &mut Film,
    observer: &dyn Observer,
) -> Rendered {
    let (first, frame, threads) = (passes.start, setup.plan.frame, rayon::current_num_threads());
    let (queue, share) =
        (Queue::new(passes, observer), (setup.plan.passes_in_a_sample() as f64).recip());
    let canvas = Canvas::new(&mut film.pixels, frame, share * ground.ink);
    let costs = (!film.costs.is_empty())
        .then(|| Canvas::new(&mut film.costs, frame, f64::from(COST_UNIT.recip())));
    let work = |_| {
        let (mut probe, mut lines) = (setup.probe(observer), Strokes::new(&canvas, threads));
        let mut costs = costs.as_ref().map(|costs| Strokes::new(costs, threads));
        let mut solver = solve::Solver::default();
        while let Some(pass) = queue.take() {
            let mut arriving = ground.arriving.clone();
            ground.strays.follow(
                setup,
                &ground.patches,
                pass,
                &mut probe,
                observer,
                &mut |found| match found {
                    strays::Found::Line(ray, from, to, weight, dither) => {
                        let weight =
                            weight * (ground.patches.unit / frame.pitch / ground.ink) as f32;
                        lines.add(ray.at(from), ray.direction, to - from, weight, dither);
                    }
                    strays::Found::Cost(ray, length, cost) => {
                        costs.iter_mut().for_each(|costs| costs.add_cost(ray, length, cost))
                    }
                    strays::Found::Haste(weight) => lines.expect(weight),
                    strays::Found::Landing(side, flux) => {
                        ground.patches.land(&mut arriving, side, flux)
                    }
                },
            );
            lines.expect(1.0);
            if let Some(walls) = &ground.walls {
                let radiance =
                    solver.solve(setup, &ground.patches, walls, &arriving, pass, &mut probe);
                let scale = (ground.patches.unit / ground.ink) as f32;
                let mut sweep =
                    chords::Sweep::new(setup, &ground.patches, radiance, scale, &mut probe);
                sweep.draw(pass, observer, &mut lines, costs.as_mut());
                spots::draw(
                    setup,
                    &ground.patches,
                    radiance.spots,
                    scale,
                    pass,
                    &mut probe,
                    &mut lines,
                );
            }
            observer.advance(1);
        }
        [Some(lines), costs].iter_mut().flatten().for_each(Strokes::flush);
        probe.tally
    };
    let mut tally = Tally::default();
    (0..threads)
        .into_par_iter()
        .with_max_len(1)
        .map(work)
        .collect::<Vec<_>>()
        .iter()
        .for_each(|part| tally.add(part));
    drop((canvas, costs));
    let next_pass = queue.next_pass();
    direct::paint(&ground.lamps, &frame, &mut film.pixels, (next_pass - first) as f64 * share);
    Rendered { next_pass, tally }
}

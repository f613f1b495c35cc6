//! The walk from triangle to triangle.

use super::flight::{Counts, Flight, Walkers};
use super::{first_lanes, splat_bits, tolerance};
use crate::accel::simd::Floats;
use crate::accel::triangulation::Triangulation;
use crate::accel::triangulation::layout::Exit;

/// Flags beside a ray's number: the left or right end of the edge being crossed is past its limit.
/// They lie in the exponent, so that a comparison of floats finds the rays with both.
const LEFT_BEYOND: u32 = 1 << 30;
const RIGHT_BEYOND: u32 = 1 << 29;

/// Walks until all rays are done, and puts their wall edges in order. With `LIMITED`, rays stop
/// soon after their limit.
///
/// # Safety
/// Each ray must have been filed once, with its number and an exit of `mesh`.
#[inline(always)]
pub(super) unsafe fn walk<F: Floats, const LIMITED: bool>(
    mesh: &Triangulation,
    flight: &mut Flight,
    mut counts: Counts,
) {
    let (mut before, mut strides) = (counts.walking + counts.done, 1);
    let (mut tolerance, mut rounds_left) = (tolerance(mesh), mesh.steps.len());
    // SAFETY: steps and filing keep the caller's promise true. Filing writes whole registers, no
    // further on than the entries that were just read.
    unsafe {
        while counts.walking > 0 {
            let count = std::mem::take(&mut counts.walking);
            pad::<F>(flight, count);
            // Only a ray from another tracer can start so far off that rounding makes it circle.
            rounds_left -= 1;
            if rounds_left == 0 {
                tolerance = f32::NAN;
            }
            let tolerance = F::splat(tolerance);
            strides = steps_between_compactions(before, count, strides);
            before = count;
            if strides == 1 {
                for at in (0..count).step_by(F::LANES) {
                    let lanes = step::<F, LIMITED, false>(mesh, flight, at, tolerance);
                    flight.file::<F, LIMITED>(&lanes, first_lanes::<F>(count - at), &mut counts);
                }
                continue;
            }
            for at in (0..count).step_by(F::LANES) {
                let lanes = step::<F, LIMITED, false>(mesh, flight, at, tolerance);
                keep::<F, LIMITED>(flight, at, &lanes);
            }
            for _ in 2..strides {
                for at in (0..count).step_by(F::LANES) {
                    let lanes = step::<F, LIMITED, true>(mesh, flight, at, tolerance);
                    keep::<F, LIMITED>(flight, at, &lanes);
                }
            }
            for at in (0..count).step_by(F::LANES) {
                let lanes = step::<F, LIMITED, true>(mesh, flight, at, tolerance);
                flight.file::<F, LIMITED>(&lanes, first_lanes::<F>(count - at), &mut counts);
            }
        }
        flight.sort_the_done::<F>(counts.done);
    }
}

/// Compacting costs about as much as a step, and a lane whose ray has finished idles until then. The
/// balance lies near the root of a ray's expected remaining steps.
#[inline(always)]
fn steps_between_compactions(before: usize, after: usize, strides: usize) -> usize {
    (((before * strides) as f32 / (before - after + 1) as f32).sqrt() as usize).clamp(1, 8)
}

/// Follows the first `count` walkers with a register of rays at step 0.
#[inline(always)]
unsafe fn pad<F: Floats>(flight: &mut Flight, count: usize) {
    let Walkers { dx, minus_dy, offset, depth_limit, exit, number } = &mut flight.walkers;
    for column in [dx, minus_dy, offset, depth_limit, exit, number] {
        // SAFETY: as for `walk`.
        unsafe { column.store(count, F::splat(0.0)) };
    }
}

/// Puts back what a step changed, without compacting.
#[inline(always)]
unsafe fn keep<F: Floats, const LIMITED: bool>(flight: &mut Flight, at: usize, lanes: &Walkers<F>) {
    // SAFETY: as for `walk`.
    unsafe {
        flight.walkers.exit.store(at, lanes.exit);
        flight.harmless_exit.store(at, F::splat(0.0).if_else(lanes.exit.signs(), lanes.exit));
        if LIMITED {
            flight.walkers.number.store(at, lanes.number);
        }
    }
}

/// Crosses the next triangles. With `SOME_DONE`, rays that have a final exit keep it.
///
/// # Safety
/// The walkers from `at` must be written, with exits of `mesh`: without `SOME_DONE`, none final;
/// with it, just after [`keep`].
#[inline(always)]
unsafe fn step<F: Floats, const LIMITED: bool, const SOME_DONE: bool>(
    mesh: &Triangulation,
    flight: &Flight,
    at: usize,
    tolerance: F,
) -> Walkers<F> {
    let (steps, walkers) = (mesh.steps.as_ptr().cast::<u64>(), &flight.walkers);
    let entered = if SOME_DONE { &flight.harmless_exit } else { &walkers.exit };
    // SAFETY: the caller's promise.
    unsafe {
        let [x, y, if_left, if_right] = F::fields(
            #[inline(always)]
            |lane| steps.add(entered.get(at + lane) as usize).cast(),
        );
        let (x, y) = (x.of_integers(), y.of_integers());
        let (dx, minus_dy): (F, F) = (walkers.dx.load(at), walkers.minus_dy.load(at));
        let (offset, mut number): (F, F) = (walkers.offset.load(at), walkers.number.load(at));
        let depth_limit = if LIMITED { walkers.depth_limit.load(at) } else { tolerance };
        let side = minus_dy.mul_add(x, dx.mul_add(y, offset));
        let mut exit = if_right.if_else(side.signs(), if_left);
        if LIMITED {
            let is_beyond = (dx * x).at_least(minus_dy.mul_add(y, depth_limit));
            let flag = splat_bits::<F>(RIGHT_BEYOND).if_else(side.signs(), splat_bits(LEFT_BEYOND));
            let rest =
                splat_bits::<F>(!RIGHT_BEYOND).if_else(side.signs(), splat_bits(!LEFT_BEYOND));
            number = (number | flag).if_else(is_beyond, number & rest);
            let has_arrived = number.at_least(splat_bits(LEFT_BEYOND | RIGHT_BEYOND));
            exit = splat_bits::<F>(Exit::BORDER.0).if_else(has_arrived, exit);
        }
        exit = exit.if_else(side.abs().at_least(tolerance), splat_bits(Exit::UNSURE.0));
        if SOME_DONE {
            let before: F = walkers.exit.load(at);
            exit = before.if_else(before.signs(), exit);
        }
        Walkers { dx, minus_dy, offset, depth_limit, exit, number }
    }
}

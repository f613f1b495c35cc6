//! The vector walk.
//!
//! A few hundred rays advance together, a register at a time, and are compacted as they finish, so
//! few lanes idle, no branch depends on a ray, and the loads of many rays overlap. Side tests are in
//! `f32`. A ray with a test too close to call is left to the portable walk, so both give the same hits.
//!
//! Every unsafe function here needs the instructions of its `F`, besides what it names.
#![allow(unsafe_code, reason = "vector kernel")]

mod finish;
mod flight;
mod rays;
mod start;
mod steps;

use std::mem::MaybeUninit;

use super::Triangulation;
use crate::accel::accelerator::Traversal;
use crate::accel::sheaf::SHEAF;
use crate::accel::simd::{Floats, Kernel};
use crate::accel::{Hit, Query};
use flight::Flight;
use rays::Rays;

/// Fewer rays than this are quicker one by one.
const LEAST_RAYS: usize = 16;

impl Triangulation {
    pub(super) fn trace_all<R: Rays + ?Sized>(&self, rays: &R, hits: &mut [Hit]) {
        assert_eq!(rays.len(), hits.len());
        match self.frame.simd.filter(|_| hits.len() >= LEAST_RAYS) {
            Some(simd) => simd.run(Walk { mesh: self, rays, hits }),
            None => self.trace_alone(rays, hits, 0..rays.len()),
        }
    }

    #[inline(never)]
    fn trace_alone<R: Rays + ?Sized>(
        &self,
        rays: &R,
        hits: &mut [Hit],
        which: impl Iterator<Item = usize>,
    ) {
        which.for_each(|index| hits[index] = self.trace(Query::Nearest, &rays.ray(index), &mut ()));
    }
}

/// The rays and hits are equally many.
struct Walk<'a, R: ?Sized> {
    mesh: &'a Triangulation,
    rays: &'a R,
    hits: &'a mut [Hit],
}

impl<R: Rays + ?Sized> Kernel for Walk<'_, R> {
    #[inline(always)]
    unsafe fn run<F: Floats>(self) {
        let Self { mesh, rays, hits } = self;
        let whole = hits.len() - hits.len() % F::LANES;
        let mut flight = MaybeUninit::<Flight>::uninit();
        for first in (0..whole).step_by(SHEAF) {
            let range = first..whole.min(first + SHEAF);
            // SAFETY: `Flight` holds only `MaybeUninit`s. The range is of whole registers and fits it,
            // and the three stages run in order.
            unsafe {
                let flight = flight.assume_init_mut();
                let survey = rays.survey(range.clone(), flight.cells());
                if survey.is_limited {
                    let counts =
                        start::start::<F, R, true>(mesh, rays, range.clone(), survey, flight);
                    steps::walk::<F, true>(mesh, flight, counts);
                    finish::finish::<F, R, true>(mesh, flight, rays, range, hits);
                } else {
                    let counts =
                        start::start::<F, R, false>(mesh, rays, range.clone(), survey, flight);
                    steps::walk::<F, false>(mesh, flight, counts);
                    finish::finish::<F, R, false>(mesh, flight, rays, range, hits);
                }
            }
        }
        mesh.trace_alone(rays, hits, whole..rays.len());
    }
}

/// A side test in `f32` is certain beyond this. Of the domain's size, the error is 6e-8 from rounding
/// the direction, 4.2e-8 from the two points, and 1.1e-7 from the arithmetic.
#[inline(always)]
fn tolerance(mesh: &Triangulation) -> f32 {
    2.5e-7 * super::fixed::SPAN as f32 + mesh.slack as f32
}

/// A whole number in every lane.
#[inline(always)]
unsafe fn splat_bits<F: Floats>(bits: u32) -> F {
    // SAFETY: the caller's promise.
    unsafe { F::splat(f32::from_bits(bits)) }
}

/// The bits of the first `count` lanes.
#[inline(always)]
fn first_lanes<F: Floats>(count: usize) -> u32 {
    (1 << count.min(F::LANES)) - 1
}

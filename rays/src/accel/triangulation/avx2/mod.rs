//! The vector walk.
//!
//! A few hundred rays advance together, eight at a time, and are compacted as they finish, so few
//! lanes idle, no branch depends on a ray, and the loads of many rays overlap. Side tests are in
//! `f32`. A ray with a test too close to call is left to the portable walk, so both give the same hits.
#![allow(unsafe_code, reason = "vector kernel")]

mod columns;
mod finish;
mod locate;
mod steps;

use std::arch::x86_64::*;

use super::Triangulation;
use crate::accel::accelerator::Traversal;
use crate::accel::simd::Avx2;
use crate::accel::{Hit, Query, Ray};
use columns::{Columns, Cursors};

pub(super) const LANES: usize = 8;
/// Rays in flight. Their state, rays and hits should stay in the first-level cache.
const BATCH: usize = 256;

impl Avx2 {
    pub(super) fn intersect(self, mesh: &Triangulation, rays: &[Ray], hits: &mut [Hit]) {
        assert_eq!(rays.len(), hits.len());
        let whole = rays.len() - rays.len() % LANES;
        for (rays, hits) in rays[..whole].chunks(BATCH).zip(hits[..whole].chunks_mut(BATCH)) {
            let mut cells = [0; BATCH];
            // SAFETY: `self` proves the features, and the slices and cells are as `trace` needs them.
            unsafe {
                if locate::start_cells(mesh, rays, &mut cells) {
                    trace::<true>(mesh, rays, &cells, hits);
                } else {
                    trace::<false>(mesh, rays, &cells, hits);
                }
            }
        }
        mesh.trace_each(Query::Nearest, &rays[whole..], &mut hits[whole..]);
    }
}

/// With `LIMITED`, rays stop soon after their limit. Without it, they must have none.
///
/// # Safety
/// The features must be present. The slices must be equally long: a multiple of [`LANES`], at most
/// [`BATCH`]. No cell may be above the triangle count.
#[target_feature(enable = "avx2,fma,popcnt")]
unsafe fn trace<const LIMITED: bool>(
    mesh: &Triangulation,
    rays: &[Ray],
    cells: &[u32; BATCH],
    hits: &mut [Hit],
) {
    let mut columns = std::mem::MaybeUninit::<Columns>::uninit();
    // SAFETY: `Columns` holds only `MaybeUninit`s. The first step writes an entry for every ray, with
    // a number below `rays.len()` and an exit from the mesh. Steps and compaction keep that so, and
    // the loop ends when each ray has been filed as done, once.
    unsafe {
        let columns = columns.assume_init_mut();
        let mut tolerance = _mm256_set1_ps(mesh.local_tolerance);
        let mut cursors = Cursors::START;
        for (group, (rays, cells)) in rays.as_chunks().0.iter().zip(cells.as_chunks().0).enumerate()
        {
            let lanes = steps::first::<LIMITED>(mesh, rays, cells, group * LANES, tolerance);
            columns.file::<LIMITED>(lanes, LANES, &mut cursors);
        }
        let (mut before, mut strides, mut rounds_left) = (rays.len(), 1, mesh.steps.len());
        while cursors.walking > 0 {
            let count = std::mem::take(&mut cursors.walking);
            columns.pad(count);
            // Only a ray from another tracer can start so far off that rounding makes it circle.
            rounds_left -= 1;
            if rounds_left == 0 {
                tolerance = _mm256_set1_ps(f32::INFINITY);
            }
            strides = steps_between_compactions(before, count, strides);
            before = count;
            if strides == 1 {
                round::<LIMITED, false>(mesh, columns, count, tolerance, &mut cursors);
                continue;
            }
            for at in (0..count).step_by(LANES) {
                let lanes = steps::next::<LIMITED, false>(mesh, columns, at, tolerance);
                columns.keep::<LIMITED>(at, lanes);
            }
            for _ in 2..strides {
                for at in (0..count).step_by(LANES) {
                    let lanes = steps::next::<LIMITED, true>(mesh, columns, at, tolerance);
                    columns.keep::<LIMITED>(at, lanes);
                }
            }
            round::<LIMITED, true>(mesh, columns, count, tolerance, &mut cursors);
        }
        for at in (cursors.done..Cursors::START.done).step_by(4) {
            finish::finish::<LIMITED>(mesh, columns, at, rays, hits);
        }
    }
}

/// Compacting costs about as much as a step, and a lane whose ray has finished idles until then. The
/// balance lies near the root of a ray's expected remaining steps.
fn steps_between_compactions(before: usize, after: usize, strides: usize) -> usize {
    (before * strides / (before - after + 1)).isqrt().clamp(1, 8)
}

/// One step of the first `count` rays, each then filed as walking or done.
///
/// # Safety
/// As for [`steps::next`], for all entries up to `count`, padded to a whole vector.
#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
unsafe fn round<const LIMITED: bool, const SOME_DONE: bool>(
    mesh: &Triangulation,
    columns: &mut Columns,
    count: usize,
    tolerance: __m256,
    cursors: &mut Cursors,
) {
    let whole = count - count % LANES;
    // SAFETY: the caller's promise. Filing writes no further than the entries that were just read.
    unsafe {
        for at in (0..whole).step_by(LANES) {
            let lanes = steps::next::<LIMITED, SOME_DONE>(mesh, columns, at, tolerance);
            columns.file::<LIMITED>(lanes, LANES, cursors);
        }
        if whole < count {
            let lanes = steps::next::<LIMITED, SOME_DONE>(mesh, columns, whole, tolerance);
            columns.file::<LIMITED>(lanes, count - whole, cursors);
        }
    }
}

/// Turns eight rows of four into four columns of eight. Gathers are slower than this.
#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
fn transpose(row: impl Fn(usize) -> __m128) -> [__m256; 4] {
    let pair = |i| _mm256_insertf128_ps::<1>(_mm256_castps128_ps256(row(i)), row(i + 4));
    let (a, b, c, d) = (pair(0), pair(1), pair(2), pair(3));
    let (ab_low, ab_high) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
    let (cd_low, cd_high) = (_mm256_unpacklo_ps(c, d), _mm256_unpackhi_ps(c, d));
    [
        _mm256_shuffle_ps::<0x44>(ab_low, cd_low),
        _mm256_shuffle_ps::<0xee>(ab_low, cd_low),
        _mm256_shuffle_ps::<0x44>(ab_high, cd_high),
        _mm256_shuffle_ps::<0xee>(ab_high, cd_high),
    ]
}

#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
fn splat(bits: u32) -> __m256 {
    _mm256_castsi256_ps(_mm256_set1_epi32(bits as i32))
}

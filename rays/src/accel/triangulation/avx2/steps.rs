//! Eight rays cross one triangle each.

use std::arch::x86_64::*;

use super::columns::{Columns, Lanes};
use super::{LANES, splat, transpose};
use crate::accel::Ray;
use crate::accel::triangulation::Triangulation;
use crate::accel::triangulation::layout::Exit;

/// Flags beside a ray's number: the left or right end of the edge being crossed is past its limit.
const LEFT_BEYOND: u32 = 1 << 16;
const RIGHT_BEYOND: u32 = 1 << 17;

/// The side of the rays that the points are on, with the sign bit set on the right; and the lanes
/// where that is too close to call.
#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
fn side(
    [dx, dy, offset]: [__m256; 3],
    x: __m256,
    y: __m256,
    tolerance: __m256,
) -> (__m256, __m256) {
    let side = _mm256_fnmadd_ps(dy, x, _mm256_fmsub_ps(dx, y, offset));
    (side, _mm256_cmp_ps::<_CMP_NGT_UQ>(_mm256_and_ps(side, splat(u32::MAX >> 1)), tolerance))
}

/// Leaves the start triangles, by the edge that runs from the ray's right to its left.
///
/// # Safety
/// No cell may be above the mesh's triangle count.
#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
pub(super) unsafe fn first<const LIMITED: bool>(
    mesh: &Triangulation,
    rays: &[Ray; LANES],
    cells: &[u32; LANES],
    at: usize,
    tolerance: __m256,
) -> Lanes {
    let frame = &mesh.frame;
    let center = _mm256_setr_pd(frame.center.x, frame.center.y, 0.0, 0.0);
    let scale = _mm256_setr_pd(frame.scale, frame.scale, 1.0, 1.0);
    let [x, y, dx, dy] = transpose(|lane| {
        // SAFETY: a `Ray` is `repr(C)` and begins with four `f64`s.
        let ray = unsafe { _mm256_loadu_pd(std::ptr::from_ref(&rays[lane]).cast()) };
        _mm256_cvtpd_ps(_mm256_mul_pd(_mm256_sub_pd(ray, center), scale))
    });
    let offset = _mm256_fmsub_ps(dx, y, _mm256_mul_ps(dy, x));
    let triangles = cells.map(|cell| mesh.steps.as_ptr().wrapping_add(3 * cell as usize));
    let corner = |i: usize| {
        // SAFETY: every triangle up to the count has three aligned steps.
        let [x, y, _, exit] =
            transpose(|lane| unsafe { _mm_load_ps(triangles[lane].add(i).cast()) });
        (side([dx, dy, offset], x, y, tolerance), exit)
    };
    let ((a, a_unsure), from_a) = corner(0);
    let ((b, b_unsure), from_b) = corner(1);
    let ((c, c_unsure), from_c) = corner(2);
    let exit = _mm256_blendv_ps(splat(Exit::UNSURE.0), from_a, _mm256_andnot_ps(b, a));
    let exit = _mm256_blendv_ps(exit, from_b, _mm256_andnot_ps(c, b));
    let exit = _mm256_blendv_ps(exit, from_c, _mm256_andnot_ps(a, c));
    let unsure = _mm256_or_ps(a_unsure, _mm256_or_ps(b_unsure, c_unsure));
    let numbers =
        _mm256_add_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32(at as i32));
    let mut depth_limit = tolerance;
    if LIMITED {
        let [a, b, c, d, e, f, g, h] = rays.each_ref().map(|ray| (ray.limit * frame.scale) as f32);
        let limits =
            _mm256_fmadd_ps(tolerance, _mm256_set1_ps(4.0), _mm256_setr_ps(a, b, c, d, e, f, g, h));
        depth_limit = _mm256_fmadd_ps(dx, x, _mm256_fmadd_ps(dy, y, limits));
    }
    Lanes {
        dx,
        dy,
        offset,
        depth_limit,
        exit: _mm256_or_ps(exit, unsure),
        number: _mm256_castsi256_ps(numbers),
    }
}

/// Crosses the next triangles. With `SOME_DONE`, rays that have a final exit keep it.
///
/// # Safety
/// The eight entries from `at` must be written, with exits of `mesh`; without `SOME_DONE`,
/// none final; with it, just after [`Columns::keep`].
#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
pub(super) unsafe fn next<const LIMITED: bool, const SOME_DONE: bool>(
    mesh: &Triangulation,
    columns: &mut Columns,
    at: usize,
    tolerance: __m256,
) -> Lanes {
    // SAFETY: the caller's promise.
    unsafe {
        let steps = mesh.steps.as_ptr().cast::<u64>();
        let entered = if SOME_DONE { &columns.harmless_exit } else { &columns.exit };
        let [x, y, if_left, if_right] =
            transpose(|lane| _mm_load_ps(steps.add(entered.get(at + lane) as usize).cast()));
        let (dx, dy) = (_mm256_load_ps(columns.dx.at(at)), _mm256_load_ps(columns.dy.at(at)));
        let (offset, mut number) =
            (_mm256_load_ps(columns.offset.at(at)), _mm256_load_ps(columns.number.at(at)));
        let depth_limit =
            if LIMITED { _mm256_load_ps(columns.depth_limit.at(at)) } else { tolerance };
        let (side, unsure) = side([dx, dy, offset], x, y, tolerance);
        let mut exit = _mm256_blendv_ps(if_left, if_right, side);
        if LIMITED {
            let depth = _mm256_fmadd_ps(dx, x, _mm256_mul_ps(dy, y));
            let beyond = _mm256_cmp_ps::<_CMP_GT_OQ>(depth, depth_limit);
            let flag = _mm256_blendv_ps(splat(LEFT_BEYOND), splat(RIGHT_BEYOND), side);
            number = _mm256_or_ps(_mm256_andnot_ps(flag, number), _mm256_and_ps(flag, beyond));
            let not_both = _mm256_set1_epi32((LEFT_BEYOND | RIGHT_BEYOND) as i32 - 1);
            let arrived =
                _mm256_castsi256_ps(_mm256_cmpgt_epi32(_mm256_castps_si256(number), not_both));
            exit = _mm256_blendv_ps(exit, splat(Exit::BORDER.0), arrived);
        }
        exit = _mm256_or_ps(exit, unsure);
        if SOME_DONE {
            let before = _mm256_load_ps(columns.exit.at(at));
            exit = _mm256_blendv_ps(exit, before, before);
        }
        Lanes { dx, dy, offset, depth_limit, exit, number }
    }
}

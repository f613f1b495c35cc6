//! From finished walks to hits.

use std::arch::x86_64::*;

use super::columns::Columns;
use crate::accel::accelerator::Traversal;
use crate::accel::triangulation::Triangulation;
use crate::accel::triangulation::layout::Exit;
use crate::accel::{Hit, Query, Ray};

/// Measures the distances of four finished rays, in `f64`, exactly as the portable walk does.
///
/// # Safety
/// The four done entries from `at` must be written, with exits that are wall edges of `mesh` and
/// numbers that index `rays` and `hits`.
#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
pub(super) unsafe fn finish<const LIMITED: bool>(
    mesh: &Triangulation,
    columns: &mut Columns,
    at: usize,
    rays: &[Ray],
    hits: &mut [Hit],
) {
    // SAFETY: the caller's promise. Rays and wall edges are `repr(C)` and begin with four `f64`s.
    unsafe {
        let number = |lane: usize| columns.done_number.get(at + lane) as u16 as usize;
        let edge = |lane: usize| {
            mesh.wall_edges.as_ptr().add(Exit(columns.done_exit.get(at + lane)).wall_edge())
        };
        let numbers = [number(0), number(1), number(2), number(3)];
        let edges = [edge(0), edge(1), edge(2), edge(3)];
        let ray = |lane: usize| rays.as_ptr().add(numbers[lane]);
        // The x and y of the point that is `skip` values into each lane's record.
        let points = |records: [*const f64; 4], skip: usize| {
            let even = _mm256_loadu2_m128d(records[2].add(skip), records[0].add(skip));
            let odd = _mm256_loadu2_m128d(records[3].add(skip), records[1].add(skip));
            (_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd))
        };
        let ray_records = [ray(0).cast(), ray(1).cast(), ray(2).cast(), ray(3).cast()];
        let edge_records = [edges[0].cast(), edges[1].cast(), edges[2].cast(), edges[3].cast()];
        let ((x, y), (dx, dy), (limit, _)) =
            (points(ray_records, 0), points(ray_records, 2), points(ray_records, 4));
        let ((ax, ay), (bx, by)) = (points(edge_records, 0), points(edge_records, 2));
        let (ex, ey) = (_mm256_sub_pd(bx, ax), _mm256_sub_pd(by, ay));
        let cross_edge = |x, y| _mm256_sub_pd(_mm256_mul_pd(x, ey), _mm256_mul_pd(y, ex));
        let reach = cross_edge(_mm256_sub_pd(ax, x), _mm256_sub_pd(ay, y));
        let distance = _mm256_div_pd(reach, cross_edge(dx, dy));

        let abs = |value| _mm256_andnot_pd(_mm256_set1_pd(-0.0), value);
        let margin = _mm256_mul_pd(
            _mm256_add_pd(abs(ex), abs(ey)),
            _mm256_set1_pd(2.0 * mesh.frame.tolerance),
        );
        let is_clear = _mm256_and_pd(
            _mm256_cmp_pd::<_CMP_GT_OQ>(abs(reach), margin),
            _mm256_cmp_pd::<_CMP_GT_OQ>(distance, _mm256_setzero_pd()),
        );
        let is_hit = if LIMITED {
            _mm256_and_pd(is_clear, _mm256_cmp_pd::<_CMP_LE_OQ>(distance, limit))
        } else {
            is_clear
        };
        let exits = _mm_loadu_si128(columns.done_exit.at(at).cast());
        let escaped = _mm_movemask_ps(_mm_castsi128_ps(_mm_cmpeq_epi32(
            exits,
            _mm_set1_epi32(Exit::BORDER.0 as i32),
        )));
        // The border's distance is NaN, for which `min` gives its second operand.
        let never = _mm256_set1_pd(f64::INFINITY);
        let distance = if LIMITED {
            _mm256_blendv_pd(never, distance, is_hit)
        } else {
            _mm256_min_pd(distance, never)
        };
        let distances: [f64; 4] = std::mem::transmute(distance);
        let hit_lanes = _mm256_movemask_pd(is_hit);
        let border = mesh.wall_edges.as_ptr().add(Exit::BORDER.wall_edge());
        for lane in 0..4 {
            let is_miss = LIMITED && hit_lanes >> lane & 1 == 0;
            let edge = std::hint::select_unpredictable(is_miss, border, edges[lane]);
            *hits.get_unchecked_mut(numbers[lane]) =
                Hit { distance: distances[lane], place: (*edge).place };
        }
        let settled = escaped | _mm256_movemask_pd(is_clear);
        if settled != 0b1111 {
            retrace(mesh, numbers, settled, rays, hits);
        }
    }
}

/// Hands the lanes that are not `settled` to the portable walk.
#[cold]
#[inline(never)]
fn retrace(
    mesh: &Triangulation,
    numbers: [usize; 4],
    settled: i32,
    rays: &[Ray],
    hits: &mut [Hit],
) {
    for (_, number) in numbers.into_iter().enumerate().filter(|(lane, _)| settled >> lane & 1 == 0)
    {
        hits[number] = mesh.trace(Query::Nearest, &rays[number], &mut ());
    }
}

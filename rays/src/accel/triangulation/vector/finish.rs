//! From final exits to hits.

use std::ops::Range;

use super::flight::Flight;
use super::rays::Rays;
use crate::accel::Hit;
use crate::accel::simd::{Floats, Vector};
use crate::accel::triangulation::Triangulation;
use crate::accel::triangulation::layout::Exit;

/// Measures the distances in `f64`, exactly as the portable walk does, and leaves it the unclear ones.
///
/// # Safety
/// `range` must be whole registers of `rays` and `hits`, whose wall edges are in order in `flight`.
#[inline(always)]
pub(super) unsafe fn finish<F: Floats, R: Rays + ?Sized, const LIMITED: bool>(
    mesh: &Triangulation,
    flight: &Flight,
    rays: &R,
    range: Range<usize>,
    hits: &mut [Hit],
) {
    let (lanes, wall_edges) = (F::Doubles::LANES, mesh.wall_edges.as_ptr());
    // SAFETY: the caller's promise. A wall edge is `repr(C)` and begins with four `f64`s.
    unsafe {
        let (zero, never) = (F::Doubles::splat(0.0), F::Doubles::splat(f64::INFINITY));
        let tolerance = F::Doubles::splat(2.0 * mesh.frame.tolerance);
        let border = wall_edges.add(Exit::BORDER.wall_edge());
        for at in range.clone().step_by(lanes) {
            let mut edges = [border; 8];
            for (lane, edge) in edges[..lanes].iter_mut().enumerate() {
                *edge =
                    wall_edges.byte_add(8 * flight.by_ray.get(at - range.start + lane) as usize);
            }
            let [ax, ay, bx, by] = F::Doubles::fields(
                #[inline(always)]
                |lane| edges[lane].cast(),
            );
            let [x, y, dx, dy] = rays.lines::<F::Doubles>(at);
            let (ex, ey) = (bx - ax, by - ay);
            let reach = (ax - x) * ey - (ay - y) * ex;
            let distance = reach / (dx * ey - dy * ex);
            // The border's numbers are NaN, as are a broken ray's. Both are clear misses.
            let margin = (ex.abs() + ey.abs()) * tolerance;
            let unclear = F::Doubles::bits(margin.at_least(reach.abs()) | zero.at_least(distance));
            let is_hit = if LIMITED { rays.limits(at) } else { never }.at_least(distance);
            let (mut distances, hit_lanes) = ([0.0; 8], F::Doubles::bits(is_hit));
            distance.if_else(is_hit, never).store(distances.as_mut_ptr());
            for lane in 0..lanes {
                let is_miss = LIMITED && hit_lanes >> lane & 1 == 0;
                let place = (*std::hint::select_unpredictable(is_miss, border, edges[lane])).place;
                let distance = std::ptr::read_volatile(&distances[lane]);
                *hits.get_unchecked_mut(at + lane) = Hit { distance, place };
            }
            if unclear != 0 {
                let which = (at..at + lanes).filter(move |index| unclear >> (index - at) & 1 == 1);
                mesh.trace_alone(rays, hits, which);
            }
        }
    }
}

//! Finding each ray's first triangle and leaving it. One look at the corners serves both.

use std::ops::Range;

use super::flight::{Column, Counts, Flight, Walkers};
use super::rays::{Rays, Survey};
use super::{first_lanes, splat_bits, tolerance};
use crate::accel::Cell;
use crate::accel::sheaf::SHEAF;
use crate::accel::simd::{Floats, Vector};
use crate::accel::triangulation::Triangulation;
use crate::accel::triangulation::fixed::SPAN;
use crate::accel::triangulation::layout::Exit;
use crate::accel::triangulation::locate::{Handle, PATIENCE};

static NUMBERS: [u32; SHEAF] = {
    let (mut numbers, mut index) = ([0; SHEAF], 0);
    while index < SHEAF {
        numbers[index] = index as u32;
        index += 1;
    }
    numbers
};

/// Files each ray as walking or done, once.
///
/// # Safety
/// `range` must be whole registers of `rays`, at most [`SHEAF`], and surveyed into `flight`.
#[inline(always)]
pub(super) unsafe fn start<F: Floats, R: Rays + ?Sized, const LIMITED: bool>(
    mesh: &Triangulation,
    rays: &R,
    range: Range<usize>,
    survey: Survey,
    flight: &mut Flight,
) -> Counts {
    let (mut counts, mut seeking, dead_end) =
        (Counts::default(), range.len(), mesh.triangle_count());
    // SAFETY: the caller's promise. Leads index the table that they are looked up in, and triangles
    // go no higher than the dead end, which has steps and neighbours too.
    unsafe {
        for at in (0..seeking).step_by(F::LANES) {
            admit::<F, R, LIMITED>(mesh, rays, range.start, at, flight);
        }
        for cell in &mut flight.cells()[..seeking] {
            let known = cell.assume_init();
            cell.write(if Cell(known) == Cell::UNKNOWN {
                known
            } else {
                Handle::of(known.min(dead_end)).0
            });
        }
        if !survey.lacks_cells {
            for at in (0..seeking).step_by(F::LANES) {
                let corners = corners::<F>(mesh, &flight.by_ray, at);
                let lanes = leave::<F, LIMITED>(mesh, flight, at, &corners);
                flight.file::<F, LIMITED>(&lanes, first_lanes::<F>(F::LANES), &mut counts);
            }
            return counts;
        }
        let Flight { seekers, by_ray, .. } = flight;
        for at in (0..seeking).step_by(F::LANES) {
            seekers.lead.store(at, square::<F>(mesh, seekers.x.load(at), seekers.y.load(at)));
        }
        seekers.follow_leads::<F, 4>(&mesh.grid.triangles, seeking);
        for at in (0..seeking).step_by(F::LANES) {
            let (near, known): (F, F) = (seekers.triangle.load(at), by_ray.load(at));
            seekers.triangle.store(at, near.if_else(known.signs(), known));
        }
        // No point is beyond an edge of the dead end, so that is where the search ends at the latest.
        for round in 0.. {
            seeking = seek::<F, LIMITED>(mesh, flight, seeking, round == 0, &mut counts);
            if seeking == 0 {
                break;
            }
            flight.seekers.lead.store(seeking, F::splat(0.0));
            flight.seekers.follow_leads::<F, 2>(&mesh.neighbours, seeking);
            if round == PATIENCE {
                (0..seeking)
                    .for_each(|index| flight.seekers.triangle.set(index, Handle::of(dead_end).0));
            }
        }
    }
    counts
}

/// Makes seekers of a register of rays, in fixed coordinates.
#[inline(always)]
unsafe fn admit<F: Floats, R: Rays + ?Sized, const LIMITED: bool>(
    mesh: &Triangulation,
    rays: &R,
    first: usize,
    at: usize,
    flight: &mut Flight,
) {
    let (frame, seekers) = (&mesh.frame, &mut flight.seekers);
    let (low, high) = (first + at, first + at + F::Doubles::LANES);
    // SAFETY: as for `start`.
    unsafe {
        let scale = F::Doubles::splat(frame.scale * SPAN);
        let (x, y) = (F::Doubles::splat(frame.center.x), F::Doubles::splat(frame.center.y));
        let (a, b) = (rays.lines::<F::Doubles>(low), rays.lines::<F::Doubles>(high));
        seekers.x.store(at, F::narrow((a[0] - x) * scale, (b[0] - x) * scale));
        seekers.y.store(at, F::narrow((a[1] - y) * scale, (b[1] - y) * scale));
        seekers.dx.store(at, F::narrow(a[2], b[2]));
        seekers.dy.store(at, F::narrow(a[3], b[3]));
        seekers.number.store(at, F::load(NUMBERS.as_ptr().add(at).cast()));
        if LIMITED {
            let (a, b) = (rays.limits::<F::Doubles>(low), rays.limits::<F::Doubles>(high));
            seekers.limit.store(at, F::narrow(a * scale, b * scale));
        }
    }
}

/// Each point's square of the grid; the entry after the last square, for a point in none.
#[inline(always)]
unsafe fn square<F: Floats>(mesh: &Triangulation, x: F, y: F) -> F {
    let [columns, rows] = mesh.grid.size.map(|count| count as f32);
    let per_unit = mesh.grid.squares_per_unit / (mesh.frame.scale * SPAN);
    // SAFETY: the caller's promise.
    unsafe {
        let column = x.mul_add(F::splat(per_unit.x as f32), F::splat(0.5 * columns));
        let row = y.mul_add(F::splat(per_unit.y as f32), F::splat(0.5 * rows));
        let is_inside = column.at_least(F::splat(0.0))
            & row.at_least(F::splat(0.0))
            & F::splat(columns.next_down()).at_least(column)
            & F::splat(rows.next_down()).at_least(row);
        let (column, row) = (column.to_integers().of_integers(), row.to_integers().of_integers());
        let square = row.mul_add(F::splat(columns), column);
        square.if_else(is_inside, F::splat(columns * rows)).to_integers()
    }
}

/// The x and y of a corner, and the exit through the edge that starts there.
type Corner<F> = [F; 3];

#[inline(always)]
unsafe fn corners<F: Floats>(
    mesh: &Triangulation,
    triangles: &Column,
    at: usize,
) -> [Corner<F>; 3] {
    // SAFETY: as for `start`. A triangle's three steps are twelve words.
    unsafe {
        let steps = mesh.steps.as_ptr().cast::<u64>();
        let step = |lane: usize| steps.add(triangles.get(at + lane) as usize).cast::<f32>();
        let a = F::fields(step);
        let b = F::fields(
            #[inline(always)]
            |lane| step(lane).add(4),
        );
        let c = F::fields(
            #[inline(always)]
            |lane| step(lane).add(8),
        );
        [
            [a[0].of_integers(), a[1].of_integers(), a[3]],
            [b[0].of_integers(), b[1].of_integers(), b[3]],
            [c[0].of_integers(), c[1].of_integers(), c[3]],
        ]
    }
}

/// Leaves the triangles, by the edge that runs from the ray's right to its left.
#[inline(always)]
unsafe fn leave<F: Floats, const LIMITED: bool>(
    mesh: &Triangulation,
    flight: &Flight,
    at: usize,
    [a, b, c]: &[Corner<F>; 3],
) -> Walkers<F> {
    let seekers = &flight.seekers;
    // SAFETY: as for `start`.
    unsafe {
        let (x, y): (F, F) = (seekers.x.load(at), seekers.y.load(at));
        let (dx, dy): (F, F) = (seekers.dx.load(at), seekers.dy.load(at));
        let (zero, tolerance) = (F::splat(0.0), F::splat(tolerance(mesh)));
        let (minus_dy, offset) = (zero - dy, dy.mul_add(x, zero - dx * y));
        let side_a = minus_dy.mul_add(a[0], dx.mul_add(a[1], offset));
        let side_b = minus_dy.mul_add(b[0], dx.mul_add(b[1], offset));
        let side_c = minus_dy.mul_add(c[0], dx.mul_add(c[1], offset));
        let is_sure = side_a.abs().at_least(tolerance)
            & side_b.abs().at_least(tolerance)
            & side_c.abs().at_least(tolerance);
        let unsure = splat_bits::<F>(Exit::UNSURE.0);
        let exit = a[2].if_else(is_sure & side_a.signs() & side_b.at_least(zero), unsure);
        let exit = b[2].if_else(is_sure & side_b.signs() & side_c.at_least(zero), exit);
        let exit = c[2].if_else(is_sure & side_c.signs() & side_a.at_least(zero), exit);
        let mut depth_limit = zero;
        if LIMITED {
            let limit = tolerance.mul_add(F::splat(4.0), seekers.limit.load(at));
            depth_limit = dx.mul_add(x, dy.mul_add(y, limit));
        }
        Walkers { dx, minus_dy, offset, depth_limit, exit, number: seekers.number.load(at) }
    }
}

/// Tests each seeker against its triangle. Those that are clearly beyond an edge stay, with a lead
/// to their next one, and are counted. The rest are filed: as unsure, unless they are well inside.
#[inline(always)]
unsafe fn seek<F: Floats, const LIMITED: bool>(
    mesh: &Triangulation,
    flight: &mut Flight,
    count: usize,
    heeds_cells: bool,
    counts: &mut Counts,
) -> usize {
    let mut kept = 0;
    // SAFETY: as for `start`. Seekers are kept no further on than those that were just read, and the
    // lanes past the last are stale but were written.
    unsafe {
        let (zero, tolerance) = (F::splat(0.0), F::splat(tolerance(mesh)));
        let everyone = zero.at_least(zero);
        for at in (0..count).step_by(F::LANES) {
            let corners = corners::<F>(mesh, &flight.seekers.triangle, at);
            let mut lanes = leave::<F, LIMITED>(mesh, flight, at, &corners);
            let seekers = &mut flight.seekers;
            let (x, y): (F, F) = (seekers.x.load(at), seekers.y.load(at));
            let [a, b, c] = &corners;
            let around = [(a[0] - x, a[1] - y), (b[0] - x, b[1] - y), (c[0] - x, c[1] - y)];
            let (mut is_inside, mut edge) = (everyone, splat_bits::<F>(!0));
            for i in 0..3 {
                let ((ux, uy), (vx, vy)) = (around[i], around[(i + 1) % 3]);
                let area = ux * vy - uy * vx;
                let error = ((ux.abs() + uy.abs()) + (vx.abs() + vy.abs())) * tolerance;
                is_inside = is_inside & area.at_least(error);
                edge = splat_bits::<F>(2 * i as u32)
                    .if_else(F::splat(-1.0).at_least(area + error), edge);
            }
            let (mut exit, valid) =
                (lanes.exit.if_else(is_inside, splat_bits(!0)), first_lanes::<F>(count - at));
            let triangle: F = seekers.triangle.load(at);

            let mut staying = !F::bits(edge.signs()) & valid;
            if heeds_cells {
                // A ray that leaves a wall is never well inside its triangle.
                let lacks_cell = flight.by_ray.load::<F>(at).signs();
                exit = exit.if_else(lacks_cell, lanes.exit);
                staying &= F::bits(lacks_cell);
            }
            let order = F::order(staying);
            seekers.lead.store(kept, triangle.add_integers(edge).pack(order));
            seekers.x.store(kept, x.pack(order));
            seekers.y.store(kept, y.pack(order));
            seekers.dx.store(kept, lanes.dx.pack(order));
            seekers.dy.store(kept, seekers.dy.load::<F>(at).pack(order));
            seekers.number.store(kept, lanes.number.pack(order));
            if LIMITED {
                seekers.limit.store(kept, seekers.limit.load::<F>(at).pack(order));
            }
            kept += staying.count_ones() as usize;
            lanes.exit = exit;
            flight.file::<F, LIMITED>(&lanes, valid & !staying, counts);
        }
    }
    kept
}

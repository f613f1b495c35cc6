//! Point location for a batch: all points take their short walks from the grid together.

use std::arch::x86_64::*;

use super::{BATCH, LANES, splat, transpose};
use crate::accel::triangulation::Triangulation;
use crate::accel::triangulation::locate::PATIENCE;
use crate::accel::{Cell, Ray};

/// A point on its way.
#[repr(C, align(16))]
#[derive(Clone, Copy)]
struct Seeker {
    point: [f32; 2],
    triangle: u32,
    ray: u32,
}

/// What a test can find, besides the number of an edge that the point is beyond.
const TOO_CLOSE: u32 = 3;

/// Each ray's start triangle. A ray that needs care gets the one past the last, which none can cross.
/// Says whether any ray has a limit.
#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
pub(super) fn start_cells(mesh: &Triangulation, rays: &[Ray], cells: &mut [u32; BATCH]) -> bool {
    let (count, mut highest, mut limits) = (mesh.triangle_count(), 0, 0);
    for (cell, ray) in cells.iter_mut().zip(rays) {
        // SAFETY: it is a reference. Being volatile keeps the loop from becoming slow gathers.
        let known = unsafe { std::ptr::read_volatile(&ray.cell) };
        *cell = known.0.min(count);
        highest = highest.max(known.0);
        limits |= ray.limit.to_bits() ^ f64::INFINITY.to_bits();
    }
    if Cell(highest) == Cell::UNKNOWN {
        search(mesh, rays, cells);
    }
    limits != 0
}

#[inline(never)]
#[target_feature(enable = "avx2,fma,popcnt")]
fn search(mesh: &Triangulation, rays: &[Ray], cells: &mut [u32; BATCH]) {
    let mut seekers = [Seeker { point: [0.0; 2], triangle: 0, ray: 0 }; BATCH];
    let mut count = 0;
    for (index, ray) in (0..).zip(rays) {
        if ray.cell == Cell::UNKNOWN && mesh.frame.bounds.contains(ray.origin) {
            let (point, triangle) =
                (mesh.frame.local(ray.origin), mesh.grid.triangle_near(ray.origin));
            seekers[count] = Seeker { point, triangle, ray: index };
            count += 1;
        }
    }
    let mut findings = [[0; LANES]; BATCH / LANES];
    for _ in 0..PATIENCE {
        let mut unsettled = [0_u64; BATCH / 64];
        for (group, seekers) in seekers.as_chunks().0.iter().enumerate().take(count.div_ceil(LANES))
        {
            let outside = test(mesh, seekers, &mut findings[group]);
            unsettled[group / 8] |= u64::from(outside) << (group % 8 * LANES);
        }
        seekers[..count].iter().for_each(|seeker| cells[seeker.ray as usize] = seeker.triangle);
        let tested = std::mem::take(&mut count);
        for (word, mut bits) in unsettled.into_iter().enumerate() {
            while bits != 0 {
                let index = 64 * word + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                if index >= tested {
                    break;
                }
                let (seeker, finding) = (seekers[index], findings.as_flattened()[index]);
                cells[seeker.ray as usize] = mesh.triangle_count();
                let next = if finding == TOO_CLOSE {
                    Cell::OUTSIDE
                } else {
                    mesh.neighbour(seeker.triangle, finding as usize)
                };
                if next != Cell::OUTSIDE {
                    seekers[count] = Seeker { triangle: next.0, ..seeker };
                    count += 1;
                }
            }
        }
        if count == 0 {
            break;
        }
    }
}

/// Tests eight points against their triangles. Gives the mask of those that are not well inside.
#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
fn test(mesh: &Triangulation, seekers: &[Seeker; LANES], findings: &mut [u32; LANES]) -> u8 {
    // SAFETY: a seeker is 16 aligned bytes.
    let [x, y, ..] =
        transpose(|lane| unsafe { _mm_load_ps(std::ptr::from_ref(&seekers[lane]).cast()) });
    let abs = |value| _mm256_and_ps(value, splat(u32::MAX >> 1));
    let corner = |i: usize| {
        // SAFETY: seekers, even stale ones, hold triangles of this mesh, each with three aligned steps.
        let [u, v, ..] = transpose(|lane| unsafe {
            _mm_load_ps(mesh.steps.as_ptr().add(3 * seekers[lane].triangle as usize + i).cast())
        });
        let (u, v) = (_mm256_sub_ps(u, x), _mm256_sub_ps(v, y));
        (u, v, _mm256_mul_ps(_mm256_add_ps(abs(u), abs(v)), _mm256_set1_ps(mesh.local_tolerance)))
    };
    let corners = [corner(0), corner(1), corner(2)];
    let (mut near, mut finding) = (_mm256_setzero_ps(), splat(TOO_CLOSE));
    for (i, j) in [(0, 1), (1, 2), (2, 0)] {
        let area =
            _mm256_fmsub_ps(corners[i].0, corners[j].1, _mm256_mul_ps(corners[i].1, corners[j].0));
        let error = _mm256_add_ps(corners[i].2, corners[j].2);
        near = _mm256_or_ps(near, _mm256_cmp_ps::<_CMP_NGT_UQ>(area, error));
        finding = _mm256_blendv_ps(finding, splat(i as u32), _mm256_add_ps(area, error));
    }
    // SAFETY: `findings` is eight words.
    unsafe { _mm256_storeu_ps(findings.as_mut_ptr().cast(), finding) };
    _mm256_movemask_ps(near) as u8
}

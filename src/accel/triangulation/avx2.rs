//! The vector walk.
//!
//! A few hundred rays advance together, eight at a time, and are compacted after every step, so no
//! lane idles, no branch depends on a ray, and the loads of many rays overlap. Side tests are in
//! `f32`. A ray with a test too close to call is left to the portable walk, so both give the same hits.
#![allow(unsafe_code, reason = "vector kernel")]

use std::arch::x86_64::*;
use std::mem::MaybeUninit;

use super::Triangulation;
use super::layout::Exit;
use crate::accel::accelerator::Traversal;
use crate::accel::{Cell, Hit, Query, Ray};

pub(super) const LANES: usize = 8;
/// Rays in flight. Their state, rays and hits should stay in the first-level cache.
const BATCH: usize = 256;
/// Flags beside a ray's number: the left or right end of the edge being crossed is past its limit.
const LEFT_BEYOND: i32 = 1 << 16;
const RIGHT_BEYOND: i32 = 1 << 17;

/// Proof that the processor has AVX2, FMA and POPCNT.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let refused = std::env::var_os("FLATLIGHT_SIMD").is_some_and(|choice| choice == "scalar");
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("popcnt");
        (present && !refused).then_some(Self(()))
    }

    pub fn intersect(self, mesh: &Triangulation, query: Query, rays: &[Ray], hits: &mut [Hit]) {
        assert_eq!(rays.len(), hits.len());
        let whole = rays.len() - rays.len() % LANES;
        for (rays, hits) in rays[..whole].chunks(BATCH).zip(hits[..whole].chunks_mut(BATCH)) {
            // SAFETY: `self` proves the features, and the slices are as `trace` needs them.
            unsafe {
                match query {
                    Query::Nearest => trace::<false>(mesh, rays, hits),
                    Query::Any => trace::<true>(mesh, rays, hits),
                }
            }
        }
        mesh.trace_each(query, &rays[whole..], &mut hits[whole..]);
    }
}

/// For each mask of finished lanes, the order that puts the others first.
static PARTITIONS: [[u8; LANES]; 256] = {
    let mut orders = [[0; LANES]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut front, mut back, mut lane) = (0, LANES, 0);
        while lane < LANES {
            if mask >> lane & 1 == 0 {
                orders[mask][front] = lane as u8;
                front += 1;
            } else {
                back -= 1;
                orders[mask][back] = lane as u8;
            }
            lane += 1;
        }
        mask += 1;
    }
    orders
};

/// Eight rays. A vertex's side is `dx * y - dy * x - offset`, and its depth `dx * x + dy * y`.
#[derive(Clone, Copy)]
struct Lanes {
    dx: __m256,
    dy: __m256,
    offset: __m256,
    depth_limit: __m256,
    exit: __m256,
    number: __m256,
}

/// One field of all rays, with room for a whole vector to overhang.
#[repr(C, align(32))]
struct Column([MaybeUninit<u32>; BATCH + 2 * LANES]);

impl Column {
    #[inline(always)]
    fn at(&mut self, index: usize) -> *mut f32 {
        self.0.as_mut_ptr().wrapping_add(index).cast()
    }

    /// # Safety
    /// The entry must have been written.
    #[inline(always)]
    unsafe fn get(&self, index: usize) -> u32 {
        // SAFETY: the caller's promise.
        unsafe { self.0.as_ptr().add(index).cast::<u32>().read_volatile() }
    }
}

/// Walking rays fill their columns upward from 0, and finished ones downward from [`DONE_END`].
struct Columns {
    dx: Column,
    dy: Column,
    offset: Column,
    depth_limit: Column,
    exit: Column,
    number: Column,
    done_exit: Column,
    done_number: Column,
}

const DONE_END: usize = BATCH + 2 * LANES;

/// # Safety
/// The features must be present. The slices must be equally long: a multiple of [`LANES`], at most
/// [`BATCH`].
#[target_feature(enable = "avx2,fma,popcnt")]
unsafe fn trace<const LIMITED: bool>(mesh: &Triangulation, rays: &[Ray], hits: &mut [Hit]) {
    let mut columns = MaybeUninit::<Columns>::uninit();
    // SAFETY: `Columns` holds only `MaybeUninit`s. Each round reads the entries that the one before
    // wrote, padded to a whole vector with step 0, and writes no further than it has read. Exits come
    // from the mesh's own steps, so they index its arrays; numbers are below `rays.len()`. Every ray
    // is filed as done exactly once, so `done` stays at or above 2 * LANES.
    unsafe {
        let columns = columns.assume_init_mut();
        let tolerance = _mm256_set1_ps(mesh.local_tolerance);
        let (mut walking, mut done) = (0, DONE_END);
        for (group, rays) in rays.as_chunks::<LANES>().0.iter().enumerate() {
            let lanes = first_step::<LIMITED>(mesh, rays, group * LANES, tolerance);
            file::<LIMITED>(columns, lanes, LANES, &mut walking, &mut done);
        }
        // Only a ray from another tracer can have an origin so far off that rounding makes it circle.
        let mut rounds_left = mesh.steps.len();
        while walking > 0 {
            let count = std::mem::take(&mut walking);
            let zero = _mm256_setzero_ps();
            for column in [
                &mut columns.dx,
                &mut columns.dy,
                &mut columns.offset,
                &mut columns.exit,
                &mut columns.number,
            ] {
                _mm256_storeu_ps(column.at(count), zero);
            }
            if LIMITED {
                _mm256_storeu_ps(columns.depth_limit.at(count), zero);
            }
            rounds_left -= 1;
            let tolerance =
                if rounds_left == 0 { _mm256_set1_ps(f32::INFINITY) } else { tolerance };
            let whole = count - count % LANES;
            for at in (0..whole).step_by(LANES) {
                let lanes = step::<LIMITED>(mesh, columns, at, tolerance);
                file::<LIMITED>(columns, lanes, LANES, &mut walking, &mut done);
            }
            if whole < count {
                let lanes = step::<LIMITED>(mesh, columns, whole, tolerance);
                file::<LIMITED>(columns, lanes, count - whole, &mut walking, &mut done);
            }
        }
        for at in (done..DONE_END).step_by(4) {
            finish::<LIMITED>(mesh, columns, at, rays, hits);
        }
    }
}

/// Appends the first `valid` lanes to the walking or the finished rays.
///
/// # Safety
/// Both cursors must leave room for a whole vector.
#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
unsafe fn file<const LIMITED: bool>(
    columns: &mut Columns,
    lanes: Lanes,
    valid: usize,
    walking: &mut usize,
    done: &mut usize,
) {
    // Padding counts as walking. It sorts after the real walkers, where it is overwritten.
    let finished = _mm256_movemask_ps(lanes.exit) as usize & ((1 << valid) - 1);
    let order =
        _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(i64::from_le_bytes(PARTITIONS[finished & 255])));
    let sorted = |field| _mm256_permutevar8x32_ps(field, order);
    let (exit, number) = (sorted(lanes.exit), sorted(lanes.number));
    // SAFETY: the caller's promise.
    unsafe {
        _mm256_storeu_ps(columns.dx.at(*walking), sorted(lanes.dx));
        _mm256_storeu_ps(columns.dy.at(*walking), sorted(lanes.dy));
        _mm256_storeu_ps(columns.offset.at(*walking), sorted(lanes.offset));
        if LIMITED {
            _mm256_storeu_ps(columns.depth_limit.at(*walking), sorted(lanes.depth_limit));
        }
        _mm256_storeu_ps(columns.exit.at(*walking), exit);
        _mm256_storeu_ps(columns.number.at(*walking), number);
        _mm256_storeu_ps(columns.done_exit.at(*done - LANES), exit);
        _mm256_storeu_ps(columns.done_number.at(*done - LANES), number);
    }
    let finished = finished.count_ones() as usize;
    *walking += valid - finished;
    *done -= finished;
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

/// The side of the rays that the points are on, and the lanes where that is too close to call.
#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
fn side(lanes: &Lanes, x: __m256, y: __m256, tolerance: __m256) -> (__m256, __m256) {
    let side = _mm256_fnmadd_ps(lanes.dy, x, _mm256_fmsub_ps(lanes.dx, y, lanes.offset));
    (side, _mm256_cmp_ps::<_CMP_NGT_UQ>(_mm256_and_ps(side, splat(u32::MAX >> 1)), tolerance))
}

/// Leaves the start triangle, by the edge that runs from the ray's right to its left.
#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
fn first_step<const LIMITED: bool>(
    mesh: &Triangulation,
    rays: &[Ray; LANES],
    first_number: usize,
    tolerance: __m256,
) -> Lanes {
    let mut triangles = [mesh.steps.as_ptr(); LANES];
    for (triangle, ray) in triangles.iter_mut().zip(rays) {
        let cell = if ray.cell == Cell::UNKNOWN { search(mesh, ray) } else { ray.cell };
        *triangle = triangle.wrapping_add(3 * cell.0.min(mesh.triangle_count()) as usize);
    }
    let frame = &mesh.frame;
    let center = _mm256_setr_pd(frame.center.x, frame.center.y, 0.0, 0.0);
    let scale = _mm256_setr_pd(frame.scale, frame.scale, 1.0, 1.0);
    let [x, y, dx, dy] = transpose(|lane| {
        // SAFETY: a `Ray` is `repr(C)` and begins with four `f64`s.
        let ray = unsafe { _mm256_loadu_pd(std::ptr::from_ref(&rays[lane]).cast()) };
        _mm256_cvtpd_ps(_mm256_mul_pd(_mm256_sub_pd(ray, center), scale))
    });
    let numbers = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    let mut lanes = Lanes {
        dx,
        dy,
        offset: _mm256_fmsub_ps(dx, y, _mm256_mul_ps(dy, x)),
        depth_limit: _mm256_setzero_ps(),
        exit: splat(Exit::UNSURE.0),
        number: _mm256_castsi256_ps(_mm256_add_epi32(
            numbers,
            _mm256_set1_epi32(first_number as i32),
        )),
    };
    if LIMITED {
        let limit = |lane: usize| (rays[lane].limit * frame.scale) as f32;
        let limits = _mm256_setr_ps(
            limit(0),
            limit(1),
            limit(2),
            limit(3),
            limit(4),
            limit(5),
            limit(6),
            limit(7),
        );
        let limits = _mm256_fmadd_ps(tolerance, _mm256_set1_ps(4.0), limits);
        lanes.depth_limit = _mm256_fmadd_ps(dx, x, _mm256_fmadd_ps(dy, y, limits));
    }
    let corner = |i: usize| {
        // SAFETY: every triangle up to `triangle_count` has three aligned steps.
        let [x, y, _, exit] =
            transpose(|lane| unsafe { _mm_load_ps(triangles[lane].add(i).cast()) });
        (side(&lanes, x, y, tolerance), exit)
    };
    let ((a, a_unsure), from_a) = corner(0);
    let ((b, b_unsure), from_b) = corner(1);
    let ((c, c_unsure), from_c) = corner(2);
    // Blends look at sign bits, which are set on the right.
    let exit = _mm256_blendv_ps(lanes.exit, from_a, _mm256_andnot_ps(b, a));
    let exit = _mm256_blendv_ps(exit, from_b, _mm256_andnot_ps(c, b));
    let exit = _mm256_blendv_ps(exit, from_c, _mm256_andnot_ps(a, c));
    let unsure = _mm256_or_ps(a_unsure, _mm256_or_ps(b_unsure, c_unsure));
    lanes.exit = _mm256_blendv_ps(exit, lanes.exit, unsure);
    lanes
}

#[inline(never)]
#[target_feature(enable = "avx2,fma,popcnt")]
fn search(mesh: &Triangulation, ray: &Ray) -> Cell {
    mesh.find_cell(ray.origin, Cell::UNKNOWN)
}

/// Crosses one triangle.
///
/// # Safety
/// The eight entries from `at` must be written, with exits that are steps of `mesh`.
#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
unsafe fn step<const LIMITED: bool>(
    mesh: &Triangulation,
    columns: &mut Columns,
    at: usize,
    tolerance: __m256,
) -> Lanes {
    // SAFETY: the caller's promise.
    let (mut lanes, [x, y, if_left, if_right]) = unsafe {
        let lanes = Lanes {
            dx: _mm256_loadu_ps(columns.dx.at(at)),
            dy: _mm256_loadu_ps(columns.dy.at(at)),
            offset: _mm256_loadu_ps(columns.offset.at(at)),
            depth_limit: if LIMITED {
                _mm256_loadu_ps(columns.depth_limit.at(at))
            } else {
                tolerance
            },
            exit: splat(Exit::UNSURE.0),
            number: _mm256_loadu_ps(columns.number.at(at)),
        };
        let steps = mesh.steps.as_ptr();
        (
            lanes,
            transpose(|lane| _mm_load_ps(steps.add(columns.exit.get(at + lane) as usize).cast())),
        )
    };
    let (side, unsure) = side(&lanes, x, y, tolerance);
    let mut exit = _mm256_blendv_ps(if_left, if_right, side);
    if LIMITED {
        let depth = _mm256_fmadd_ps(lanes.dx, x, _mm256_mul_ps(lanes.dy, y));
        let beyond = _mm256_cmp_ps::<_CMP_GT_OQ>(depth, lanes.depth_limit);
        let flag = _mm256_blendv_ps(splat(LEFT_BEYOND as u32), splat(RIGHT_BEYOND as u32), side);
        lanes.number =
            _mm256_or_ps(_mm256_andnot_ps(flag, lanes.number), _mm256_and_ps(flag, beyond));
        let both = _mm256_set1_epi32((LEFT_BEYOND | RIGHT_BEYOND) - 1);
        let arrived =
            _mm256_castsi256_ps(_mm256_cmpgt_epi32(_mm256_castps_si256(lanes.number), both));
        exit = _mm256_blendv_ps(exit, splat(Exit::BORDER.0), arrived);
    }
    lanes.exit = _mm256_blendv_ps(exit, lanes.exit, unsure);
    lanes
}

/// Measures the distances of four finished rays, in `f64`, exactly as the portable walk does.
///
/// # Safety
/// The four done entries from `at` must be written, with exits that are wall edges of `mesh` and
/// numbers that index `rays` and `hits`.
#[inline]
#[target_feature(enable = "avx2,fma,popcnt")]
unsafe fn finish<const LIMITED: bool>(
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
        let is_hit = _mm256_and_pd(is_clear, _mm256_cmp_pd::<_CMP_LE_OQ>(distance, limit));
        let exits = _mm_loadu_si128(columns.done_exit.at(at).cast());
        let escaped = _mm_movemask_ps(_mm_castsi128_ps(_mm_cmpeq_epi32(
            exits,
            _mm_set1_epi32(Exit::BORDER.0 as i32),
        )));
        let distances: [f64; 4] =
            std::mem::transmute(_mm256_blendv_pd(_mm256_set1_pd(f64::INFINITY), distance, is_hit));
        let hit_lanes = _mm256_movemask_pd(is_hit);
        let border = mesh.wall_edges.as_ptr().add(Exit::BORDER.wall_edge());
        for lane in 0..4 {
            let is_miss = LIMITED && hit_lanes >> lane & 1 == 0;
            let edge = std::hint::select_unpredictable(is_miss, border, edges[lane]);
            *hits.get_unchecked_mut(numbers[lane]) =
                Hit { distance: distances[lane], place: (*edge).place };
        }
        let settled = escaped | if LIMITED { _mm256_movemask_pd(is_clear) } else { hit_lanes };
        if settled != 0b1111 {
            settle(mesh, numbers, settled, _mm256_movemask_pd(is_clear), rays, hits);
        }
    }
}

/// Deals with the lanes that went past their limit, or need the portable walk.
#[cold]
#[inline(never)]
fn settle(
    mesh: &Triangulation,
    numbers: [usize; 4],
    settled: i32,
    clear: i32,
    rays: &[Ray],
    hits: &mut [Hit],
) {
    for (lane, number) in
        numbers.into_iter().enumerate().filter(|(lane, _)| settled >> lane & 1 == 0)
    {
        let is_past_limit = clear >> lane & 1 == 1;
        hits[number] = if is_past_limit {
            Hit::MISS
        } else {
            mesh.trace(Query::Nearest, &rays[number], &mut ())
        };
    }
}

//! The C ABI, mirrored by `include/flatlight_plugin.h`.
//!
//! Each side frees only its own memory: arguments are borrowed for the call, and results are handed
//! to a callback that copies them. Nothing may unwind across the boundary.
//!
//! These layouts are frozen. A later version of the ABI will add types beside them, and the host will
//! go on loading this one.

use std::ffi::{CStr, c_char, c_void};

/// The version of the layout below. The host refuses a table with any other.
pub const ABI_VERSION: u32 = 1;
/// No wall, or no cell.
pub const NONE: u32 = u32::MAX;
/// The most counters that an accelerator can have.
pub const MAX_COUNTERS: usize = 4;

/// The call succeeded.
pub const OK: u32 = 0;
/// The call failed, and said why through [`Job::fail`].
pub const FAILED: u32 = 1;
/// The options were refused, for the reason given to [`Job::fail`].
pub const BAD_OPTIONS: u32 = 2;

/// See [`Role::Fixed`](crate::Role::Fixed).
pub const ROLE_FIXED: u8 = 0;
/// See [`Role::Joint`](crate::Role::Joint).
pub const ROLE_JOINT: u8 = 1;
/// See [`Role::Steiner`](crate::Role::Steiner).
pub const ROLE_STEINER: u8 = 2;

/// A mesh edge that lies on a wall or on the border of the domain.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    /// Its two vertices, in either order.
    pub ends: [u32; 2],
    /// The edges of one line form a straight chain between two fixed vertices.
    pub line: u32,
}

/// A borrowed [`Mesh`](crate::Mesh).
#[repr(C)]
#[derive(Debug)]
pub struct Mesh {
    /// `point_count` positions.
    pub points: *const [f64; 2],
    /// `point_count` roles.
    pub roles: *const u8,
    /// The number of vertices.
    pub point_count: usize,
    /// `triangle_count` triples of vertices.
    pub triangles: *const [u32; 3],
    /// The number of triangles.
    pub triangle_count: usize,
    /// `constraint_count` edges.
    pub constraints: *const Constraint,
    /// The number of constraints.
    pub constraint_count: usize,
}

/// A straight wall. Walls meet only at their ends.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wall {
    /// Where it starts.
    pub a: [f64; 2],
    /// Where it ends.
    pub b: [f64; 2],
}

/// A ray. Its origin may be anywhere.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// Where it starts.
    pub origin: [f64; 2],
    /// A unit vector.
    pub direction: [f64; 2],
    /// Walls farther than this are missed.
    pub limit: f64,
    /// The cell that the previous hit gave for this side of the wall, or [`NONE`].
    pub cell: u32,
    /// The wall that the ray leaves and must not hit, or [`NONE`].
    pub wall: u32,
}

/// The nearest wall along a ray.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    /// How far along the ray.
    pub distance: f64,
    /// The wall's index, or [`NONE`] for a miss.
    pub wall: u32,
    /// Any numbers, or [`NONE`]. The first comes back as [`Ray::cell`] for a ray that leaves the
    /// hit on the side where `(b - a) × direction` is positive, the second for the other side.
    pub cells: [u32; 2],
}

impl Hit {
    /// No wall was hit.
    pub const MISS: Self = Self { distance: f64::INFINITY, wall: NONE, cells: [NONE; 2] };
}

/// What the host offers during a call. Its functions may be called from any thread.
#[repr(C)]
#[derive(Debug)]
pub struct Job {
    /// The plugin's options as RON text; `()` when there are none.
    pub options: *const c_char,
    /// The seed of all randomness.
    pub seed: u64,
    /// How many threads to use.
    pub threads: u32,
    /// The first argument of the functions below.
    pub context: *mut c_void,
    /// Nonzero once the user wants the best result so far.
    pub cancelled: unsafe extern "C" fn(context: *mut c_void) -> u32,
    /// Reports the share done, from 0 to 1, and the mesh's weight (or NaN).
    pub progress: unsafe extern "C" fn(context: *mut c_void, fraction: f64, weight: f64),
    /// Says why the call is about to return something other than [`OK`].
    pub fail: unsafe extern "C" fn(context: *mut c_void, message: *const c_char),
    /// Hands over a preprocessor's result, which the host copies.
    pub deliver: unsafe extern "C" fn(context: *mut c_void, mesh: *const Mesh),
}

/// All that a plugin supplies. It must stay valid for ever. Strings are UTF-8.
#[repr(C)]
#[derive(Debug)]
pub struct Plugin {
    /// [`ABI_VERSION`]. This field comes first in every version.
    pub abi_version: u32,
    /// The name that scenes and `--accel` use.
    pub name: *const c_char,
    /// The plugin's own version. Cached meshes are reused until it, or the library, changes.
    pub version: *const c_char,
    /// One line on what it does.
    pub summary: *const c_char,
    /// Its options, one a line.
    pub options: *const c_char,
    /// Rewrites a mesh and passes the result to [`Job::deliver`]. Null without a preprocessor.
    pub preprocess: Option<unsafe extern "C" fn(mesh: *const Mesh, job: *const Job) -> u32>,
    /// Builds an accelerator into `*built`. Null without one; otherwise the next three are needed.
    pub build: Option<
        unsafe extern "C" fn(
            walls: *const Wall,
            count: usize,
            job: *const Job,
            built: *mut *mut c_void,
        ) -> u32,
    >,
    /// Writes a hit for each ray, and adds each ray's operations to `counts` unless that is null.
    /// Several threads call it at once.
    pub intersect: Option<
        unsafe extern "C" fn(
            built: *const c_void,
            rays: *const Ray,
            hits: *mut Hit,
            counts: *mut [u32; MAX_COUNTERS],
            count: usize,
            job: *const Job,
        ) -> u32,
    >,
    /// The accelerator's size in memory.
    pub bytes: Option<unsafe extern "C" fn(built: *const c_void) -> usize>,
    /// Frees the accelerator.
    pub destroy: Option<unsafe extern "C" fn(built: *mut c_void)>,
    /// The names of the accelerator's counters, then nulls.
    pub counters: [*const c_char; MAX_COUNTERS],
}

// SAFETY: a table is immutable, and points only at static strings and functions.
unsafe impl Sync for Plugin {}

impl Plugin {
    /// A table that supplies nothing yet.
    pub const fn new(
        name: &'static CStr,
        version: &'static CStr,
        summary: &'static CStr,
        options: &'static CStr,
    ) -> Self {
        Self {
            abi_version: ABI_VERSION,
            name: name.as_ptr(),
            version: version.as_ptr(),
            summary: summary.as_ptr(),
            options: options.as_ptr(),
            preprocess: None,
            build: None,
            intersect: None,
            bytes: None,
            destroy: None,
            counters: [std::ptr::null(); MAX_COUNTERS],
        }
    }
}

/// Borrows a C array, which may be null when empty.
///
/// # Safety
/// Unless null, `start` must point at `count` values that outlive `'a`.
pub(crate) unsafe fn array<'a, T>(start: *const T, count: usize) -> &'a [T] {
    if start.is_null() {
        return &[];
    }
    // SAFETY: the caller's promise.
    unsafe { std::slice::from_raw_parts(start, count) }
}

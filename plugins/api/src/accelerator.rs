//! Plugins that answer ray queries.

use std::ffi::{CStr, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice;

use crate::abi::{self, MAX_COUNTERS, array};
use crate::job::serve;
use crate::{Failure, Hit, Job, Ray, Wall};

/// A structure that finds the nearest wall along rays.
pub trait Accelerator: Sized + Send + Sync + 'static {
    /// The names of the operations that it counts; at most [`MAX_COUNTERS`].
    const COUNTERS: &'static [&'static CStr];

    /// Builds the structure.
    fn build(walls: &[Wall], job: &Job) -> Result<Self, Failure>;

    /// Writes each ray's hit, and adds its operations to `counts` when they are wanted.
    fn intersect(&self, rays: &[Ray], hits: &mut [Hit], counts: Option<&mut [[u32; MAX_COUNTERS]]>);

    /// The structure's size in memory.
    fn bytes(&self) -> usize;
}

impl abi::Plugin {
    /// Makes `A` this plugin's accelerator.
    pub const fn with_accelerator<A: Accelerator>(mut self) -> Self {
        let mut index = 0;
        while index < A::COUNTERS.len() {
            self.counters[index] = A::COUNTERS[index].as_ptr();
            index += 1;
        }
        Self {
            build: Some(build::<A>),
            intersect: Some(intersect::<A>),
            bytes: Some(bytes::<A>),
            destroy: Some(destroy::<A>),
            ..self
        }
    }
}

unsafe extern "C" fn build<A: Accelerator>(
    walls: *const Wall,
    count: usize,
    job: *const abi::Job,
    built: *mut *mut c_void,
) -> u32 {
    // SAFETY: the host passes `count` walls, this call's job and a place for the result.
    unsafe {
        serve(job, |job| {
            *built = Box::into_raw(Box::new(A::build(array(walls, count), job)?)).cast();
            Ok(())
        })
    }
}

unsafe extern "C" fn intersect<A: Accelerator>(
    built: *const c_void,
    rays: *const Ray,
    hits: *mut Hit,
    counts: *mut [u32; MAX_COUNTERS],
    count: usize,
    job: *const abi::Job,
) -> u32 {
    // SAFETY: `built` came from `build::<A>`; the host passes `count` rays, and as many initialised
    // hits and counts (or null), which nothing else touches during the call.
    unsafe {
        serve(job, |_| {
            let counts = (!counts.is_null()).then(|| slice::from_raw_parts_mut(counts, count));
            let hits = slice::from_raw_parts_mut(hits, count);
            (*built.cast::<A>()).intersect(array(rays, count), hits, counts);
            Ok(())
        })
    }
}

unsafe extern "C" fn bytes<A: Accelerator>(built: *const c_void) -> usize {
    // SAFETY: `built` came from `build::<A>` and has not been destroyed.
    let accelerator = unsafe { &*built.cast::<A>() };
    catch_unwind(AssertUnwindSafe(|| accelerator.bytes())).unwrap_or(0)
}

unsafe extern "C" fn destroy<A: Accelerator>(built: *mut c_void) {
    // SAFETY: `built` came from `build::<A>`, and the host destroys it once.
    let accelerator = unsafe { Box::from_raw(built.cast::<A>()) };
    // The work is done by now, so a panic has nothing left to spoil.
    let _ = catch_unwind(AssertUnwindSafe(|| drop(accelerator)));
}

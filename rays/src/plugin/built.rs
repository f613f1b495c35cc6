//! An accelerator that lives in a plugin.
#![allow(unsafe_code, reason = "foreign boundary")]

use std::ffi::c_void;

use flatlight_plugin::abi::{self, MAX_COUNTERS};

use super::call::Call;
use super::{Monitor, Plugin, Unwatched};
use crate::error::Result;

/// For one ray: more than a test of every wall. Sums and histograms rely on a bound.
const MOST_OPERATIONS: u64 = 1 << 24;

pub struct Built {
    pub plugin: Plugin,
    handle: *mut c_void,
    walls: usize,
    seed: u64,
}

// SAFETY: the ABI ties a built accelerator to no thread.
unsafe impl Send for Built {}
// SAFETY: the ABI lets several threads query a built accelerator at once.
unsafe impl Sync for Built {}

impl Built {
    pub fn new(
        plugin: &Plugin,
        walls: &[abi::Wall],
        seed: u64,
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        let build = plugin.table.build.ok_or_else(|| plugin.error("has no accelerator"))?;
        let mut handle = std::ptr::null_mut();
        Call { options: "()", seed, monitor }
            // SAFETY: the walls, the job and the handle outlive the call.
            .run(|job| unsafe { build(walls.as_ptr(), walls.len(), job, &mut handle) })
            .map_err(|failure| plugin.error(format_args!("failed: {failure}")))?;
        Ok(Self { plugin: plugin.clone(), handle, walls: walls.len(), seed })
    }

    /// Each ray's hit, checked to be in range, and its operations if they are wanted.
    pub fn intersect(
        &self,
        rays: &[abi::Ray],
        counted: bool,
    ) -> Result<(Vec<abi::Hit>, Vec<[u32; MAX_COUNTERS]>)> {
        let plugin = &self.plugin;
        let intersect = plugin.table.intersect.ok_or_else(|| plugin.error("cannot intersect"))?;
        let mut hits = vec![abi::Hit::MISS; rays.len()];
        let mut counts = vec![[0; MAX_COUNTERS]; if counted { rays.len() } else { 0 }];
        let counts_out = if counted { counts.as_mut_ptr() } else { std::ptr::null_mut() };
        Call { options: "()", seed: self.seed, monitor: &Unwatched }
            // SAFETY: the handle is live, and each array is as long as `rays`, or null.
            .run(|job| unsafe {
                intersect(
                    self.handle,
                    rays.as_ptr(),
                    hits.as_mut_ptr(),
                    counts_out,
                    rays.len(),
                    job,
                )
            })
            .map_err(|failure| plugin.error(format_args!("failed: {failure}")))?;
        for (ray, hit) in rays.iter().zip(&hits).filter(|(_, hit)| hit.wall != abi::NONE) {
            if hit.wall == ray.wall {
                return Err(
                    plugin.error(format_args!("hit wall {}, which the ray leaves", hit.wall))
                );
            }
            if hit.wall as usize >= self.walls || !(0.0..f64::INFINITY).contains(&hit.distance) {
                return Err(plugin.error(format_args!(
                    "gave a hit out of range: wall {} of {}, at distance {}",
                    hit.wall, self.walls, hit.distance
                )));
            }
        }
        let mut totals = counts.iter().map(|count| count.map(u64::from).iter().sum::<u64>());
        if let Some(total) = totals.find(|&total| total > MOST_OPERATIONS) {
            return Err(plugin.error(format_args!(
                "counted {total} operations for one ray; the limit is {MOST_OPERATIONS}"
            )));
        }
        Ok((hits, counts))
    }

    pub fn bytes(&self) -> usize {
        // SAFETY: the handle is live.
        self.plugin.table.bytes.map_or(0, |bytes| unsafe { bytes(self.handle) })
    }
}

impl Drop for Built {
    fn drop(&mut self) {
        if let Some(destroy) = self.plugin.table.destroy {
            // SAFETY: the handle is live, and is not used again.
            unsafe { destroy(self.handle) }
        }
    }
}

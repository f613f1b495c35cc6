//! Refusing a picture that will not fit, before any work.

use std::fs::read_to_string;

use crate::error::{Error, ErrorKind, Result};
use crate::integrators::Plan;
use crate::scene::Scene;

/// Address space that the allocator and the stack take for each thread.
const FOR_A_THREAD: usize = 72 << 20;

pub(super) fn check(scene: &Scene, plan: &Plan) -> Result<()> {
    let (pixels, threads) = (plan.frame.pixels(), rayon::current_num_threads());
    let sums = 24 * pixels * (1 + usize::from(plan.measures.cost_map));
    // Lines that wait to be drawn are gone by the time that a picture is developed.
    let lines = 48 * (threads * pixels / 2).min(1 << 23);
    let needed = sums + lines.max(20 * pixels);
    let reserved = needed + threads.min(8) * FOR_A_THREAD;
    let is_small = needed < 64 << 20;
    if is_small || (available().is_none_or(|bytes| needed <= bytes) && can_reserve(reserved)) {
        return Ok(());
    }
    let cause = format!(
        "a picture of {} by {} pixels needs {:.1} GB of memory, which is more than is to be had; lower --width",
        plan.frame.width,
        plan.frame.height,
        reserved as f64 / 1e9,
    );
    Err(Error::in_file(&scene.path, cause).with_kind(ErrorKind::Limit))
}

/// Fails under a limit on address space. No page is touched.
fn can_reserve(bytes: usize) -> bool {
    let mut space = Vec::<u8>::new();
    let is_reserved = space.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(space);
    is_reserved
}

/// What Linux says that the machine, and a container or a cluster's job, can give.
fn available() -> Option<usize> {
    let table = read_to_string("/proc/meminfo").ok()?;
    let entry = |name: &str| -> Option<usize> {
        table
            .lines()
            .find_map(|line| line.strip_prefix(name))?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    };
    let machine = 1024 * (entry("MemAvailable:")? + entry("SwapFree:").unwrap_or(0));
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/");
    let limits = std::path::Path::new(own).ancestors().filter_map(|group| {
        read_to_string(format!("/sys/fs/cgroup{}/memory.max", group.display()))
            .ok()?
            .trim()
            .parse()
            .ok()
    });
    Some(limits.fold(machine, usize::min))
}

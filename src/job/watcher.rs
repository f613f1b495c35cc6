//! Whoever waits for a job.

use std::time::{Duration, Instant};

use crate::plugin::Monitor;

/// What a job is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Reading the scene.
    Loading,
    /// Building the accelerator.
    Meshing,
    /// Following light.
    Rendering,
}

/// Follows a [`Job`](crate::Job), and may stop it. Any thread may call it. `&()` does nothing.
pub trait Watcher: Sync {
    /// Whether to stop, and keep what there is.
    fn cancelled(&self) -> bool {
        false
    }

    /// The share of a phase that is done, from 0 to 1.
    fn progress(&self, _phase: Phase, _share: f64) {}

    /// Something that was decided or done.
    fn note(&self, _message: &str) {}

    /// Something that is probably not what was meant.
    fn warn(&self, _message: &str) {}
}

impl Watcher for () {}

/// A watcher of the accelerator's build.
pub(super) struct Meshing<'a> {
    pub watcher: &'a dyn Watcher,
    pub start: Instant,
    pub limit: Option<Duration>,
}

impl Monitor for Meshing<'_> {
    fn cancelled(&self) -> bool {
        self.watcher.cancelled() || self.limit.is_some_and(|limit| self.start.elapsed() >= limit)
    }

    fn progress(&self, share: f64, _weight: f64) {
        self.watcher.progress(Phase::Meshing, share);
    }

    fn warn(&self, message: &str) {
        self.watcher.warn(message);
    }
}

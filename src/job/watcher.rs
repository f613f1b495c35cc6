//! Whoever waits for a job.

use crate::plugin::Monitor;

/// What a job is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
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
pub(super) struct Meshing<'a>(pub &'a dyn Watcher);

impl Monitor for Meshing<'_> {
    fn cancelled(&self) -> bool {
        self.0.cancelled()
    }

    fn progress(&self, share: f64, _weight: f64) {
        self.0.progress(Phase::Meshing, share);
    }

    fn warn(&self, message: &str) {
        self.0.warn(message);
    }
}

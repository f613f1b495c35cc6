//! Hands out passes in order, so that those done are always the first ones.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::probe::Observer;

pub(super) struct Queue<'a> {
    pub observer: &'a dyn Observer,
    waiting: Mutex<Range<u64>>,
}

impl<'a> Queue<'a> {
    pub fn new(passes: Range<u64>, observer: &'a dyn Observer) -> Self {
        Self { observer, waiting: Mutex::new(passes) }
    }

    fn lock(&self) -> MutexGuard<'_, Range<u64>> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `None` at the end, or once cancelled.
    pub fn take(&self) -> Option<u64> {
        if self.observer.cancelled() { None } else { self.lock().next() }
    }

    pub fn next_pass(&self) -> u64 {
        self.lock().start
    }
}

//! Many jobs, shown to a watcher as one.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashSet;

use crate::job::{Phase, Watcher};

pub(super) struct Progress<'a> {
    watcher: &'a dyn Watcher,
    jobs: usize,
    done: AtomicUsize,
    said: Mutex<FxHashSet<String>>,
}

impl<'a> Progress<'a> {
    pub fn new(watcher: &'a dyn Watcher, jobs: usize) -> Self {
        Self { watcher, jobs, done: AtomicUsize::new(0), said: Mutex::default() }
    }

    pub fn end_a_job(&self) {
        self.done.fetch_add(1, Ordering::Relaxed);
    }

    /// A message that differs from an earlier one only in its figures is no news. Names stand
    /// between backticks.
    fn is_news(&self, message: &str) -> bool {
        let mut is_name = false;
        let words = message.replace(
            |letter: char| {
                is_name ^= letter == '`';
                letter.is_ascii_digit() && !is_name
            },
            "",
        );
        self.said.lock().unwrap_or_else(PoisonError::into_inner).insert(words)
    }
}

impl Watcher for Progress<'_> {
    fn cancelled(&self) -> bool {
        self.watcher.cancelled()
    }

    fn progress(&self, phase: Phase, share: f64) {
        match (self.done.load(Ordering::Relaxed), phase) {
            (done, Phase::Rendering) => {
                self.watcher.progress(phase, (done as f64 + share) / self.jobs as f64);
            }
            (0, _) => self.watcher.progress(phase, share),
            _ => {}
        }
    }

    fn note(&self, message: &str) {
        if self.is_news(message) {
            self.watcher.note(message);
        }
    }

    fn warn(&self, message: &str) {
        if self.is_news(message) {
            self.watcher.warn(message);
        }
    }
}

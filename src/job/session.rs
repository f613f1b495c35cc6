//! Running a job's passes in slices, between which the outputs can be brought up to date.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::ray_log::CsvLog;
use super::{Job, Phase, Watcher};
use crate::error::Result;
use crate::integrators::{self, Observer, RayLog};

/// Slices double in length up to this.
const LONGEST_SLICE: Duration = Duration::from_secs(30);
/// A slice lasts at least this many times as long as the last save took.
const WORK_TO_SAVING: u32 = 10;

pub(super) struct Session<'a> {
    watcher: &'a dyn Watcher,
    time: Duration,
    pub log: Option<&'a CsvLog>,
    pub first_slice: Duration,
    /// Besides the watcher's, a reason to stop now.
    pub is_stale: &'a (dyn Fn() -> bool + Sync),
}

impl<'a> Session<'a> {
    /// Of one slice.
    pub fn new(time: Option<Duration>, watcher: &'a dyn Watcher) -> Self {
        let time = time.unwrap_or(Duration::MAX);
        Self { watcher, time, log: None, first_slice: Duration::MAX, is_stale: &|| false }
    }

    /// `save` gets the job between slices.
    pub fn run(&self, job: &mut Job, save: impl Fn(&Job) -> Result<()>) -> Result<()> {
        let (start, mut length) = (Instant::now(), self.first_slice);
        let mut end = length;
        let (total, done) = (job.passes.end - job.next_pass, AtomicU64::new(0));
        self.watcher.progress(Phase::Rendering, 0.0);
        loop {
            let before = done.load(Ordering::Relaxed);
            let slice = Slice {
                session: self,
                done: &done,
                before,
                total,
                start,
                end,
                over_since: OnceLock::new(),
            };
            let passes = job.next_pass..job.passes.end.min(job.next_look.unwrap_or(u64::MAX));
            let rendered = integrators::render(
                &job.scene,
                &job.setup,
                &mut job.ground,
                passes,
                &mut job.film,
                &slice,
            )?;
            job.tally.add(&rendered.tally);
            job.next_pass = rendered.next_pass;
            job.gauge_noise();
            if slice.is_over() || job.is_finished() {
                job.rendering += start.elapsed();
                return Ok(());
            }
            if start.elapsed() < end {
                continue;
            }
            let saving = Instant::now();
            // A night's work goes on through a disk that is full for a while.
            if let Err(error) = save(job) {
                self.watcher.warn(&format!("{error}; trying again later"));
            }
            length =
                length.saturating_mul(2).min(LONGEST_SLICE).max(saving.elapsed() * WORK_TO_SAVING);
            end = start.elapsed().saturating_add(length);
        }
    }
}

struct Slice<'a> {
    session: &'a Session<'a>,
    /// The session's passes: so far, before this slice, and in all.
    done: &'a AtomicU64,
    before: u64,
    total: u64,
    /// When the session began, and how long after that the slice ends.
    start: Instant,
    end: Duration,
    over_since: OnceLock<Instant>,
}

impl Slice<'_> {
    /// Whether the whole session should end.
    fn is_over(&self) -> bool {
        let Session { watcher, log, time, is_stale, .. } = self.session;
        watcher.cancelled()
            || log.is_some_and(CsvLog::has_failed)
            || self.start.elapsed() >= *time
            || is_stale()
    }
}

impl Observer for Slice<'_> {
    /// Never before the first pass, so that there is always a picture.
    fn cancelled(&self) -> bool {
        self.done.load(Ordering::Relaxed) > self.before
            && (self.start.elapsed() >= self.end || self.is_over())
    }

    fn overdue(&self) -> Option<Duration> {
        self.is_over().then(|| self.over_since.get_or_init(Instant::now).elapsed())
    }

    fn advance(&self, passes: u64) {
        let done = self.done.fetch_add(passes, Ordering::Relaxed) + passes;
        let by_time = self.start.elapsed().div_duration_f64(self.session.time);
        self.session
            .watcher
            .progress(Phase::Rendering, by_time.max(done as f64 / self.total as f64).min(1.0));
    }

    fn ray_log(&self) -> Option<&dyn RayLog> {
        self.session.log.map(|log| log as _)
    }
}

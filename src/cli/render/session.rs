//! Running a render's passes in slices, between which the outputs can be brought up to date.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::ray_log::CsvLog;
use crate::cli::console::{Console, Progress};
use crate::error::Result;
use crate::film::Film;
use crate::transport::{Observer, RayLog, Renderer, Statistics};

/// Slices double in length up to this.
const LONGEST_SLICE: Duration = Duration::from_secs(30);
/// A slice lasts at least this many times as long as the last save took.
const WORK_TO_SAVING: u32 = 10;

pub(super) struct Session<'a> {
    pub renderer: &'a Renderer<'a>,
    pub console: &'a Console,
    pub log: Option<&'a CsvLog<'a>>,
    /// The passes still to do.
    pub passes: Range<u64>,
    pub time: Option<Duration>,
    pub first_slice: Duration,
    /// Besides Ctrl-C, a reason to stop now.
    pub is_stale: &'a (dyn Fn() -> bool + Sync),
}

impl Session<'_> {
    /// Adds passes to `film`. `save` gets it between slices, with the number of the next pass.
    pub fn run(
        &mut self,
        film: &mut Film,
        save: impl Fn(&Film, u64) -> Result<()>,
    ) -> Result<Statistics> {
        let (start, total) = (Instant::now(), self.passes.end.saturating_sub(self.passes.start));
        let (bar, done) = (self.console.progress("rendering"), AtomicU64::new(0));
        let (mut length, mut statistics) = (self.first_slice, Statistics::default());
        loop {
            let before = done.load(Ordering::Relaxed);
            let slice = Slice {
                session: self,
                bar: &bar,
                done: &done,
                before,
                total,
                start,
                end: start.elapsed().saturating_add(length),
            };
            let rendered = self.renderer.render(self.passes.clone(), film, &slice)?;
            let is_over = slice.is_over();
            statistics.add(&rendered.statistics);
            self.passes.start = rendered.next_pass;
            if is_over || self.passes.is_empty() {
                return Ok(statistics);
            }
            let saving = Instant::now();
            // A night's work goes on through a disk that is full for a while.
            if let Err(error) = save(film, self.passes.start) {
                crate::plugin::Monitor::warn(&bar, &format!("{error}; trying again later"));
            }
            length = (length * 2).min(LONGEST_SLICE).max(saving.elapsed() * WORK_TO_SAVING);
        }
    }
}

struct Slice<'a> {
    session: &'a Session<'a>,
    bar: &'a Progress<'a>,
    /// The session's passes: so far, before this slice, and in all.
    done: &'a AtomicU64,
    before: u64,
    total: u64,
    /// When the session began, and how long after that the slice ends.
    start: Instant,
    end: Duration,
}

impl Slice<'_> {
    /// Whether the whole session should end.
    fn is_over(&self) -> bool {
        let Session { console, log, time, is_stale, .. } = self.session;
        console.interrupted()
            || log.is_some_and(CsvLog::has_failed)
            || time.is_some_and(|time| self.start.elapsed() >= time)
            || is_stale()
    }
}

impl Observer for Slice<'_> {
    /// Never before the first pass, so that there is always a picture.
    fn cancelled(&self) -> bool {
        self.done.load(Ordering::Relaxed) > self.before
            && (self.start.elapsed() >= self.end || self.is_over())
    }

    fn advance(&self, passes: u64) {
        let done = self.done.fetch_add(passes, Ordering::Relaxed) + passes;
        let by_time =
            self.session.time.map_or(0.0, |time| self.start.elapsed().div_duration_f64(time));
        self.bar.set(by_time.max(done as f64 / self.total as f64), String::new());
    }

    fn ray_log(&self) -> Option<&dyn RayLog> {
        self.session.log.map(|log| log as _)
    }
}

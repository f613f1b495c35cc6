//! How long the optimizer may go on: counted work, or the clock.

use std::time::Instant;

use flatlight_plugin::Job;
use rand::SeedableRng;

use crate::Random;
use crate::options::Options;
use crate::triangulation::Triangulation;

/// The limits of a whole job, or of one stage of it.
#[derive(Clone, Copy)]
pub(crate) struct Budget<'a> {
    job: &'a Job<'a>,
    began: Instant,
    /// The job's time limit. Without one the clock is never consulted.
    seconds: Option<f64>,
    effort: f64,
    /// Where this stage starts and ends, in units of a standard job's work.
    span: (f64, f64),
    /// Where the job ends, in the same units.
    length: f64,
    silent: bool,
}

impl<'a> Budget<'a> {
    pub fn new(job: &'a Job<'a>, options: &Options) -> Self {
        let (seconds, effort) = (options.time, options.effort());
        let (began, span) = (Instant::now(), (0.0, 1.0));
        Self { job, began, seconds, effort, span, length: 1.0, silent: false }
    }

    /// The stages of a job, each with the given share of a standard job's work. A stage's counted
    /// work and its random numbers do not depend on the stages that follow.
    pub fn in_stages(self, shares: Vec<f64>) -> impl Iterator<Item = Self> {
        let length = shares.iter().sum();
        shares.into_iter().scan(0.0, move |end, share| {
            let start = std::mem::replace(end, *end + share);
            Some(Self { span: (start, *end), length, ..self })
        })
    }

    /// The stage between two shares of this one.
    pub fn stage(&self, from: f64, to: f64) -> Self {
        Self { span: (self.of_job(from), self.of_job(to)), ..*self }
    }

    /// The same stage, for one of several runs that leaves reporting to another.
    pub fn silent(&self) -> Self {
        Self { silent: true, ..*self }
    }

    fn of_job(&self, share: f64) -> f64 {
        self.span.0 + share * (self.span.1 - self.span.0)
    }

    /// This stage's part of `standard`, the work of a standard job at effort 1.
    pub fn work(&self, standard: f64) -> f64 {
        standard * self.effort * (self.span.1 - self.span.0)
    }

    /// The time until this stage ends, if the job is timed.
    pub fn seconds_left(&self) -> Option<f64> {
        let end = self.span.1 / self.length;
        self.seconds.map(|seconds| seconds * end - self.began.elapsed().as_secs_f64())
    }

    /// Whether the time is up or the user has cancelled.
    pub fn expired(&self) -> bool {
        self.job.cancelled() || self.seconds_left().is_some_and(|left| left <= 0.0)
    }

    /// The number of threads, if the result may depend on it: only a timed job's may.
    pub fn timed_threads(&self) -> Option<usize> {
        self.seconds.map(|_| self.job.threads())
    }

    /// A generator that depends only on the job's seed and on the stage.
    pub fn random(&self) -> Random {
        let stage = self.span.0.to_bits() ^ self.span.1.to_bits().rotate_left(32);
        Random::seed_from_u64(self.job.seed() ^ stage)
    }

    /// Tells the host the share of this stage that is done, and a weight in the units of `mesh`.
    pub fn report(&self, done: f64, mesh: &Triangulation, weight: f64) {
        if !self.silent {
            let done = self.of_job(done.clamp(0.0, 1.0)) / self.length;
            self.job.progress(done, weight * mesh.frame.unit);
        }
    }
}

/// One stretch of an annealing run.
#[derive(Clone, Copy)]
pub(crate) struct Lap {
    pub work: f64,
    /// The work before this lap.
    before: f64,
    /// The work of the whole run, as far as it can be foreseen.
    pub total: f64,
    pub last: bool,
}

impl Lap {
    /// The share of the run that is done when `share` of the lap is.
    pub fn done(&self, share: f64) -> f64 {
        (self.before + share * self.work) / self.total
    }
}

/// Cuts a stage into laps of counted work. A timed stage's total follows from the speed so far.
pub(crate) struct Pace<'a> {
    budget: Budget<'a>,
    began: Instant,
    counted: f64,
    spent: f64,
    finished: bool,
}

impl<'a> Pace<'a> {
    /// `standard` is the work of a standard job at effort 1.
    pub fn new(budget: &Budget<'a>, standard: f64) -> Self {
        let counted = budget.work(standard);
        Self { budget: *budget, began: Instant::now(), counted, spent: 0.0, finished: false }
    }

    /// The next lap: of about `ideal` work, and of `least` or more unless it ends the run. A timed
    /// run leaves `reserve` seconds unspent.
    pub fn lap(&mut self, least: f64, ideal: f64, reserve: f64) -> Option<Lap> {
        if self.finished || self.budget.expired() {
            return None;
        }
        let total = match self.budget.seconds_left() {
            None => self.counted,
            Some(_) if self.spent == 0.0 => 12.0 * least,
            Some(left) => {
                let speed = self.spent / self.began.elapsed().as_secs_f64();
                self.spent + speed * (left - reserve).max(0.0)
            }
        };
        let left = total - self.spent;
        // Laps shorten towards the end, so that a wrong guess of the speed cuts off little.
        let closing = (left / 2.0).max(total / 100.0);
        let work = ideal.clamp(total / 200.0, total / 12.0).min(closing).max(least);
        self.finished = 1.2 * work >= left;
        let work = if self.finished { left } else { work };
        let lap = Lap { work, before: self.spent, total, last: self.finished };
        self.spent += work;
        (total > 0.0).then_some(lap)
    }
}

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
    /// Where this stage starts and ends, as shares of the job.
    span: (f64, f64),
}

impl<'a> Budget<'a> {
    pub fn new(job: &'a Job<'a>, options: &Options) -> Self {
        let Options { time: seconds, effort, .. } = *options;
        Self { job, began: Instant::now(), seconds, effort, span: (0.0, 1.0) }
    }

    /// The stage between two shares of this one.
    pub fn stage(&self, from: f64, to: f64) -> Self {
        Self { span: (self.of_job(from), self.of_job(to)), ..*self }
    }

    fn of_job(&self, share: f64) -> f64 {
        self.span.0 + share * (self.span.1 - self.span.0)
    }

    /// This stage's part of `standard`, the work of a whole job at effort 1.
    pub fn work(&self, standard: f64) -> f64 {
        standard * self.effort * (self.span.1 - self.span.0)
    }

    /// The time until this stage ends, if the job is timed.
    pub fn seconds_left(&self) -> Option<f64> {
        self.seconds.map(|seconds| seconds * self.span.1 - self.began.elapsed().as_secs_f64())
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
        self.job.progress(self.of_job(done.clamp(0.0, 1.0)), weight * mesh.frame.unit);
    }
}

//! A plugin's view of the host during a call.

use std::ffi::{CStr, CString};
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::abi;

/// Why a plugin gave up.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The options are wrong. The host shows where they stand in the scene; begin the text with
    /// `LINE:COLUMN: `, counted from 1 within the options, to point at one of them.
    BadOptions(String),
    /// Anything else.
    Other(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::BadOptions(reason) | Self::Other(reason)) = self;
        f.write_str(reason)
    }
}

impl std::error::Error for Failure {}

/// The options and services of one call.
pub struct Job<'a> {
    options: &'a str,
    seed: u64,
    threads: usize,
    cancelled: &'a (dyn Fn() -> bool + Sync),
    progress: &'a (dyn Fn(f64, f64) + Sync),
}

impl<'a> Job<'a> {
    /// A job with no host, for calling a plugin directly. It is never cancelled.
    pub fn new(options: &'a str, seed: u64, threads: usize) -> Self {
        Self { options, seed, threads: threads.max(1), cancelled: &|| false, progress: &|_, _| () }
    }

    /// Lets `cancelled` decide when the job should stop.
    pub fn with_cancel(self, cancelled: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { cancelled, ..self }
    }

    /// Sends the job's progress to `progress`.
    pub fn with_progress(self, progress: &'a (dyn Fn(f64, f64) + Sync)) -> Self {
        Self { progress, ..self }
    }

    /// The options as RON text; `()` when there are none.
    pub fn options(&self) -> &str {
        self.options
    }

    /// The seed of all randomness.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// How many threads to use; at least one.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// Whether the user wants the best result so far, now.
    pub fn cancelled(&self) -> bool {
        (self.cancelled)()
    }

    /// Reports the share done, from 0 to 1, and the mesh's weight (or NaN).
    pub fn progress(&self, fraction: f64, weight: f64) {
        (self.progress)(fraction, weight);
    }
}

/// The host's side of a call that is under way.
struct Host<'a>(&'a abi::Job);

// SAFETY: the ABI lets any thread call the host's functions.
unsafe impl Sync for Host<'_> {}

impl Host<'_> {
    fn cancelled(&self) -> bool {
        // SAFETY: the function gets the context that came with it, during the call.
        unsafe { (self.0.cancelled)(self.0.context) != 0 }
    }

    fn progress(&self, fraction: f64, weight: f64) {
        // SAFETY: as above.
        unsafe { (self.0.progress)(self.0.context, fraction, weight) }
    }

    fn fail(&self, reason: &str) {
        let message = CString::new(reason.replace('\0', " ")).unwrap_or_default();
        // SAFETY: as above, and the string outlives the call.
        unsafe { (self.0.fail)(self.0.context, message.as_ptr()) }
    }
}

/// Runs a plugin's code for the host, turning failures and panics into a status.
///
/// # Safety
/// `raw` must be the job of the call that is under way.
pub(crate) unsafe fn serve(
    raw: *const abi::Job,
    body: impl FnOnce(&Job) -> Result<(), Failure>,
) -> u32 {
    // SAFETY: the host keeps the job and its options alive for the call.
    let (host, options) =
        unsafe { (Host(&*raw), CStr::from_ptr((*raw).options).to_string_lossy()) };
    let cancelled = || host.cancelled();
    let progress = |fraction, weight| host.progress(fraction, weight);
    let job = Job::new(&options, host.0.seed, host.0.threads as usize)
        .with_cancel(&cancelled)
        .with_progress(&progress);
    let outcome = catch_unwind(AssertUnwindSafe(|| body(&job))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Failure::Other(format!("it panicked: {text}")))
    });
    let Err(failure) = outcome else { return abi::OK };
    host.fail(&failure.to_string());
    match failure {
        Failure::BadOptions(_) => abi::BAD_OPTIONS,
        Failure::Other(_) => abi::FAILED,
    }
}

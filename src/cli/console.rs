//! Results on standard output; progress, warnings and errors on standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::error::{Error, Result};
use crate::job::{Phase, Watcher};
use crate::plugin::Monitor;
use crate::report::figure;
use crate::scene::Scene;

/// A second Ctrl-C sooner than this is the same request: `timeout` sends each signal twice.
const ECHO: Duration = Duration::from_secs(1);

/// While this is set there is nothing to keep, and so no reason to wait.
static LOADING: AtomicBool = AtomicBool::new(false);
static INTERRUPTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();

pub(super) struct Console {
    quiet: bool,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self { quiet }
    }

    /// Prints a result and a newline. A reader that has gone, as `head` does, is no failure.
    pub fn result(&self, text: impl Display) -> Result<()> {
        match writeln!(io::stdout().lock(), "{text}") {
            Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
                Err(Error::new(format_args!("cannot write to standard output: {cause}"))
                    .with_kind(crate::ErrorKind::Write))
            }
            _ => Ok(()),
        }
    }

    /// Says how the work is going.
    pub fn note(&self, text: impl Display) {
        if !self.quiet {
            let _ = writeln!(io::stderr(), "{text}");
        }
    }

    pub fn warn(&self, text: impl Display) {
        self.note(format_args!("warning: {text}"));
    }

    /// Loads an input and prints its warnings.
    pub fn load(&self, path: &Path) -> Result<Scene> {
        let scene = Scene::load(path)?;
        scene.warnings.iter().for_each(|warning| self.warn(warning));
        Ok(scene)
    }

    /// A bar with the time left. It shows from its first report, and goes when it is dropped.
    pub fn progress(&self, label: &'static str) -> Progress<'_> {
        Progress { console: self, label, bar: OnceLock::new() }
    }

    pub fn watcher(&self) -> JobWatcher<'_> {
        JobWatcher { console: self, bar: Mutex::new(None) }
    }

    /// From now on, the first Ctrl-C or request to terminate only sets [`Self::interrupted`].
    /// A hangup is left alone, so that `nohup` works.
    pub fn catch_interrupt(&self) {
        INTERRUPTED.get_or_init(|| {
            let interrupted = Arc::new(AtomicBool::new(false));
            // If a handler cannot be set, the signal ends the program, which breaks no output.
            let impatient = Arc::new(AtomicBool::new(false));
            let _ = flag::register_conditional_shutdown(SIGINT, 130, impatient.clone());
            for signal in [SIGINT, SIGTERM] {
                let _ = flag::register(signal, interrupted.clone());
            }
            let seen = interrupted.clone();
            let _ = std::thread::Builder::new().spawn(move || {
                while !seen.load(Ordering::Relaxed) {
                    std::thread::sleep(ECHO / 10);
                }
                if LOADING.load(Ordering::Relaxed) {
                    std::process::exit(0);
                }
                std::thread::sleep(ECHO);
                impatient.store(true, Ordering::Relaxed);
            });
            interrupted
        });
    }

    pub fn interrupted(&self) -> bool {
        INTERRUPTED.get().is_some_and(|interrupted| interrupted.load(Ordering::Relaxed))
    }
}

/// Prints an error, even when quiet.
pub(super) fn report(error: &Error) {
    let _ = writeln!(io::stderr(), "error: {error}");
}

pub(super) struct Progress<'a> {
    console: &'a Console,
    label: &'static str,
    bar: OnceLock<ProgressBar>,
}

impl Progress<'_> {
    const STEPS: u64 = 10_000;

    /// Shows the share done, and a few words.
    pub fn set(&self, fraction: f64, message: String) {
        if self.console.quiet {
            return;
        }
        let bar = self.bar.get_or_init(|| {
            let style = ProgressStyle::with_template(
                "{prefix:>10} {bar:32} {percent:>3}%  {eta} left  {msg}",
            );
            ProgressBar::new(Self::STEPS)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
                .with_prefix(self.label)
                .with_finish(ProgressFinish::AndClear)
        });
        bar.set_message(message);
        bar.set_position((fraction.clamp(0.0, 1.0) * Self::STEPS as f64) as u64);
    }
}

impl Monitor for Progress<'_> {
    fn cancelled(&self) -> bool {
        self.console.interrupted()
    }

    fn progress(&self, fraction: f64, weight: f64) {
        self.set(
            fraction,
            if weight.is_nan() { String::new() } else { format!("weight {}", figure(weight)) },
        );
    }

    fn warn(&self, message: &str) {
        match self.bar.get() {
            Some(bar) => bar.suspend(|| self.console.warn(message)),
            None => self.console.warn(message),
        }
    }
}

/// Shows a job's phases, one bar at a time.
pub(super) struct JobWatcher<'a> {
    console: &'a Console,
    bar: Mutex<Option<(Phase, Progress<'a>)>>,
}

impl JobWatcher<'_> {
    fn clear(&self) {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner).take();
    }
}

impl Watcher for JobWatcher<'_> {
    fn cancelled(&self) -> bool {
        self.console.interrupted()
    }

    fn progress(&self, phase: Phase, share: f64) {
        LOADING.store(phase == Phase::Loading, Ordering::Relaxed);
        if phase == Phase::Loading {
            return;
        }
        let mut bar = self.bar.lock().unwrap_or_else(PoisonError::into_inner);
        bar.take_if(|(shown, _)| *shown != phase);
        let (_, bar) = bar.get_or_insert_with(|| {
            if phase == Phase::Meshing {
                return (phase, self.console.progress("meshing"));
            }
            // Until now there was nothing to keep.
            self.console.catch_interrupt();
            (phase, self.console.progress("rendering"))
        });
        bar.set(share, String::new());
    }

    fn note(&self, message: &str) {
        self.clear();
        self.console.note(message);
    }

    fn warn(&self, message: &str) {
        self.clear();
        self.console.warn(message);
    }
}

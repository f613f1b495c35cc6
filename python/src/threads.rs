//! Work without the GIL, which Ctrl-C ends.
//!
//! Each call starts its own threads. A lasting pool would hang in the child of a `fork`, which has
//! the pool but none of its threads.

use std::num::NonZero;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use flatlight::Watcher;
use flatlight_rays::internal::plugin::Monitor;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::{exception, reworded};

/// How often signals are looked for. Each look may wait for the GIL.
const POLL: Duration = Duration::from_millis(50);
/// As a program's main thread has, which the readers' limits on nesting count on.
const STACK_BYTES: usize = 8 << 20;

/// `None` for all cores.
pub type Threads = Option<NonZero<usize>>;

fn count(threads: Threads) -> usize {
    threads.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from)
}

fn check_signals() -> PyResult<()> {
    Python::attach(|py| py.check_signals())
}

/// Works through about `length` short chunks, on the calling thread and as many others as can help.
pub fn spread<T>(
    py: Python<'_>,
    threads: Threads,
    length: usize,
    chunks: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> flatlight::Result<()> + Sync,
) -> PyResult<()> {
    let queue = Mutex::new(Some(chunks));
    let next = || queue.lock().ok()?.as_mut()?.next();
    let drain = |between: &mut dyn FnMut() -> PyResult<()>| {
        std::iter::from_fn(next)
            .try_for_each(|chunk| work(chunk).map_err(exception).and_then(|()| between()))
            .inspect_err(|_| _ = queue.lock().map(|mut rest| *rest = None))
    };
    let helpers = if length > 1 { count(threads).min(length) - 1 } else { 0 };
    py.detach(|| {
        thread::scope(|scope| {
            // A thread that cannot be started leaves its share to the others.
            let start =
                |_| thread::Builder::new().spawn_scoped(scope, || drain(&mut || Ok(()))).ok();
            let helpers: Vec<_> = (0..helpers).map_while(start).collect();
            let mut looked = Instant::now();
            let own = drain(&mut || {
                if looked.elapsed() > POLL {
                    check_signals()?;
                    looked = Instant::now();
                }
                Ok(())
            });
            let ends = helpers.into_iter().map(|helper| helper.join());
            ends.map(|end| end.unwrap_or_else(|panic| resume_unwind(panic))).fold(own, Result::and)
        })
    })
}

/// What a long task hears from Python, and has to tell it.
#[derive(Default)]
pub struct Link {
    cancelled: AtomicBool,
    notes: Mutex<Vec<String>>,
    warnings: Mutex<Vec<String>>,
}

impl Link {
    pub fn notes(&self) -> Vec<String> {
        self.notes.lock().map(|notes| notes.clone()).unwrap_or_default()
    }

    pub fn warnings(&self) -> Vec<String> {
        self.warnings.lock().map(|warnings| warnings.clone()).unwrap_or_default()
    }
}

impl Watcher for Link {
    fn cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    fn note(&self, message: &str) {
        _ = self.notes.lock().map(|mut notes| notes.push(reworded(message)));
    }

    fn warn(&self, message: &str) {
        _ = self.warnings.lock().map(|mut warnings| warnings.push(reworded(message)));
    }
}

impl Monitor for Link {
    fn cancelled(&self) -> bool {
        Watcher::cancelled(self)
    }

    fn warn(&self, message: &str) {
        Watcher::warn(self, message);
    }
}

/// Runs a long task in a rayon pool of its own. After Ctrl-C this returns at once, and the task is
/// cancelled: a step that cannot stop, such as reading a file, ends in the background.
pub fn supervise<T: Send + 'static>(
    py: Python<'_>,
    threads: Threads,
    task: impl FnOnce(&Link) -> flatlight::Result<T> + Send + 'static,
) -> PyResult<T> {
    let link = Arc::new(Link::default());
    let (theirs, (alive, ended)) = (Arc::clone(&link), channel::<()>());
    let worker = thread::Builder::new().spawn(move || {
        let _alive = alive;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count(threads));
        pool.stack_size(STACK_BYTES)
            .build_scoped(|thread| thread.run(), |pool| pool.install(|| task(&theirs)))
    })?;
    py.detach(move || {
        while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
            check_signals().inspect_err(|_| link.cancelled.store(true, Ordering::Relaxed))?;
        }
        (worker.join().unwrap_or_else(|panic| resume_unwind(panic)))
            .map_err(|cause| PyRuntimeError::new_err(format!("cannot start threads: {cause}")))?
            .map_err(exception)
    })
}

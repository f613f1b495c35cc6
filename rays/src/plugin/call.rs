//! The host's side of one call into a plugin.
#![allow(unsafe_code, reason = "foreign boundary")]

use std::ffi::{CStr, CString, c_char, c_void};
use std::sync::OnceLock;

use flatlight_plugin::{Failure, abi};

use super::Plugin;
use crate::mesh::Mesh;

/// Whoever waits for a long job.
pub trait Monitor: Sync {
    /// Whether to settle for the best result so far.
    fn cancelled(&self) -> bool {
        false
    }
    /// The share done, and the mesh's weight or NaN.
    fn progress(&self, _fraction: f64, _weight: f64) {}
    fn warn(&self, _message: &str) {}
}

/// Nobody waits.
pub struct Unwatched;

impl Monitor for Unwatched {}

/// What a plugin can reach during a call, and what it leaves behind.
struct Context<'a> {
    monitor: &'a dyn Monitor,
    reason: OnceLock<String>,
    /// `None` inside for a mesh with an unknown role.
    mesh: OnceLock<Option<Mesh>>,
}

/// The inputs of a call.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub options: &'a str,
    pub seed: u64,
    pub monitor: &'a dyn Monitor,
}

impl Call<'_> {
    /// Passes a job to `enter`, which calls the plugin and returns its status. Gives the mesh that
    /// was delivered, if any.
    pub fn run(self, enter: impl FnOnce(&abi::Job) -> u32) -> Result<Option<Mesh>, Failure> {
        let options = CString::new(self.options)
            .map_err(|_| Failure::BadOptions("they hold a NUL character".into()))?;
        let context =
            Context { monitor: self.monitor, reason: OnceLock::new(), mesh: OnceLock::new() };
        let status = enter(&abi::Job {
            options: options.as_ptr(),
            seed: self.seed,
            threads: rayon::current_num_threads() as u32,
            context: std::ptr::from_ref(&context).cast_mut().cast(),
            cancelled,
            progress,
            fail,
            deliver,
        });
        let reason = || context.reason.get().cloned().unwrap_or("it gave no reason".into());
        match (status, context.mesh.into_inner()) {
            (abi::OK, Some(None)) => Err(Failure::Other("a vertex has an unknown role".into())),
            (abi::OK, mesh) => Ok(mesh.flatten()),
            (abi::BAD_OPTIONS, _) => Err(Failure::BadOptions(reason())),
            _ => Err(Failure::Other(reason())),
        }
    }

    /// The plugin's mesh, not yet validated.
    pub fn preprocess(self, plugin: &Plugin, mesh: &Mesh) -> Result<Mesh, Failure> {
        let missing = |what: &str| Failure::Other(what.into());
        let preprocess =
            plugin.table.preprocess.ok_or_else(|| missing("it has no preprocessor"))?;
        // SAFETY: the mesh and the job outlive the call, as the ABI asks.
        let result = self.run(|job| unsafe { preprocess(&mesh.as_raw(), job) })?;
        result.ok_or_else(|| missing("it delivered no mesh"))
    }
}

/// # Safety
/// `context` must come from the job of a call that is under way.
unsafe fn context_of<'a>(context: *mut c_void) -> &'a Context<'a> {
    // SAFETY: the caller's promise; `Call::run` keeps the context alive and only shares it.
    unsafe { &*context.cast::<Context>() }
}

unsafe extern "C" fn cancelled(context: *mut c_void) -> u32 {
    // SAFETY: the ABI has the plugin pass its job's context.
    u32::from(unsafe { context_of(context) }.monitor.cancelled())
}

unsafe extern "C" fn progress(context: *mut c_void, fraction: f64, weight: f64) {
    // SAFETY: as above.
    unsafe { context_of(context) }.monitor.progress(fraction, weight);
}

unsafe extern "C" fn fail(context: *mut c_void, message: *const c_char) {
    if !message.is_null() {
        // SAFETY: as above, with a terminated string.
        let (context, message) = unsafe { (context_of(context), CStr::from_ptr(message)) };
        context.reason.get_or_init(|| message.to_string_lossy().into());
    }
}

unsafe extern "C" fn deliver(context: *mut c_void, mesh: *const abi::Mesh) {
    // SAFETY: as above, with a mesh whose arrays are as long as its counts say.
    unsafe {
        if let Some(mesh) = mesh.as_ref() {
            context_of(context).mesh.get_or_init(|| Mesh::from_raw(mesh));
        }
    }
}

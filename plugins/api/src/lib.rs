//! The plugin interface of the flatlight path tracer.
//!
//! A plugin is a shared library that hands the host one [`abi::Plugin`] table. It may supply a
//! [`Preprocessor`], which rewrites the mesh that rays walk, an [`Accelerator`], which answers ray
//! queries, or both. This crate builds the table from safe Rust; `include/flatlight_plugin.h`
//! declares the same table for C.
//!
//! ```
//! use flatlight_plugin::{Failure, Job, Mesh, Preprocessor, abi::Plugin};
//!
//! struct Unchanged;
//!
//! impl Preprocessor for Unchanged {
//!     fn preprocess(mesh: Mesh, _job: &Job) -> Result<Mesh, Failure> {
//!         Ok(mesh)
//!     }
//! }
//!
//! pub static PLUGIN: Plugin =
//!     Plugin::new(c"unchanged", c"1.0.0", c"Returns the mesh as it came", c"")
//!         .with_preprocessor::<Unchanged>();
//!
//! // In a `cdylib` whose file is `libunchanged.so`:
//! flatlight_plugin::export!(unchanged_plugin, PLUGIN);
//! ```
#![allow(unsafe_code, reason = "this crate is the foreign boundary")]

pub mod abi;
mod accelerator;
mod job;
mod mesh;
mod preprocessor;

pub use abi::{Constraint, Hit, NONE, Ray, Wall};
pub use accelerator::Accelerator;
pub use job::{Failure, Job};
pub use mesh::{Mesh, Role};
pub use preprocessor::Preprocessor;

/// Exports a plugin's table from a shared library.
///
/// The host looks for `flatlight_plugin`, then for the library's name followed by `_plugin`. Use
/// the second form in any crate that may also be linked into a program: two crates that export one
/// symbol link without a word, and one of them is then never called.
#[macro_export]
macro_rules! export {
    ($symbol:ident, $table:expr) => {
        /// The entry point that the host calls after loading this library.
        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        pub extern "C" fn $symbol() -> *const $crate::abi::Plugin {
            &$table
        }
    };
}

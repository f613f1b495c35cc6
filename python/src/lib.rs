//! `flatlight._native`. The Python package around it shapes arguments and allocates results, so
//! arrays come here flat, aligned and of matching lengths.

mod built;
mod errors;
mod options;
mod render;
mod rows;
mod threads;
mod tracer;

/// The native part of flatlight, which may change in any release.
#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{render::Render, tracer::Tracer};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

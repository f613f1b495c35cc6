//! Plugins that rewrite the mesh.

use crate::job::serve;
use crate::{Failure, Job, Mesh, abi};

/// Rewrites the mesh that rays walk.
pub trait Preprocessor {
    /// Returns another triangulation of the same domain, with the same fixed vertices and lines.
    /// The host checks it.
    fn preprocess(mesh: Mesh, job: &Job) -> Result<Mesh, Failure>;
}

impl abi::Plugin {
    /// Makes `P` this plugin's preprocessor.
    pub const fn with_preprocessor<P: Preprocessor>(self) -> Self {
        Self { preprocess: Some(preprocess::<P>), ..self }
    }
}

unsafe extern "C" fn preprocess<P: Preprocessor>(
    mesh: *const abi::Mesh,
    raw: *const abi::Job,
) -> u32 {
    // SAFETY: the host passes a whole mesh and this call's job, and copies the result before
    // `deliver` returns.
    unsafe {
        serve(raw, |job| {
            let input = Mesh::from_raw(&*mesh)
                .ok_or_else(|| Failure::Other("a vertex has an unknown role".into()))?;
            let output = P::preprocess(input, job)?;
            ((*raw).deliver)((*raw).context, &output.as_raw());
            Ok(())
        })
    }
}

//! From the file that a user names to the scene that is rendered.

use std::path::{Path, PathBuf};

use super::{Job, RenderOptions, Watcher};
use crate::error::Result;
use crate::film::Checkpoint;
use crate::scene::Scene;
use crate::survey;

pub(crate) struct Input {
    pub path: PathBuf,
    /// Guess nothing about a drawing.
    pub plain: bool,
}

impl Input {
    /// The scene, and the options that it has not taken in. A `checkpoint` goes on as it began, with
    /// the guesses of its day or with none.
    pub(super) fn load(
        &self,
        options: &RenderOptions,
        checkpoint: Option<&Path>,
        watcher: &dyn Watcher,
    ) -> Result<(Scene, RenderOptions)> {
        let as_it_is = || Ok((Scene::load(&self.path)?, options.clone()));
        if self.plain || !options.lights.is_empty() || !survey::suits(&self.path) {
            return as_it_is();
        }
        let stored = checkpoint.map(Checkpoint::read).transpose()?.flatten();
        let text = match stored.map(|stored| stored.proposal) {
            Some(None) => return as_it_is(),
            Some(Some(text)) if survey::is_for(&text, &self.path, options.sun) => text,
            _ => {
                let proposal = survey::propose(&self.path, None, options.sun)?;
                proposal.notes.iter().for_each(|note| watcher.note(note));
                watcher.note("`flatlight init` writes all this as a scene to edit, and --plain guesses nothing");
                proposal.text
            }
        };
        Ok((Scene::proposed(&self.path, text)?, RenderOptions { sun: None, ..options.clone() }))
    }
}

impl Job {
    /// The job that `flatlight render` makes of a file: a drawing is guessed at, unless `plain`.
    #[doc(hidden)]
    pub fn open(
        path: PathBuf,
        plain: bool,
        options: &RenderOptions,
        watcher: &dyn Watcher,
    ) -> Result<Self> {
        let (scene, options) = Input { path, plain }.load(options, None, watcher)?;
        scene.warnings.iter().for_each(|warning| watcher.warn(warning));
        Self::new(scene, &options, watcher)
    }
}

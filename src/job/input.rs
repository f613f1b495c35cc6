//! From the file that a user names to the scene that is rendered.

use std::path::{Path, PathBuf};

use super::{Job, RenderOptions, Watcher, view_of};
use crate::error::{Error, Result};
use crate::film::Checkpoint;
use crate::scene::{Change, Scene};
use crate::survey;

pub(crate) struct Input {
    pub path: PathBuf,
    /// Guess nothing about a drawing.
    pub plain: bool,
    pub changes: Vec<Change>,
}

impl Input {
    /// The scene with its changes, and the options that it has not taken in.
    pub(super) fn load(
        &self,
        options: &RenderOptions,
        checkpoint: Option<&Path>,
        watcher: &dyn Watcher,
    ) -> Result<(Scene, RenderOptions)> {
        if self.changes.is_empty() {
            return self.read(options, checkpoint, watcher);
        }
        let (scene, options) = self.changeable(options, checkpoint, watcher)?;
        Ok((scene.with(&self.changes)?, options))
    }

    /// The scene before its changes. A bare drawing gets the text that `init --plain` would write.
    pub(super) fn changeable(
        &self,
        options: &RenderOptions,
        checkpoint: Option<&Path>,
        watcher: &dyn Watcher,
    ) -> Result<(Scene, RenderOptions)> {
        let (mut scene, mut options) = self.read(options, checkpoint, watcher)?;
        if scene.bare {
            let name = self.path.file_name().unwrap_or_default().to_string_lossy();
            let view = view_of(&scene, &super::plan(&scene, &options)?.lights);
            let sun = options.sun.take_if(|_| options.lights.is_empty());
            scene = Scene::proposed(&self.path, survey::plain(&scene, &name, view, sun)?)?;
        }
        let is_relit = options.sun.is_some() || !options.lights.is_empty();
        match self.changes.iter().find(|change| is_relit && change.is_under("lights")) {
            Some(change) => Err(Error::in_file(
                &self.path,
                format_args!("--set {change}: --light and --sun replace the scene's lights"),
            )),
            None => Ok((scene, options)),
        }
    }

    /// A `checkpoint` goes on as it began, with the guesses of its day or with none.
    fn read(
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
        let (scene, options) =
            Input { path, plain, changes: Vec::new() }.load(options, None, watcher)?;
        scene.warnings.iter().for_each(|warning| watcher.warn(warning));
        Self::new(scene, &options, watcher)
    }
}

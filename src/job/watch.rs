//! Rendering again whenever an input is saved.

use std::time::{Duration, Instant};

use super::outputs::{Occasion, Outputs};
use super::{Input, Phase, RenderOptions, Watcher};
use crate::error::{Error, Result};
use crate::input::snapshot::{POLL, Snapshot};
use crate::plugin::Level;
use crate::scene::Scene;
use crate::tracing::leaves_mesh_open;

/// A scene that does not load may be waiting for a file that it names for the first time.
const RETRY: Duration = Duration::from_secs(1);

impl Outputs {
    /// Ends when the watcher cancels. Errors go to `report`, once each.
    pub fn watch(
        &self,
        input: &Input,
        options: &RenderOptions,
        watcher: &dyn Watcher,
        report: impl Fn(&Error),
    ) -> Result<()> {
        // A file that is not there at all is a slip on the command line.
        if !input.path.exists() {
            return Scene::load(&input.path).map(drop);
        }
        let (mut files, mut last_error) = (vec![input.path.clone()], None);
        while !watcher.cancelled() {
            let (snapshot, start) = (Snapshot::of(&files), Instant::now());
            watcher.progress(Phase::Loading, 0.0);
            let loaded = input.load(options, None, watcher);
            let retry = loaded.is_err().then(|| start.elapsed() * 10 + RETRY);
            // Each file must have been stamped before it was read.
            if let Ok((scene, _)) = &loaded
                && !scene.files.iter().all(|file| files.contains(file))
            {
                files = scene.files.iter().cloned().chain([input.path.clone()]).collect();
                continue;
            }
            let outcome = loaded.and_then(|(scene, mut options)| {
                // The picture is the same on any mesh, and the plain one is ready at once.
                if leaves_mesh_open(&scene, &options.tracer) {
                    options.tracer.level = Some(Level::Cdt);
                }
                let occasion =
                    Occasion { loading: start.elapsed(), is_stale: Some(&|| snapshot.is_stale()) };
                self.render_loaded(scene, &options, &occasion, watcher)
            });
            let error = outcome.err();
            let text = error.as_ref().map(ToString::to_string);
            if (text.is_none() || text != last_error)
                && !snapshot.is_stale()
                && !watcher.cancelled()
            {
                error.iter().for_each(&report);
                watcher.note("watching for changes; Ctrl-C stops");
                last_error = text;
            }
            while !watcher.cancelled()
                && !snapshot.is_stale()
                && retry.is_none_or(|retry| start.elapsed() < retry)
            {
                std::thread::sleep(POLL / 4);
            }
        }
        Ok(())
    }
}

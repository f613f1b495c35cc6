//! `flatlight init`

use std::io::Write;
use std::path::{Component, Path, PathBuf};

use super::Console;
use super::options::degrees;
use crate::error::{Error, Result};
use crate::job::{RenderOptions, plan};
use crate::{output, survey};

/// Write a commented scene for a drawing, ready to render and to edit
#[derive(clap::Args)]
#[command(after_help = "Example:\n  flatlight init plan.svg && flatlight render plan.ron")]
pub(super) struct Init {
    /// A drawing (.svg, .svgz, .dxf), a map (.dd2vtt), a Triangle file (.poly) or a Ray Optics scene (.json)
    drawing: PathBuf,
    /// The scene to write [default: the drawing's name with .ron]
    #[arg(short, long, value_name = "SCENE.ron")]
    output: Option<PathBuf>,
    /// Light by day, with the sun shining toward this angle from +x toward +y
    #[arg(long, value_name = "DEGREES", value_parser = degrees, allow_negative_numbers = true)]
    sun: Option<f64>,
    /// Guess nothing: every outline is a wall, with one lamp
    #[arg(long)]
    plain: bool,
    /// Replace a scene that is already there
    #[arg(long)]
    force: bool,
}

impl Init {
    pub fn run(&self, console: &Console) -> Result<()> {
        let path = self.output.clone().unwrap_or_else(|| self.drawing.with_extension("ron"));
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron")) {
            return Err(Error::in_file(&path, "a scene's name must end in .ron"));
        }
        let scene = console.load(&self.drawing)?;
        if scene.proposal.is_some() && self.sun.is_some() {
            return Err(Error::in_file(
                &self.drawing,
                "this scene has its own lights; leave out --sun",
            ));
        }
        if !scene.bare && scene.proposal.is_none() {
            return Err(Error::in_file(
                &self.drawing,
                "this is a scene already; `init` takes a drawing",
            ));
        }
        output::check_writable(&path)?;
        let spelled = path_from(&path, &self.drawing)?;
        let text = if let Some(translation) = &scene.proposal {
            translation.clone()
        } else if self.plain || !survey::suits(&self.drawing) {
            let view = plan(&scene, &RenderOptions::default())?.frame.bounds();
            survey::plain(&scene, &spelled, view, self.sun)?
        } else {
            let proposal = survey::propose(&self.drawing, Some(&spelled), self.sun)?;
            proposal.notes.iter().for_each(|note| console.note(note));
            proposal.text
        };
        let edited = || {
            path.is_file()
                && std::fs::read(&path).is_ok_and(|old| !old.is_empty() && old != text.as_bytes())
        };
        if !self.force && edited() {
            return Err(Error::in_file(
                &path,
                "the file exists; choose another with -o, or replace it with --force",
            ));
        }
        output::write(&path, |file| file.write_all(text.as_bytes()))?;
        console.note(format_args!(
            "wrote {}; edit it, then run `flatlight render` on it",
            path.display()
        ));
        Ok(())
    }
}

/// The way to `drawing` from the folder of `scene`, which must exist.
fn path_from(scene: &Path, drawing: &Path) -> Result<String> {
    let folder_of = |file: &Path| {
        let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty());
        folder.unwrap_or(Path::new(".")).canonicalize().map_err(|cause| Error::in_file(file, cause))
    };
    let (from, to) =
        (folder_of(scene)?, folder_of(drawing)?.join(drawing.file_name().unwrap_or_default()));
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let path: PathBuf = up.chain(to.components().skip(shared)).collect();
    let text = path.to_str().map(|text| text.replace(std::path::MAIN_SEPARATOR, "/"));
    text.filter(|text| !text.contains('\\'))
        .ok_or_else(|| Error::in_file(drawing, "a scene cannot spell this path; rename the file"))
}

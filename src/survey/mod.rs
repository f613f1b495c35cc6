//! What a drawing means: each shape's role, the building, its rooms and their lamps.
//!
//! All guessing is here. It ends in the text of an ordinary scene, and nothing else depends on it.

mod clutter;
mod doors;
mod grid;
mod lamps;
mod names;
mod open_space;
mod paint;
mod proposal;
mod role;
mod roles;
mod rooms;
mod rules;
mod sketch;
#[cfg(test)]
mod tests;
mod windows;

use std::path::Path;

use self::lamps::Lamp;
pub(crate) use self::open_space::{largest_open_space, overlap};
use self::proposal::Draft;
pub(crate) use self::proposal::dress;
use self::rooms::Site;
use self::sketch::Sketch;
use crate::accel::AcceleratorKind;
use crate::drawing::{self, Drawing, Format};
use crate::error::Result;
use crate::geometry::Bounds;
use crate::input::files::extension;
use crate::scene::{Scene, quoted};

/// A scene for a drawing.
pub(crate) struct Proposal {
    pub text: String,
    /// What was guessed, in a few lines.
    pub notes: Vec<String>,
}

/// Whether there is anything to guess about this file.
pub(crate) fn suits(path: &Path) -> bool {
    !matches!(&extension(path)[..], "ron" | "json" | "poly" | "node")
}

impl Scene {
    /// Reads a drawing and guesses at its walls, windows, doors, rooms and lamps, as `flatlight render`
    /// does. With a `sun`, in degrees, it is lit by day. A scene or a Triangle file is only loaded.
    pub fn guess(path: impl AsRef<Path>, sun: Option<f64>) -> Result<Self> {
        let path = path.as_ref();
        if !suits(path) {
            return Self::load(path);
        }
        Self::proposed(path, propose(path, None, sun)?.text)
    }
}

/// The scene calls the drawing `spelled`, or else by its file's name.
pub(crate) fn propose(path: &Path, spelled: Option<&str>, sun: Option<f64>) -> Result<Proposal> {
    if Format::of(path).is_none() || !path.is_file() {
        // It says what is wrong.
        Scene::load(path)?;
    }
    let drawing = drawing::read(path)?;
    let mut sketch = Sketch::of(&drawing);
    if drawing.pixel_width.is_none() {
        roles::guess(&drawing, &mut sketch);
    }
    if sketch.marks.is_empty() {
        Scene::load(path)?;
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let mut draft = Draft::new(&drawing, &name, rules::of(&drawing, &sketch));
    let scene = Scene::proposed(path, draft.text())?;
    let unit = Bounds::around([Default::default()]).grown(1.0);
    let building =
        if scene.walls.len() > 0 { scene.walls.bounds() } else { sketch.page.unwrap_or(unit) };
    let view = view(&drawing, &sketch, building);
    draft.view = Some(view);
    if !drawing.lamps.is_empty() {
        draft.lamps = drawing.lamps.iter().map(Lamp::from_map).collect();
    } else {
        let tracer = scene.tracer(&AcceleratorKind::Delaunay.into())?;
        if scene.walls.len() > 0 && !sketch.marks.is_empty() {
            draft.lamps = lamps::place(&mut Site::new(&scene.walls, &tracer, &sketch, view));
        }
        if draft.lamps.is_empty() {
            draft.lamps.push(Lamp::lone(largest_open_space(&scene.walls, &tracer, view)));
        }
    }
    (draft.sun, draft.path) = (sun, spelled.unwrap_or(&name));
    draft.summary = scene.drawings.first();
    Ok(Proposal { text: draft.text(), notes: draft.notes() })
}

/// Whether a proposal, of this release or an earlier one, answers the same request.
pub(crate) fn is_for(text: &str, path: &Path, sun: Option<f64>) -> bool {
    let lit = text.lines().find_map(|line| {
        line.trim().strip_prefix("Sun(direction: ")?.split(',').next()?.parse().ok()
    });
    lit == sun && text.contains(&quoted(&path.file_name().unwrap_or_default().to_string_lossy()))
}

/// The scene in which every outline is a wall, with one lamp. `view` is what a render of it shows.
pub(crate) fn plain(
    scene: &Scene,
    spelled: &str,
    view: Bounds,
    sun: Option<f64>,
) -> Result<String> {
    let (drawing, tracer) =
        (drawing::read(&scene.path)?, scene.tracer(&AcceleratorKind::Bvh.into())?);
    let mut draft = Draft::new(&drawing, spelled, Vec::new());
    let position = largest_open_space(&scene.walls, &tracer, view);
    draft.lamps.push(Lamp { position, power: 1.0, color: "Grey(1)".into() });
    (draft.view, draft.sun, draft.summary, draft.plain) =
        (Some(view), sun, scene.drawings.first(), true);
    Ok(draft.text())
}

/// The page if the building fills it well, or else the building and what is drawn close to it.
fn view(drawing: &Drawing, sketch: &Sketch, building: Bounds) -> Bounds {
    let area = |bounds: Bounds| bounds.size().x * bounds.size().y;
    let size = building.longer_side();
    let margin = building.grown(0.12 * size);
    let is_close = |bounds: &Bounds| margin.contains(bounds.min) && margin.contains(bounds.max);
    let close =
        sketch.marks.iter().map(|mark| mark.bounds).filter(is_close).fold(building, Bounds::union);
    let around = close.grown(0.03 * size);
    let Some(page) =
        sketch.page.filter(|page| page.contains(building.center()) || sketch.runs_off(building))
    else {
        return if area(around) > 0.01 * size * size { around } else { building.grown(0.3 * size) };
    };
    let cropped = Bounds { min: page.clamp(around.min), max: page.clamp(around.max) };
    let is_filled =
        drawing.pixel_width.is_some() || area(cropped) > 0.4 * area(page) || area(cropped) <= 0.0;
    if is_filled { page } else { cropped }
}

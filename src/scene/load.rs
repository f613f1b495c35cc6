//! From a file to a [`Scene`].

use std::path::Path;

use kurbo::Affine;

use super::builder::Builder;
use super::flatten::FINEST;
use super::place::error_in;
use super::{Description, Scene, Text, parse};
use crate::drawing::Format;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Bounds, repair};
use crate::input::text::TextFile;
use crate::input::{files, limits};
use crate::ray_optics;

fn is_scene(path: &Path) -> bool {
    files::extension(path) == "ron" || ray_optics::suits(path)
}

/// `None` for a scene.
fn format_of(path: &Path) -> Option<Format> {
    (!is_scene(path)).then(|| Format::of(path).unwrap_or(Format::Svg))
}

pub(super) fn load(path: &Path) -> Result<Scene> {
    if !is_scene(path) && Format::of(path).is_none() && path.is_file() {
        return Err(Error::in_file(
            path,
            format_args!("expected a scene (.ron, .json), {}", Format::ALL),
        ));
    }
    from_bytes(path, files::read_bytes(path)?)
}

pub(super) fn from_bytes(path: &Path, bytes: Vec<u8>) -> Result<Scene> {
    from_text(match format_of(path) {
        Some(format) => format.decode(path, bytes)?,
        None => TextFile::decode(path, bytes, limits::FILE_BYTES)?,
    })
}

pub(super) fn from_text(file: TextFile) -> Result<Scene> {
    if !ray_optics::suits(&file.path) {
        return build(format_of(&file.path), file);
    }
    let (path, translation) = (&file.path, ray_optics::translate(&file)?);
    let mut scene =
        proposed(path, translation.text.clone()).map_err(|error| translation.blame(path, error))?;
    let notes = translation.notes.iter().map(|note| format!("{}: {note}", path.display()));
    scene.warnings.splice(..0, file.encoding_warning().into_iter().chain(notes));
    Ok(scene)
}

/// The text of a scene that stands for the drawing at `path`, and goes by its name.
pub(super) fn proposed(path: &Path, text: String) -> Result<Scene> {
    let mut scene = build(None, TextFile { path: path.into(), text, ..TextFile::default() })?;
    // The floor still shows it all.
    scene
        .warnings
        .iter_mut()
        .for_each(|warning| *warning = warning.replacen(": left out ", ": made no walls of ", 1));
    // Nobody has seen the text, so no message may point into it.
    scene.proposal = Some(std::mem::take(&mut scene.source.text));
    Ok(scene)
}

pub(super) fn revised(scene: &Scene, text: &Text) -> Result<Scene> {
    const SHAPING: [&str; 6] =
        ["geometry", "openings", "tolerance", "weld", "materials", "image.floor"];
    let mut source =
        TextFile { text: text.0.clone(), path: scene.path.clone(), ..TextFile::default() };
    let description = parse::parse(&mut source)?;
    let old = Text(scene.text().unwrap_or_default().into());
    let is_reshaped = SHAPING.iter().any(|field| old.get(field) != text.get(field));
    let (proposal, revision) = (scene.proposal.clone(), Some(text.0.clone()));
    Ok(match (is_reshaped, proposal.is_some()) {
        (true, false) => build(None, source)?,
        (true, true) => {
            let mut new = proposed(&scene.path, source.text)?;
            if ray_optics::suits(&scene.path) {
                // What the translation left out is still missing.
                new.warnings.retain(|warning| !scene.warnings.contains(warning));
                new.warnings.splice(..0, scene.warnings.iter().cloned());
            }
            Scene { proposal, revision, ..new }
        }
        (false, false) => Scene { description, source, ..scene.clone() },
        (false, true) => Scene { description, revision, ..scene.clone() },
    })
}

fn build(format: Option<Format>, mut file: TextFile) -> Result<Scene> {
    let path = file.path.clone();
    let (description, source) = match format {
        None => (parse::parse(&mut file)?, std::mem::take(&mut file)),
        _ => (Description::default(), TextFile { path: path.clone(), ..TextFile::default() }),
    };
    let mut builder = Builder::new(&description, &source);
    match format {
        Some(Format::Poly) => {
            builder.add_poly(&file, builder.shape(None, None), Affine::IDENTITY)?
        }
        Some(format) => builder.add_file(
            format,
            &file,
            Affine::IDENTITY,
            Default::default(),
            &Default::default(),
        )?,
        None => {
            builder.files.push(path.clone());
            builder.warnings.extend(source.encoding_warning());
            for (index, entry) in description.geometry.iter().enumerate() {
                let before = builder.shapes.len();
                builder.add_entry(entry, index)?;
                builder.shapes[before..]
                    .iter_mut()
                    .for_each(|shape| shape.placement = entry.transform().affine());
            }
        }
    }
    drop(file);
    builder.cut_openings()?;
    builder.review_materials();
    let floors = builder.floors()?;
    let ends = builder.pieces.iter().flat_map(|piece| [piece.segment.a, piece.segment.b]);
    let size = Bounds::around(ends).longer_side();
    let weld = description.weld.or(builder.weld).unwrap_or(0.0);
    builder.review_fineness(weld);
    builder.unite_curves(size, weld.max(FINEST * size));

    let Builder {
        shapes,
        pieces,
        lone_points,
        low,
        drawings,
        page,
        y_up,
        pixel_width,
        files,
        warnings,
        ..
    } = builder;
    let segments: Vec<_> = pieces.iter().map(|piece| piece.segment).collect();

    if size > 0.0 && size < limits::SMALLEST_SCENE {
        let cause =
            format!("the geometry is smaller than {:e} across, the limit", limits::SMALLEST_SCENE);
        return Err(error_in(&source, "geometry", cause).with_kind(ErrorKind::Limit));
    }

    let walls = repair(&segments, &lone_points, weld).map_err(|error| error.within(&path))?;
    if walls.edges.is_empty() && !segments.is_empty() {
        let cause =
            format!("no wall is left: none is longer than the weld, {:e}", walls.repairs.weld);
        return Err(error_in(&source, "weld", cause));
    }
    let bare = format.is_some();
    Ok(Scene {
        path,
        bare,
        proposal: None,
        revision: None,
        description,
        shapes,
        pieces,
        walls,
        low,
        floors,
        page,
        y_up,
        pixel_width,
        files,
        warnings,
        drawings,
        source,
    })
}

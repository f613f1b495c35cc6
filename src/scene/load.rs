//! From a file to a [`Scene`].

use std::path::Path;

use kurbo::Affine;

use super::builder::Builder;
use super::flatten::FINEST;
use super::place::error_in;
use super::{Description, Scene, parse};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Bounds, repair};
use crate::input::text::TextFile;
use crate::input::{files, limits};

#[derive(PartialEq)]
enum Format {
    Scene,
    Drawing,
    Triangle,
}

pub(super) fn load(path: &Path) -> Result<Scene> {
    if !matches!(&files::extension(path)[..], "ron" | "svg" | "svgz" | "poly" | "node" | "gz")
        && path.is_file()
    {
        let cause =
            "expected a scene (.ron), a drawing (.svg, .svgz) or a Triangle file (.poly, .node)";
        return Err(Error::in_file(path, cause));
    }
    from_text(files::read(path)?)
}

pub(super) fn from_text(mut file: TextFile) -> Result<Scene> {
    let format = match &files::extension(&file.path)[..] {
        "ron" => Format::Scene,
        "poly" | "node" => Format::Triangle,
        _ => Format::Drawing,
    };
    let path = file.path.clone();
    let (description, source) = match format {
        Format::Scene => (parse::parse(&mut file)?, std::mem::take(&mut file)),
        _ => (Description::default(), TextFile { path: path.clone(), ..TextFile::default() }),
    };
    let mut builder = Builder::new(&description, &source);
    match format {
        Format::Drawing => {
            builder.add_svg(&file, Affine::IDENTITY, Default::default(), &Default::default())?
        }
        Format::Triangle => builder.add_poly(&file, builder.shape(None, None), Affine::IDENTITY)?,
        Format::Scene => {
            builder.files.push(path.clone());
            builder.warnings.extend(source.encoding_warning());
            for (index, entry) in description.geometry.iter().enumerate() {
                builder.add_entry(entry, &format!("geometry.{index}"))?;
            }
            builder.review_materials();
        }
    }
    drop(file);
    let ends = builder.pieces.iter().flat_map(|piece| [piece.segment.a, piece.segment.b]);
    let size = Bounds::around(ends).longer_side();
    let weld = description.weld.or(builder.weld).unwrap_or(0.0);
    builder.review_fineness(weld);
    builder.unite_curves(size, weld.max(FINEST * size));

    let Builder { shapes, pieces, lone_points, drawings, page, files, warnings, .. } = builder;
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
    let bare = format != Format::Scene;
    Ok(Scene {
        path,
        bare,
        description,
        shapes,
        pieces,
        walls,
        page,
        y_up: false,
        files,
        warnings,
        drawings,
        source,
    })
}

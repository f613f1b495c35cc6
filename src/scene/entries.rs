//! Reads the files and draws the shapes that a scene's `geometry` lists.

use std::fmt::Display;
use std::path::Path;

use kurbo::{Affine, BezPath, PathSeg};

use super::builder::Builder;
use super::curve::CurvePiece;
use super::entry::Entry;
use super::flatten::{Fineness, flatten};
use super::lens::{self, Face};
use super::track::{self, Track};
use super::{Piece, Shape, import, place};
use crate::drawing::curves::{self, from_kurbo};
use crate::drawing::{Format, svg, triangle};
use crate::error::{Error, Result};
use crate::input::files;
use crate::input::suggest::suggestion;
use crate::input::text::TextFile;

impl Builder<'_> {
    pub fn add_entry(&mut self, entry: &Entry, index: usize) -> Result<()> {
        let (place, (material, emit)) = (&format!("geometry.{index}"), entry.surface());
        self.check_material(material, place)?;
        let shape = self.shape(material, emit);
        let refuse = |field: &str, cause: &dyn Display| {
            Err(self.error_in(&format!("{place}.{field}"), cause))
        };
        let outline = match entry {
            &Entry::Svg {
                ref path,
                ref rules,
                transform,
                strokes,
                text,
                markers,
                background,
                crop,
                ..
            } => {
                for (index, rule) in rules.iter().enumerate() {
                    self.check_material(
                        rule.material.as_deref(),
                        &format!("{place}.rules.{index}"),
                    )?;
                }
                let options =
                    import::Options { place, material, emit, rules, strokes, background, crop };
                let format = Format::of(path.as_ref()).filter(|&format| format != Format::Poly);
                let format = format.unwrap_or(Format::Svg);
                let (file, extras) =
                    (self.open(format, path, place)?, svg::Options { text, markers });
                return self.add_file(format, &file, transform.affine(), extras, &options);
            }
            Entry::Poly { path, transform, .. } => {
                let file = self.open(Format::Poly, path, place)?;
                return self.add_poly(&file, shape, transform.affine());
            }
            Entry::Polyline { points, .. } if points.len() < 2 => {
                return refuse("points", &"a polyline needs at least 2 points");
            }
            Entry::Polygon { points, .. } if points.len() < 3 => {
                return refuse("points", &"a polygon needs at least 3 points");
            }
            Entry::Polyline { points, .. } => curves::polyline(points.iter().copied(), false),
            Entry::Polygon { points, .. } => curves::polyline(points.iter().copied(), true),
            Entry::Rectangle { min, max, .. } if min.0 >= max.0 || min.1 >= max.1 => {
                return refuse("max", &"`max` must be more than `min` on both axes");
            }
            Entry::Rectangle { min, max, .. } => curves::rectangle(*min, *max),
            Entry::Circle { center, radius, .. } => {
                curves::ellipse((*center).into(), kurbo::Vec2::splat(radius.0))
            }
            &Entry::Lens { radii, conics, thickness, aperture, .. } => {
                let half = thickness.0 / 2.0;
                let faces =
                    [Face::new(-half, radii.0, conics.0), Face::new(half, radii.1, conics.1)];
                match lens::tracks(faces, aperture.0) {
                    Ok(tracks) => self.follow(&tracks, true, place)?,
                    Err(cause) => return refuse("aperture", &cause),
                }
            }
            Entry::Curve { pieces, .. } if pieces.is_empty() => {
                return refuse("pieces", &"a curve needs at least 1 piece");
            }
            Entry::Curve { pieces, closed, .. } => self.follow(
                &pieces.iter().map(CurvePiece::track).collect::<Vec<_>>(),
                *closed,
                place,
            )?,
            Entry::Path { data, .. } => match curves::parse_path(data) {
                (_, Some(error)) => return refuse("data", &format_args!("bad path data: {error}")),
                (path, None) => path,
            },
        };
        let even_odd = matches!(
            entry,
            Entry::Polygon { even_odd: true, .. } | Entry::Path { even_odd: true, .. }
        );
        self.add_inline(
            Shape { entry: Some(index), even_odd, ..shape },
            &(entry.transform().affine() * outline),
            place,
        )
    }

    pub fn check_material(&self, material: Option<&str>, place: &str) -> Result<()> {
        let materials = &self.description.materials;
        let Some(name) = material.filter(|&name| !materials.contains_key(name)) else {
            return Ok(());
        };
        let hint = if materials.is_empty() {
            "define it under `materials`".into()
        } else {
            suggestion(name, materials.keys().map(String::as_str))
        };
        Err(self.error_in(
            &format!("{place}.material"),
            format_args!("unknown material `{name}`; {hint}"),
        ))
    }

    fn open(&self, format: Format, written: &str, place: &str) -> Result<TextFile> {
        let path =
            self.source.path.parent().unwrap_or(Path::new("")).join(written.replace('\\', "/"));
        format.open(&path).map_err(|cause| {
            self.error_in(&format!("{place}.path"), &cause).with_kind(cause.kind())
        })
    }

    fn follow(&mut self, tracks: &[Track], is_closed: bool, place: &str) -> Result<BezPath> {
        track::follow(tracks, is_closed, &mut self.curve_steps)
            .map_err(|cause| self.error_in(place, &cause).with_kind(cause.kind()))
    }

    fn add_inline(&mut self, shape: Shape, outline: &BezPath, place: &str) -> Result<()> {
        let size = outline.control_box().size().max_side();
        let placed =
            |cause: Error| place::error_in(self.source, place, &cause).with_kind(cause.kind());
        let pieces = flatten(
            outline,
            false,
            Fineness::new(self.tolerance(size), self.weld(1e-9 * size), true),
        )
        .map_err(placed)?;
        if pieces.iter().all(|piece| piece.segment.a == piece.segment.b) {
            return Err(self.error_in(place, "this shape has no length"));
        }
        self.add(Shape { size, ..shape }, pieces).map_err(placed)
    }

    pub fn add_file(
        &mut self,
        format: Format,
        file: &TextFile,
        placement: Affine,
        extras: svg::Options,
        options: &import::Options,
    ) -> Result<()> {
        self.files.push(file.path.clone());
        self.warnings.extend(file.encoding_warning());
        let drawing = format.read(file, placement, extras)?;
        if self.drawings.is_empty() {
            (self.y_up, self.pixel_width) = (drawing.y_up, drawing.pixel_width);
        } else {
            self.pixel_width = None;
        }
        import::add(self, file, &drawing, options)
    }

    /// A Triangle file has nothing to select or to flatten, and its segments are kept as they are.
    pub fn add_poly(&mut self, file: &TextFile, shape: Shape, placement: Affine) -> Result<()> {
        self.files.push(file.path.clone());
        let drawing = triangle::read(file, placement, || {
            files::read(&files::sibling(&file.path, "node"))
                .inspect(|node| self.files.push(node.path.clone()))
        })?;
        self.lone_points.extend(drawing.lone_points);
        for figure in drawing.figures {
            let pieces = figure.path.segments().filter_map(|segment| {
                let PathSeg::Line(line) = segment else { return None };
                let piece = Piece::straight(from_kurbo(line.p0), from_kurbo(line.p1));
                Some(Piece { closed: figure.fill.is_some(), ..piece })
            });
            self.add(Shape { even_odd: figure.even_odd, ..shape.clone() }, pieces.collect())
                .map_err(|error| error.within(&file.path))?;
        }
        Ok(())
    }
}

//! Gathers the shapes of a scene's entries.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kurbo::{Affine, BezPath};
use rustc_hash::FxHashSet;

use super::curves::{self, Fineness};
use super::entry::Entry;
use super::light::Emit;
use super::material::Material;
use super::suggest::suggestion;
use super::svg::{self, Summary};
use super::text::TextFile;
use super::{Description, Piece, Shape, files, limits, triangle};
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point};

pub(super) struct Builder<'a> {
    description: &'a Description,
    /// The scene file; empty for a bare drawing.
    source: &'a TextFile,
    pub shapes: Vec<Shape>,
    pub pieces: Vec<Piece>,
    pub lone_points: Vec<Point>,
    pub drawings: Vec<Summary>,
    pub page: Option<Bounds>,
    /// The least that any drawing asks for, so that a large one does not crush a small one.
    pub weld: Option<f64>,
    pub files: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

impl<'a> Builder<'a> {
    pub fn new(description: &'a Description, source: &'a TextFile) -> Self {
        Self {
            description,
            source,
            shapes: Vec::new(),
            pieces: Vec::new(),
            lone_points: Vec::new(),
            drawings: Vec::new(),
            page: None,
            weld: None,
            files: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn error_in(&self, place: &str, cause: impl Display) -> Error {
        Error::new(self.source.message_in(place, cause))
    }

    pub fn tolerance(&self, size: f64) -> f64 {
        self.description
            .tolerance
            .map_or(curves::TOLERANCE * size, |tolerance| tolerance.0.max(1e-12 * size))
    }

    /// The scene's weld, if it sets one.
    pub fn weld(&self, default: f64) -> f64 {
        self.description.weld.unwrap_or(default)
    }

    pub fn shape(&self, material: Option<&str>, emit: Option<&Emit>) -> Shape {
        Shape {
            material: material.map(Arc::from),
            emit: emit.cloned(),
            even_odd: false,
            svg_color: None,
        }
    }

    fn material(&self, shape: &Shape) -> Option<&Material> {
        self.description.materials.get(shape.material.as_deref()?)
    }

    pub fn is_optical(&self, shape: &Shape) -> bool {
        shape.emit.is_some()
            || self
                .material(shape)
                .is_some_and(|material| !matches!(material, Material::Diffuse { .. }))
    }

    pub fn is_volume(&self, shape: &Shape) -> bool {
        self.material(shape).is_some_and(Material::is_volume)
    }

    /// The error has no place yet.
    pub fn add(&mut self, shape: Shape, pieces: Vec<Piece>) -> Result<()> {
        if self.pieces.len() + pieces.len() > limits::SEGMENTS {
            return Err(Error::new(limits::too_many_segments()));
        }
        limits::check_range(pieces.iter().flat_map(|piece| [piece.segment.a, piece.segment.b]))?;
        let index = self.shapes.len() as u32;
        self.pieces.extend(pieces.into_iter().map(|piece| Piece { shape: index, ..piece }));
        self.shapes.push(shape);
        Ok(())
    }

    pub fn add_drawing(&mut self, summary: Summary, page: Option<Bounds>, weld: f64) {
        self.drawings.push(summary);
        self.page = [self.page, page].into_iter().flatten().reduce(Bounds::union);
        self.weld = Some(self.weld.map_or(weld, |least| least.min(weld)));
    }

    pub fn add_entry(&mut self, entry: &Entry, place: &str) -> Result<()> {
        let (material, emit) = entry.surface();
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
                let transform = transform.affine();
                let options = svg::Options {
                    place,
                    material,
                    emit,
                    transform,
                    rules,
                    strokes,
                    text,
                    markers,
                    background,
                    crop,
                };
                let file = self.open(path, place)?;
                return self.add_svg(&file, &options);
            }
            Entry::Poly { path, transform, .. } => {
                let file = self.open(path, place)?;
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
            Entry::Path { data, transform, .. } => match curves::parse_path(data) {
                (_, Some(error)) => return refuse("data", &format_args!("bad path data: {error}")),
                (path, None) => transform.affine() * path,
            },
        };
        self.add_inline(shape, &outline, place)
    }

    /// Warns of materials that will not do what they seem to.
    pub fn review_materials(&mut self) {
        let name_of = |piece: &Piece| self.shapes[piece.shape as usize].material.as_deref();
        let [open, closed]: [FxHashSet<_>; 2] = [false, true].map(|closed| {
            self.pieces.iter().filter(|piece| piece.closed == closed).map(name_of).collect()
        });
        let used: FxHashSet<_> =
            self.shapes.iter().map(|shape| shape.material.as_deref()).collect();
        for (name, material) in &self.description.materials {
            let (is_open, is_used) = (open.contains(&Some(name)), used.contains(&Some(name)));
            let cause = match material {
                Material::Glass { .. } if is_open => {
                    "is on open lines, which do not bend light; close the outline, or use `Pane` for a window"
                }
                Material::Medium { .. } if is_open && !closed.contains(&Some(name)) => {
                    "is on open lines, which do nothing; close the outline"
                }
                _ if !is_used && used.contains(&None) => {
                    "is on no shape, and some shapes have none"
                }
                _ => continue,
            };
            self.warnings
                .push(format!("{}: the material `{name}` {cause}", self.source.path.display()));
        }
    }

    fn check_material(&self, material: Option<&str>, place: &str) -> Result<()> {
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

    fn open(&self, written: &str, place: &str) -> Result<TextFile> {
        let path =
            self.source.path.parent().unwrap_or(Path::new("")).join(written.replace('\\', "/"));
        files::read(&path).map_err(|cause| self.error_in(&format!("{place}.path"), cause))
    }

    fn add_inline(&mut self, shape: Shape, outline: &BezPath, place: &str) -> Result<()> {
        let size = outline.control_box().size().max_side();
        let placed = |cause| Error::new(self.source.message_in(place, cause));
        let pieces = curves::flatten(
            outline,
            false,
            Fineness::new(self.tolerance(size), self.weld(1e-9 * size), true),
        )
        .map_err(placed)?;
        if pieces.iter().all(|piece| piece.segment.a == piece.segment.b) {
            return Err(self.error_in(place, "this shape has no length"));
        }
        self.add(shape, pieces).map_err(placed)
    }

    pub fn add_svg(&mut self, file: &TextFile, options: &svg::Options) -> Result<()> {
        self.files.push(file.path.clone());
        self.warnings.extend(file.encoding_warning());
        svg::read(file, options, self)
    }

    pub fn add_poly(&mut self, file: &TextFile, shape: Shape, transform: Affine) -> Result<()> {
        self.files.push(file.path.clone());
        let triangle::PolyFile { mut points, segments } = if files::extension(&file.path) == "node"
        {
            triangle::read_node(file)?
        } else {
            triangle::read_poly(file, || {
                files::read(&files::sibling(&file.path, "node"))
                    .inspect(|node| self.files.push(node.path.clone()))
            })?
        };
        if points.is_empty() {
            return Err(file.error(0..1, "the file is empty: it has no vertices"));
        }
        if transform != Affine::IDENTITY {
            points.iter_mut().for_each(|point| {
                *point = curves::from_kurbo(transform * kurbo::Point::new(point.x, point.y))
            });
        }
        limits::check_range(points.iter().copied())
            .map_err(|cause| Error::in_file(&file.path, cause))?;
        let mut degrees = vec![0_u32; points.len()];
        segments.iter().flatten().for_each(|&end| degrees[end as usize] += 1);
        self.lone_points.extend(
            points.iter().zip(&degrees).filter(|(_, degree)| **degree == 0).map(|(point, _)| point),
        );
        // Segments have no direction, so only the even-odd rule can fill them.
        let closed = degrees.iter().all(|degree| degree % 2 == 0);
        let pieces = segments.iter().map(|&[a, b]| Piece {
            closed,
            ..Piece::straight(points[a as usize], points[b as usize])
        });
        self.add(Shape { even_odd: true, ..shape }, pieces.collect())
            .map_err(|cause| Error::in_file(&file.path, cause))
    }
}

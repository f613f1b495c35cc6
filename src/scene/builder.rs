//! Gathers the shapes of a scene's entries.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::flatten::{FINEST, TOLERANCE};
use super::summary::Summary;
use super::{Description, Piece, Shape, place};
use crate::drawing::Sheet;
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point, Segment};
use crate::input::limits;
use crate::input::text::TextFile;
use crate::optics::Emit;
use crate::optics::Material;

pub(super) struct Builder<'a> {
    pub description: &'a Description,
    /// The scene file; empty for a bare drawing.
    pub source: &'a TextFile,
    pub shapes: Vec<Shape>,
    pub pieces: Vec<Piece>,
    pub lone_points: Vec<Point>,
    pub low: Vec<Segment>,
    pub glazing: Vec<Glazing>,
    pub artwork: Vec<Sheet>,
    pub drawings: Vec<Summary>,
    pub page: Option<Bounds>,
    pub y_up: bool,
    pub pixel_width: Option<u32>,
    /// The least that any drawing asks for, so that a large one does not crush a small one.
    pub weld: Option<f64>,
    pub files: Vec<PathBuf>,
    pub warnings: Vec<String>,
    /// Taken so far in following formulas.
    pub curve_steps: usize,
}

/// The outlines that one rule marks as openings, and what is to span them.
pub(super) struct Glazing {
    pub shape: Shape,
    pub pieces: Vec<Piece>,
}

impl<'a> Builder<'a> {
    pub fn new(description: &'a Description, source: &'a TextFile) -> Self {
        Self {
            description,
            source,
            shapes: Vec::new(),
            pieces: Vec::new(),
            lone_points: Vec::new(),
            low: Vec::new(),
            glazing: Vec::new(),
            artwork: Vec::new(),
            drawings: Vec::new(),
            page: None,
            y_up: false,
            pixel_width: None,
            weld: None,
            files: Vec::new(),
            warnings: Vec::new(),
            curve_steps: 0,
        }
    }

    pub fn error_in(&self, place: &str, cause: impl Display) -> Error {
        place::error_in(self.source, place, cause)
    }

    pub fn tolerance(&self, size: f64) -> f64 {
        self.description
            .tolerance
            .map_or(TOLERANCE * size, |tolerance| tolerance.0.max(FINEST * size))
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
            painted: false,
            size: 0.0,
            entry: None,
            placement: kurbo::Affine::IDENTITY,
        }
    }

    pub fn material(&self, shape: &Shape) -> Option<&Material> {
        self.description.materials.get(shape.material.as_deref()?)
    }

    pub fn is_optical(&self, shape: &Shape) -> bool {
        shape.emit.is_some() || self.material(shape).is_some_and(Material::is_optical)
    }

    pub fn is_volume(&self, shape: &Shape) -> bool {
        self.material(shape).is_some_and(Material::is_volume)
    }

    /// A shape with no pieces is left out. The error has no place yet.
    pub fn add(&mut self, shape: Shape, pieces: Vec<Piece>) -> Result<()> {
        if pieces.is_empty() {
            return Ok(());
        }
        if self.pieces.len() + pieces.len() > limits::SEGMENTS {
            return Err(limits::too_many_segments());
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
                    "is on open lines, which do not bend light; close the outline, give a drawing's rule `join: true`, or use `Pane` for a window"
                }
                Material::Medium { .. } if is_open && !closed.contains(&Some(name)) => {
                    "is on open lines, which do nothing; close the outline, or give a drawing's rule `join: true`"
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
}

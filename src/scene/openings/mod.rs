//! Cuts doors and windows into the walls.
//!
//! A scene's `openings` are strips as they stand. `windows` and `fit` make strips of the shapes that
//! a rule marks, and `cut` takes each strip out.

mod cut;
mod fit;
mod store;
mod strip;
mod stroke;
mod windows;

use super::builder::{Builder, Glazing};
use super::review::thickness;
use super::{Piece, Shape};
use crate::error::Result;
use crate::geometry::Segment;
use crate::input::limits;
use crate::optics::Material;
use cut::Body;
use store::Store;
use strip::Strip;

struct Hole {
    strip: Strip,
    /// What spans it.
    pane: Option<Shape>,
    /// Its number among the scene's `openings`.
    written: Option<usize>,
}

/// What decides how a shape is cut.
#[derive(Clone, Copy)]
struct Build {
    body: Body,
    /// If its paint is dark, as a wall's is.
    thickness: f64,
    /// Neither shining nor shiny.
    is_plain: bool,
}

impl Builder<'_> {
    pub fn cut_openings(&mut self) -> Result<()> {
        let mut holes = self.windows();
        holes.extend(self.written_openings()?);
        if holes.is_empty() {
            return Ok(());
        }
        // Walls that lie on a strip's edge go too, however they were rounded.
        let weld = self.weld(self.weld.unwrap_or(0.0));
        for Hole { strip, .. } in &mut holes {
            let margin = weld.max(1e-5 * strip.length());
            *strip = strip.grown(margin, margin);
        }
        let mut builds = self.builds();
        let mut opened = vec![false; self.shapes.len() + holes.len()];
        let spare = holes.iter().map(|hole| hole.strip.bounds());
        let mut store = Store::new(std::mem::take(&mut self.pieces), spare);
        for (index, Hole { strip, pane, written }) in holes.into_iter().enumerate() {
            let body = |shape: u32| match builds[shape as usize] {
                // A floor is far wider than any wall, and must not be closed along the strip.
                Build { body: Body::Lines, thickness, .. }
                    if thickness <= 2.0 * strip.depth() && !opened[shape as usize] =>
                {
                    Body::Solid
                }
                Build { body, .. } => body,
            };
            let mut cut =
                cut::cut(&mut store, &strip, body, |shape| builds[shape as usize].is_plain);
            if let Some(number) = written.filter(|_| cut.shapes.is_empty()) {
                let cause = "this opening cuts no wall; move it, or raise its `depth`";
                self.warnings
                    .push(format!("{}: openings[{number}]: {cause}", self.source.path.display()));
            }
            cut.shapes.retain(|&shape| body(shape) == Body::Lines);
            cut.shapes.iter().for_each(|&shape| opened[shape as usize] = true);
            if let Some(pane) = pane {
                let shape = self.shapes.len() as u32;
                cut.closures.push(Piece { shape, ..Piece::straight(cut.span.a, cut.span.b) });
                builds.push(Build { body: Body::Lines, thickness: f64::INFINITY, is_plain: false });
                self.shapes.push(pane);
            }
            store.fill_spare(index, cut.closures);
        }
        // Added afresh, so that a shape with nothing left is gone.
        let shapes = std::mem::take(&mut self.shapes);
        for pieces in store.into_pieces().chunk_by(|a, b| a.shape == b.shape) {
            let shape = pieces[0].shape as usize;
            let piece = |&piece: &Piece| Piece { closed: piece.closed && !opened[shape], ..piece };
            self.add(shapes[shape].clone(), pieces.iter().map(piece).collect())
                .map_err(|cause| self.error_in("openings", &cause).with_kind(cause.kind()))?;
        }
        Ok(())
    }

    fn written_openings(&self) -> Result<Vec<Hole>> {
        let mut holes = Vec::new();
        for (index, opening) in self.description.openings.iter().enumerate() {
            let (place, line) =
                (format!("openings.{index}"), Segment::new(opening.from, opening.to));
            self.check_material(opening.material.as_deref(), &place)?;
            if line.length() == 0.0 {
                return Err(self.error_in(&place, "this opening has no length: `from` equals `to`"));
            }
            let strip = Strip::around(line, [line.a, line.b]).grown(0.0, opening.depth.0 / 2.0);
            limits::check_range(strip.corners().into_iter())
                .map_err(|cause| self.error_in(&place, &cause).with_kind(cause.kind()))?;
            let pane = (opening.material.as_deref())
                .map(|name| Shape { size: line.length(), ..self.shape(Some(name), None) });
            holes.push(Hole { strip, pane, written: Some(index) });
        }
        Ok(holes)
    }

    fn windows(&mut self) -> Vec<Hole> {
        if self.glazing.is_empty() {
            return Vec::new();
        }
        let store = Store::new(self.pieces.clone(), std::iter::empty());
        let mut holes = Vec::new();
        for Glazing { shape, pieces } in std::mem::take(&mut self.glazing) {
            let pane = (shape.material.is_some() || shape.emit.is_some()).then_some(&shape);
            let strips = windows::windows(&pieces, &fit::Walls(&store), shape.size);
            // The longest is cut last, so that it prevails where they overlap.
            let hole = |strip| Hole { strip, pane: pane.cloned(), written: None };
            holes.extend(strips.into_iter().rev().map(hole));
        }
        holes
    }

    fn builds(&self) -> Vec<Build> {
        let build = |pieces: &[Piece]| {
            let shape = &self.shapes[pieces[0].shape as usize];
            let is_closed = pieces.iter().any(|piece| piece.closed);
            let body = match self.material(shape) {
                Some(Material::Medium { .. }) => Body::Fog,
                _ if is_closed && self.is_volume(shape) => Body::Glass,
                _ => Body::Lines,
            };
            let is_wall = is_closed && shape.painted && shape.is_dark();
            let thickness = if is_wall { thickness(pieces) } else { f64::INFINITY };
            Build { body, thickness, is_plain: !self.is_optical(shape) }
        };
        self.pieces.chunk_by(|a, b| a.shape == b.shape).map(build).collect()
    }
}

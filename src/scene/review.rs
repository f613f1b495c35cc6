//! Geometry that will not do what it seems to.

use super::builder::Builder;
use super::flatten::{COARSE_TURN, FINEST};
use super::piece::crossing;
use super::{Piece, Scene};
use crate::geometry::{Bounds, Point};
use crate::optics::Material;

impl Builder<'_> {
    /// Warns of a tolerance that cannot be kept, and of optical parts that it or the weld ruins.
    pub fn review_fineness(&mut self, weld: f64) {
        let path = self.source.path.display();
        let asked = self.description.tolerance.map_or(f64::INFINITY, |tolerance| tolerance.0);
        let mut least: f64 = 0.0;
        let mut ruined = [("tolerance", Vec::new()), ("weld", Vec::new())];
        for pieces in self.pieces.chunk_by(|a, b| a.shape == b.shape) {
            let shape = &self.shapes[pieces[0].shape as usize];
            if pieces.iter().any(|piece| piece.normals.is_some()) {
                least = least.max(FINEST * shape.size);
            }
            let material = shape
                .material
                .as_deref()
                .filter(|&name| self.description.materials[name].is_optical());
            let Some(material) = material else { continue };
            let is_mostly = |spoilt: &dyn Fn(&Piece) -> bool| {
                length(pieces.iter().filter(|piece| spoilt(piece))) > length(pieces) / 2.0
            };
            let turns_within_weld = |piece: &Piece| {
                piece.normals.is_some_and(|[start, end]| {
                    (end - start).length() * weld > COARSE_TURN * piece.segment.length()
                })
            };
            let bounds =
                Bounds::around(pieces.iter().flat_map(|piece| [piece.segment.a, piece.segment.b]));
            let is_volume = self.is_volume(shape) && pieces.iter().all(|piece| piece.closed);
            if is_mostly(&turns_within_weld)
                || bounds.longer_side() < 2.0 * weld
                || is_volume && (f64::MIN_POSITIVE..weld).contains(&thickness(pieces))
            {
                ruined[1].1.push((material, bounds.center()));
            } else if is_mostly(&|piece| piece.coarse) {
                ruined[0].1.push((material, bounds.center()));
            }
        }
        if asked < least {
            self.warnings.push(format!("{path}: `tolerance` is finer than walls can be, so {least:.1e} is used; raise it, since so many segments are slow"));
        }
        for (setting, parts) in ruined {
            let Some(&(material, Point { x, y })) = parts.first() else { continue };
            let others = if parts.len() > 1 {
                format!(" and {} more", parts.len() - 1)
            } else {
                String::new()
            };
            let [x, y] = [x, y].map(|value| (value * 1e6).round() / 1e6 + 0.0);
            self.warnings.push(format!("{path}: `{setting}` is too coarse for the `{material}` shape at {x},{y}{others}; set a smaller one"));
        }
    }
}

impl Scene {
    /// Whether a point is inside the shape whose pieces these are.
    pub(crate) fn fills(&self, pieces: &[Piece], point: Point) -> bool {
        let turns = winding(pieces, point);
        if self.shapes[pieces[0].shape as usize].even_odd { turns % 2 != 0 } else { turns != 0 }
    }

    /// Whether `point` is inside something that is plainly solid: opaque, painted dark, slender
    /// beside the scene, and with nothing drawn in it. A room's floor is rarely all of these.
    pub(crate) fn is_in_a_solid(&self, point: Point) -> bool {
        let shape_of = |pieces: &[Piece]| &self.shapes[pieces[0].shape as usize];
        let covers = |pieces: &[Piece], point| self.fills(pieces, point);
        let shapes = || self.pieces.chunk_by(|a, b| a.shape == b.shape);
        let Some(pieces) =
            shapes().rfind(|pieces| shape_of(pieces).painted && covers(pieces, point))
        else {
            return false;
        };
        let shape = shape_of(pieces);
        let material = shape.material.as_deref().map(|name| &self.description.materials[name]);
        let is_opaque = matches!(
            material,
            None | Some(Material::Diffuse(_) | Material::Mirror(_) | Material::Conductor(_))
        );

        let is_on_edge =
            |point| pieces.iter().any(|piece| piece.holds(point, self.walls.repairs.weld));
        let furnishes = |other: &[Piece]| {
            let point = other[0].segment.at(0.5);
            other[0].shape > pieces[0].shape && covers(pieces, point) && !is_on_edge(point)
        };
        is_opaque
            && shape.is_dark()
            && thickness(pieces) < 0.1 * self.walls.bounds().longer_side()
            && !is_on_edge(point)
            && !shapes().any(furnishes)
    }
}

fn length<'a>(pieces: impl IntoIterator<Item = &'a Piece>) -> f64 {
    pieces.into_iter().map(|piece| piece.segment.length()).sum()
}

/// Twice the area over the perimeter: the width of a strip, or the radius of a disc. Loops that
/// wind opposite ways count against each other, as a hole does.
pub(super) fn thickness(pieces: &[Piece]) -> f64 {
    let origin = pieces[0].segment.a;
    let swept = pieces.iter().map(|piece| (piece.segment.a - origin).cross(piece.segment.vector()));
    swept.sum::<f64>().abs() / length(pieces)
}

fn winding(pieces: &[Piece], point: Point) -> i32 {
    let closed = pieces.iter().filter(|piece| piece.closed);
    closed.map(|piece| crossing(piece.segment, point, 0)).sum()
}

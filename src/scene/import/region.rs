//! Unions and clipping of filled outlines, keeping the curves' normals.
//!
//! The outlines are noded together by [`repair`]. Each wall then has one winding number on each
//! side, which decides whether it stays.

use crate::error::Result;
use crate::geometry::{Bounds, Point, Segment, Walls, repair};
use crate::scene::Piece;
use crate::scene::box_tree::{BoxTree, overlap};
use crate::scene::piece::crossing;

/// An area, as a clean boundary with the inside on its left.
pub(super) struct Region {
    pub boundary: Vec<Piece>,
    tree: BoxTree,
}

impl Region {
    /// What the closed `pieces` fill.
    pub fn filled(pieces: &[Piece], even_odd: bool, weld: f64) -> Result<Self> {
        let noded = Noded::new(pieces, weld)?;
        let inside = |winding: i32| if even_odd { winding % 2 != 0 } else { winding != 0 };
        let mut boundary = Vec::new();
        for wall in 0..noded.walls.len() {
            let [left, right] = noded.windings(wall, |index| pieces[index].closed).map(inside);
            let piece = noded.piece(wall, noded.walls.sources(wall)[0].segment as usize);
            boundary.extend((left != right).then(|| if left { piece } else { piece.reversed() }));
        }
        boundary.iter_mut().for_each(|piece| piece.closed = true);
        Ok(Self {
            tree: BoxTree::new(boundary.iter().map(|piece| piece.segment.bounds())),
            boundary,
        })
    }

    /// What is inside of `pieces`. A `solid` shape is closed again along the region's boundary.
    pub fn clip(&self, mut pieces: Vec<Piece>, solid: bool, weld: f64) -> Result<Vec<Piece>> {
        let extent =
            Bounds::around(pieces.iter().flat_map(|piece| [piece.segment.a, piece.segment.b]));
        let own = pieces.len();
        let reach = extent.grown(8.0 * weld);
        self.tree.visit(reach, &mut |index| pieces.push(self.boundary[index]));
        let distant_winding = |from: Point, axis| {
            let mut winding = 0;
            self.tree.visit(ray_bounds(from, axis), &mut |index| {
                let segment = self.boundary[index].segment;
                if !overlap(segment.bounds(), reach) {
                    winding += crossing(segment, from, axis);
                }
            });
            winding
        };
        if pieces.len() == own {
            pieces.truncate(if own > 0 && distant_winding(extent.center(), 0) != 0 {
                own
            } else {
                0
            });
            return Ok(pieces);
        }

        let noded = Noded::new(&pieces, weld)?;
        let (mut kept, mut cut) = (Vec::new(), false);
        for wall in 0..noded.walls.len() {
            let segment = noded.walls.segment(wall);
            if !reach.contains(segment.at(0.5)) {
                continue;
            }
            let distant = distant_winding(segment.at(0.5), ray_axis(segment));
            let inside =
                noded.windings(wall, |index| index >= own).map(|winding| winding + distant != 0);
            // Sources come in input order, so the shape's own are first.
            let first = noded.walls.sources(wall)[0].segment as usize;
            let piece = noded.piece(wall, first);
            let mut copies = 0;
            if solid {
                let [left, right] =
                    noded.windings(wall, |index| index < own && pieces[index].closed);
                copies = left * i32::from(inside[0]) - right * i32::from(inside[1]);
                let piece =
                    Piece { closed: true, ..if copies > 0 { piece } else { piece.reversed() } };
                kept.extend(std::iter::repeat_n(piece, copies.unsigned_abs() as usize));
            }
            if first < own
                && copies == 0
                && (inside == [true; 2] || inside.contains(&true) && !(solid && piece.closed))
            {
                kept.push(Piece { closed: false, ..piece });
            }
            cut |= first < own && inside == [false; 2];
        }
        if !cut && !solid {
            pieces.truncate(own);
            return Ok(pieces);
        }
        Ok(kept)
    }
}

struct Noded<'a> {
    pieces: &'a [Piece],
    walls: Walls,
    tree: BoxTree,
}

impl<'a> Noded<'a> {
    fn new(pieces: &'a [Piece], weld: f64) -> Result<Self> {
        let segments: Vec<_> = pieces.iter().map(|piece| piece.segment).collect();
        let walls = repair(&segments, &[], weld)?;
        let tree = BoxTree::new((0..walls.len()).map(|wall| walls.segment(wall).bounds()));
        Ok(Self { pieces, walls, tree })
    }

    /// The winding numbers of the `counted` pieces, left and right of a wall.
    fn windings(&self, wall: usize, counted: impl Fn(usize) -> bool) -> [i32; 2] {
        let weight = |wall| {
            let sources =
                self.walls.sources(wall).iter().filter(|source| counted(source.segment as usize));
            sources.map(|source| if source.reversed { -1 } else { 1 }).sum::<i32>()
        };
        let segment = self.walls.segment(wall);
        let (from, axis) = (segment.at(0.5), ray_axis(segment));
        let mut ahead = 0;
        self.tree.visit(ray_bounds(from, axis), &mut |other| {
            if other != wall {
                ahead += weight(other) * crossing(self.walls.segment(other), from, axis);
            }
        });
        let ahead_is_left = segment.vector().left().on_axis(axis) > 0.0;
        if ahead_is_left { [ahead, ahead - weight(wall)] } else { [ahead + weight(wall), ahead] }
    }

    /// A wall, with the normals of one of the pieces along it.
    fn piece(&self, wall: usize, source: usize) -> Piece {
        let (segment, piece) = (self.walls.segment(wall), self.pieces[source]);
        let piece = if piece.segment.vector().dot(segment.vector()) < 0.0 {
            piece.reversed()
        } else {
            piece
        };
        let normals = piece.normals.map(|[start, end]| {
            let shares = [segment.a, segment.b].map(|point| piece.segment.share_nearest(point));
            shares.map(|share| (start * (1.0 - share) + end * share).normalized())
        });
        Piece { segment, normals, ..piece }
    }
}

/// The axis along which a ray leaves `segment` most steeply.
fn ray_axis(segment: Segment) -> usize {
    usize::from(segment.vector().x.abs() > segment.vector().y.abs())
}

fn ray_bounds(from: Point, axis: usize) -> Bounds {
    Bounds {
        min: from,
        max: [Point::new(f64::INFINITY, from.y), Point::new(from.x, f64::INFINITY)][axis],
    }
}

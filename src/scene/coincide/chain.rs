//! A smooth run of curved pieces, and the points that it will pass through.

use std::ops::Range;

use crate::geometry::Point;
use crate::scene::Piece;

/// A point, and how far along the chain as drawn it stands.
pub(super) type Stop = (f64, Point);

pub(super) struct Chain<'a> {
    /// Among the scene's pieces.
    pub range: Range<usize>,
    pub pieces: &'a [Piece],
    /// How far along each piece starts, and the last one ends.
    pub marks: Vec<f64>,
    /// The marks at which Bézier curves start or end.
    nodes: Vec<f64>,
    pub route: Vec<Stop>,
    /// It leads or follows another.
    pub shared: bool,
}

impl<'a> Chain<'a> {
    pub fn all(pieces: &'a [Piece]) -> Vec<Self> {
        let goes_on = |a: &Piece, b: &Piece| {
            a.normals.zip(b.normals).is_some_and(|([_, end], [start, _])| end.dot(start) > 0.99)
                && (a.shape, a.closed, a.segment.b) == (b.shape, b.closed, b.segment.a)
        };
        let (mut chains, mut start) = (Vec::new(), 0);
        for run in pieces.chunk_by(goes_on) {
            chains.extend(run[0].normals.map(|_| Self::new(start, run)));
            start += run.len();
        }
        chains
    }

    fn new(start: usize, pieces: &'a [Piece]) -> Self {
        let (mut route, mut nodes, mut length) = (vec![(0.0, pieces[0].segment.a)], vec![0.0], 0.0);
        for piece in pieces {
            nodes.extend((piece.node && length > 0.0).then_some(length));
            length += piece.segment.length();
            route.push((length, piece.segment.b));
        }
        nodes.push(length);
        let marks = route.iter().map(|stop| stop.0).collect();
        Self { range: start..start + pieces.len(), pieces, marks, nodes, route, shared: false }
    }

    /// How far along the chain a `share` of a piece is.
    pub fn mark(&self, piece: usize, share: f64) -> f64 {
        self.marks[piece] + share * (self.marks[piece + 1] - self.marks[piece])
    }

    /// How many nodes are between two marks, or within `reach` of them.
    pub fn nodes_within(&self, [a, b]: [f64; 2], reach: f64) -> usize {
        let before = |mark: f64| self.nodes.partition_point(|&node| node < mark);
        before(a.max(b) + reach) - before(a.min(b) - reach)
    }

    /// The nearer end of the chain, if it is within `reach` of `mark`.
    pub fn snapped(&self, mark: f64, reach: f64) -> f64 {
        let length = self.marks[self.pieces.len()];
        let end = if mark < length / 2.0 { 0.0 } else { length };
        if (mark - end).abs() <= reach { end } else { mark }
    }

    /// The stops that are strictly between two marks.
    pub fn between(&self, low: f64, high: f64) -> Range<usize> {
        let start = self.route.partition_point(|stop| stop.0 <= low);
        start..self.route.partition_point(|stop| stop.0 < high).max(start)
    }

    pub fn point_at(&self, mark: f64) -> Point {
        let next = self.route.partition_point(|stop| stop.0 <= mark).max(1);
        let (from, start) = self.route[next - 1];
        self.route
            .get(next)
            .map_or(start, |&(to, end)| start + (end - start) * ((mark - from) / (to - from)))
    }

    /// Pieces along the route, with the normals of the curve as it was drawn.
    pub fn rerouted(&self) -> impl Iterator<Item = Piece> {
        let drawn = |mark: f64| {
            let index =
                self.marks.partition_point(|&start| start <= mark).clamp(1, self.pieces.len()) - 1;
            let piece = self.pieces[index];
            let share = (mark - self.marks[index]) / piece.segment.length();
            (piece, piece.normal_at(if share > 0.0 { share.min(1.0) } else { 0.0 }))
        };
        self.route.windows(2).filter(|pair| pair[0].1 != pair[1].1).map(move |pair| {
            let [(mut piece, start), (_, end)] = [pair[0].0, pair[1].0].map(drawn);
            (piece.segment.a, piece.segment.b) = (pair[0].1, pair[1].1);
            Piece { normals: Some([start, end]), ..piece }
        })
    }
}

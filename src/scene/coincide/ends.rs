//! Lines that end on a curve.

use crate::geometry::{Bounds, Point};
use crate::scene::Piece;
use crate::scene::box_tree::Scattered;

/// Carries each open end that is on a true curve, but short of its pieces, on to them. Light would
/// slip through the gap. Of the two shapes, one must be `optical`: the gap is within the tolerance,
/// which is all that diffuse walls promise.
pub(super) fn meet_curves(pieces: &mut Vec<Piece>, optical: &[bool], weld: f64) {
    let is_joined = |a: &Piece, b: &Piece| a.shape == b.shape && a.segment.b == b.segment.a;
    let mut ends = Vec::new();
    for (index, piece) in pieces.iter().enumerate().filter(|(_, piece)| !piece.closed) {
        let (a, b) = (piece.segment.a, piece.segment.b);
        if index == 0 || !is_joined(&pieces[index - 1], piece) {
            ends.push((a, b, index));
        }
        if pieces.get(index + 1).is_none_or(|next| !is_joined(piece, next)) {
            ends.push((b, a, index));
        }
    }
    let tree = Scattered::new(
        ends.iter().enumerate().map(|(number, end)| (Bounds::around([end.0]), number)).collect(),
    );
    // For each end: how far the nearest piece that holds it is, and where to go if it is cut off.
    let mut nearest: Vec<(f64, Option<Point>)> = vec![(f64::INFINITY, None); ends.len()];
    for (index, piece) in pieces.iter().enumerate().filter(|(_, piece)| piece.normals.is_some()) {
        tree.visit(piece.segment.bounds().grown(1.1 * piece.bulge() + weld), |number| {
            let (end, from, own) = ends[number];
            let foot = piece.segment.at(piece.segment.share_nearest(end));
            let gap = (end - foot).length();
            if index != own && gap < nearest[number].0 && piece.holds(end, weld) {
                let matters = optical[piece.shape as usize] || optical[pieces[own].shape as usize];
                let is_short = matters && gap > weld && (from - foot).dot(end - foot) > 0.0;
                nearest[number] = (gap, is_short.then_some(foot));
            }
        });
    }
    let links = ends.iter().zip(nearest).filter_map(|(&(end, _, own), (_, foot))| {
        Some(Piece { shape: pieces[own].shape, ..Piece::straight(end, foot?) })
    });
    let links: Vec<_> = links.collect();
    if !links.is_empty() {
        pieces.extend(links);
        pieces.sort_by_key(|piece| piece.shape);
    }
}

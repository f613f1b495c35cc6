//! Joins separate strokes whose ends meet into loops.

use crate::geometry::{Bounds, Point};
use crate::scene::Piece;
use crate::scene::box_tree::Scattered;

/// The open `pieces`, with those that form loops turned one way round and closed. Ends meet if they
/// are within `reach`.
pub(super) fn join(pieces: &[Piece], reach: f64) -> Vec<Piece> {
    let strokes: Vec<_> = pieces.chunk_by(|a, b| a.segment.b == b.segment.a).collect();
    // Stroke `n` has the ends `2n` and `2n + 1`.
    let ends: Vec<Point> =
        strokes.iter().flat_map(|run| [run[0].segment.a, run[run.len() - 1].segment.b]).collect();
    let tree = Scattered::new(ends.iter().map(|&end| Bounds::around([end])).zip(0..).collect());
    // The ends that meet are listed under the first of them, their hub.
    let (mut hubs, mut unused) = (vec![usize::MAX; ends.len()], vec![Vec::new(); ends.len()]);
    for hub in 0..ends.len() {
        if hubs[hub] == usize::MAX {
            tree.visit(Bounds::around([ends[hub]]).grown(reach), |end: usize| {
                if hubs[end] == usize::MAX {
                    hubs[end] = hub;
                    unused[hub].push(end);
                }
            });
        }
    }

    let (mut joined, mut taken) = (Vec::new(), vec![false; strokes.len()]);
    // The ends by which a walk has entered its strokes, and how far it had come at each hub.
    let (mut walk, mut depths) = (Vec::<usize>::new(), vec![None; ends.len()]);
    for mut hub in 0..ends.len() {
        loop {
            if let Some(depth) = depths[hub] {
                for end in walk.drain(depth..) {
                    depths[hubs[end]] = None;
                    let mut run = strokes[end / 2].to_vec();
                    if end % 2 == 1 {
                        run = run.into_iter().rev().map(Piece::reversed).collect();
                    }
                    let last = run.len() - 1;
                    (run[0].segment.a, run[last].segment.b) =
                        (ends[hubs[end]], ends[hubs[end ^ 1]]);
                    joined.extend(run.into_iter().map(|piece| Piece { closed: true, ..piece }));
                }
            }
            if let Some(end) = std::iter::from_fn(|| unused[hub].pop()).find(|end| !taken[end / 2])
            {
                (taken[end / 2], depths[hub]) = (true, Some(walk.len()));
                walk.push(end);
                hub = hubs[end ^ 1];
            } else if let Some(dead_end) = walk.pop() {
                joined.extend(strokes[dead_end / 2]);
                hub = hubs[dead_end];
                depths[hub] = None;
            } else {
                break;
            }
        }
    }
    joined
}

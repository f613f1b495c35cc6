//! Gathers the lines that stand for windows into one strip for each window.

use super::fit::Walls;
use super::strip::Strip;
use crate::geometry::{Bounds, Point, Segment};
use crate::scene::Piece;
use crate::scene::box_tree::Scattered;

/// The cosine of the most that one part may turn: 30°.
const STRAIGHT: f64 = 0.866;

/// The parts that no window has taken yet.
struct Parts {
    /// Longest first.
    strips: Vec<Option<Strip>>,
    tree: Scattered<usize>,
}

/// `size` is the longer side of the drawing.
pub(super) fn windows(pieces: &[Piece], walls: &Walls, size: f64) -> Vec<Strip> {
    let mut parts = Parts::new(pieces, size);
    let mut windows = Vec::new();
    for index in 0..parts.strips.len() {
        let Some(seed) = parts.strips[index].take() else { continue };
        // Only lines close together are surely of one window. The wall tells about the others.
        let close = (0.12 * seed.length()).min(0.02 * size);
        let drawn = walls.aligned(parts.gather(seed, close));
        let through = walls.through(drawn, size);
        let Bounds { min, max } = parts.gather(through, 0.5 * through.depth()).extent;
        let across = through.extent;
        let extent =
            Bounds { min: Point { x: min.x, ..across.min }, max: Point { x: max.x, ..across.max } };
        windows.push(walls.reaching(through.with(extent)));
    }
    windows
}

impl Parts {
    fn new(pieces: &[Piece], size: f64) -> Self {
        let mut strips = Vec::new();
        for run in pieces.chunk_by(|a, b| a.shape == b.shape && a.segment.b == b.segment.a) {
            match block(run).filter(|block| block.depth() < 0.15 * size) {
                Some(block) => strips.push(block),
                None => strips.extend(stretches(run)),
            }
        }
        strips.retain(|strip| strip.axis.is_finite());
        strips.sort_by(|a, b| b.length().total_cmp(&a.length()));
        let tree = Scattered::new(strips.iter().map(Strip::bounds).zip(0..).collect());
        Self { strips: strips.into_iter().map(Some).collect(), tree }
    }

    /// Adds to `window` the parts that follow on from it, and lie within `margin` of its sides.
    fn gather(&mut self, mut window: Strip, margin: f64) -> Strip {
        let (band, gap) = (window.extent.grown(margin), 0.02 * window.length());
        loop {
            let mut found = Vec::new();
            self.tree.visit(window.grown(window.length(), margin).bounds(), |index: usize| {
                let Some(part) = self.strips[index] else { return };
                let extent = Bounds::around(part.corners().map(|corner| window.local(corner)));
                if band.min.y <= extent.min.y && extent.max.y <= band.max.y {
                    found.push((index, extent));
                }
            });
            let apart = |a: Bounds, b: Bounds| (a.min.x - b.max.x).max(b.min.x - a.max.x);
            let before = window.extent;
            found.sort_by(|a, b| apart(a.1, before).total_cmp(&apart(b.1, before)));
            for (index, extent) in found {
                if apart(extent, window.extent) <= gap {
                    (self.strips[index], window.extent) = (None, window.extent.union(extent));
                }
            }
            if window.extent == before {
                return window;
            }
        }
    }
}

/// The box of a loop that nearly fills it.
fn block(run: &[Piece]) -> Option<Strip> {
    let lines = || run.iter().map(|piece| piece.segment);
    let longest = lines().max_by(|a, b| a.length().total_cmp(&b.length()))?;
    let strip = Strip::around(longest, lines().map(|line| line.a));
    let area = lines().map(|line| (line.a - longest.a).cross(line.vector())).sum::<f64>() / 2.0;
    let is_loop = run[0].segment.a == run[run.len() - 1].segment.b;
    (is_loop && area.abs() > 0.6 * strip.length() * strip.depth())
        .then(|| if strip.depth() > strip.length() { strip.turned() } else { strip })
}

/// A line cut at its corners, and wherever it has curved too far for one pane.
fn stretches(mut run: &[Piece]) -> impl Iterator<Item = Strip> {
    std::iter::from_fn(move || {
        let heading = run.first()?.segment.vector().normalized();
        let follows = |piece: &&Piece| piece.segment.vector().normalized().dot(heading) > STRAIGHT;
        let stretch;
        (stretch, run) = run.split_at(1 + run[1..].iter().take_while(follows).count());
        let chord = Segment::new(stretch[0].segment.a, stretch[stretch.len() - 1].segment.b);
        Some(Strip::around(chord, stretch.iter().map(|piece| piece.segment.a).chain([chord.b])))
    })
}

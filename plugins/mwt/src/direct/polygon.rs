//! The lightest triangulation of a small polygon, by dynamic programming.

use kurbo::Point;

use crate::shape::{Gauge, UNFIT};

/// The best way to triangulate what a chord cuts off.
#[derive(Clone, Copy, Default)]
struct Chord {
    /// With the chord's own length.
    cost: f64,
    flaws: u32,
    apex: u32,
}

#[derive(Default)]
pub(super) struct Polygon {
    /// For corners `i < j`, at `i * count + j`.
    chords: Vec<Chord>,
    count: usize,
}

impl Polygon {
    /// The length of the best diagonals and the number of angles over 179° that they make, each of
    /// which is charged `penalty`. `None` if there is no way.
    ///
    /// Upright triangles that close a simple polygon must tile it, so diagonals need no test.
    pub fn solve(&mut self, corners: &[Point], gauge: Gauge, penalty: f64) -> Option<(f64, i64)> {
        let count = corners.len();
        self.count = count;
        self.chords.clear();
        self.chords.resize(count * count, Chord::default());
        for span in 2..count {
            for (i, j) in (span..count).map(|j| (j - span, j)) {
                let mut best = Chord { cost: f64::INFINITY, flaws: 0, apex: 0 };
                for k in i + 1..j {
                    let (left, right) = (self.chords[i * count + k], self.chords[k * count + j]);
                    if left.cost + right.cost >= best.cost {
                        continue;
                    }
                    let made = gauge.flaws(corners[i], corners[k], corners[j]);
                    let cost = left.cost + right.cost + if made > 0 { penalty } else { 0.0 };
                    if made != UNFIT && cost < best.cost {
                        best = Chord {
                            cost,
                            flaws: made as u32 + left.flaws + right.flaws,
                            apex: k as u32,
                        };
                    }
                }
                if span < count - 1 {
                    best.cost += corners[i].distance(corners[j]);
                }
                self.chords[i * count + j] = best;
            }
        }
        let Chord { cost, flaws, .. } = self.chords[count - 1];
        cost.is_finite().then(|| (cost - penalty * f64::from(flaws), flaws.into()))
    }

    /// The corner over the chord from `i` to `j` in the last solution.
    pub fn apex(&self, i: usize, j: usize) -> usize {
        self.chords[i * self.count + j].apex as usize
    }
}

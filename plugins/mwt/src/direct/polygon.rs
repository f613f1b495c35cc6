//! The lightest triangulation of a small polygon, by dynamic programming.

use kurbo::Point;

use crate::shape::{Shape, UNFIT};

/// The most corners that a polygon may have.
pub(super) const MAX_CORNERS: usize = 16;

type Table<T> = [[T; MAX_CORNERS]; MAX_CORNERS];

#[derive(Default)]
pub(super) struct Polygon {
    /// For corners `i < j`: the cost of the chord between them and of all that it cuts off.
    costs: Table<f64>,
    flaws: Table<u8>,
    apexes: Table<u8>,
}

impl Polygon {
    /// The length of the best diagonals and the number of angles over 179° that they make, each of
    /// which is charged `penalty`. `None` if there is no way.
    ///
    /// Upright triangles that close a simple polygon must tile it, so diagonals need no test.
    pub fn solve(
        &mut self,
        corners: &[Point],
        min_height: f64,
        penalty: f64,
    ) -> Option<(f64, i64)> {
        let last = corners.len() - 1;
        for span in 2..=last {
            for (i, j) in (span..=last).map(|j| (j - span, j)) {
                let (mut best, mut flaws, mut apex) = (f64::INFINITY, 0, 0);
                for k in i + 1..j {
                    let below = self.costs[i][k] + self.costs[k][j];
                    if below >= best {
                        continue;
                    }
                    let made = Shape::of(corners[i], corners[k], corners[j]).flaws(min_height);
                    let cost = below + if made > 0 { penalty } else { 0.0 };
                    if made != UNFIT && cost < best {
                        (best, apex) = (cost, k as u8);
                        flaws = made as u8 + self.flaws[i][k] + self.flaws[k][j];
                    }
                }
                let chord = if span == last { 0.0 } else { corners[i].distance(corners[j]) };
                (self.costs[i][j], self.flaws[i][j], self.apexes[i][j]) =
                    (best + chord, flaws, apex);
            }
        }
        let (cost, flaws) = (self.costs[0][last], self.flaws[0][last]);
        cost.is_finite().then(|| (cost - penalty * f64::from(flaws), flaws.into()))
    }

    /// The corner over the chord from `i` to `j` in the last solution.
    pub fn apex(&self, i: usize, j: usize) -> usize {
        self.apexes[i][j].into()
    }
}

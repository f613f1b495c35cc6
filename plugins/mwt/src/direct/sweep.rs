//! Annealing one patch: where to make a move, and which.

use rand::RngExt;

use super::P;
use super::editor::{Editor, Terms};
use crate::budget::Budget;
use crate::triangulation::{Triangulation, sides};

/// The mean length of a triangle's open edges: all that moves there can win or lose.
fn scale(mesh: &Triangulation, triangle: u32) -> f64 {
    let (mut sum, mut count) = (0.0, 0.0);
    for edge in sides(triangle) {
        let share = if mesh.edge(edge).is_wall() { P.wall_share } else { 1.0 };
        sum += share * mesh.length(edge);
        count += share;
    }
    sum / count
}

/// The share of the work that a triangle deserves. Gains grow with its size, but more work on it
/// brings ever less.
pub(super) fn appeal(mesh: &Triangulation, triangle: u32) -> f64 {
    scale(mesh, triangle).powf(P.alpha)
}

pub static STATS: [[std::sync::atomic::AtomicU64; 4]; 8] =
    [const { [const { std::sync::atomic::AtomicU64::new(0) }; 4] }; 8];

impl Editor<'_> {
    /// Makes one random move at a triangle, and returns the weight that it added if it was kept.
    pub fn random_move(&mut self, triangle: u32, temperature: f64, steiner: bool) -> Option<f64> {
        let scale = scale(self.mesh, triangle);
        let limit = -temperature * scale * (1.0 - self.uniform()).ln();
        let terms =
            Terms { limit, scale, tolerance: scale * (P.tolerance + P.tol_t * temperature) };
        let edge = 3 * triangle + self.random.random_range(0..3);
        let half = self.mesh.edge(edge);
        let movable = self.mesh.vertex(half.origin).is_movable();
        let odds = [
            if half.is_open() { P.w_flip } else { 0.0 },
            if steiner { P.w_insert } else { 0.0 },
            if steiner && half.is_wall() { P.w_split } else { 0.0 },
            if movable { P.w_remove } else { 0.0 },
            if movable { P.w_shift } else { 0.0 },
            if movable { P.w_replace } else { 0.0 },
            P.w_retile,
        ];
        let mut pick = self.uniform() * odds.iter().sum::<f64>();
        let kind = odds
            .iter()
            .position(|odd| {
                pick -= odd;
                pick < 0.0
            })
            .unwrap_or(6);
        let before = self.work;
        let result = self.attempt(terms, |editor| match kind {
            0 => editor.force_flip(edge),
            1 => editor.insert_inside(edge),
            2 => editor.split_wall(edge),
            3 => editor.remove(half.origin, P.hope_remove),
            4 => editor.shift(half.origin),
            5 => editor.replace(half.origin),
            _ => editor.retile(edge, P.retile as usize),
        });
        if P.stats > 0.0 {
            use std::sync::atomic::Ordering::Relaxed;
            STATS[kind][0].fetch_add(1, Relaxed);
            STATS[kind][1].fetch_add(self.work - before, Relaxed);
            if let Some(c) = result {
                STATS[kind][2].fetch_add(1, Relaxed);
                STATS[kind][3].fetch_add((-c.min(0.0) * 1e6) as u64, Relaxed);
            }
        }
        result
    }

    /// Makes moves until `work` is done. `temperature` takes the share of it that is.
    pub fn anneal(
        &mut self,
        work: f64,
        temperature: impl Fn(f64) -> f64,
        steiner: bool,
        budget: &Budget,
    ) {
        let mut picks = Vec::new();
        while (self.work as f64) < work && !budget.expired() {
            self.deal(&mut picks);
            for batch in picks.chunks(64) {
                if self.work as f64 >= work || budget.expired() {
                    return;
                }
                let temperature = temperature(self.work as f64 / work);
                for &triangle in batch {
                    if self.mesh.holds(triangle) {
                        self.random_move(triangle, temperature, steiner);
                    }
                }
            }
        }
    }

    /// Lists triangles in random order, each about as often as it deserves.
    fn deal(&mut self, picks: &mut Vec<u32>) {
        use rand::seq::SliceRandom;
        let appeals: Vec<_> = self.mesh.triangles().map(|t| (t, appeal(self.mesh, t))).collect();
        let total: f64 = appeals.iter().map(|pair| pair.1).sum();
        let rate = P.deal * appeals.len() as f64 / total;
        self.work += 4 * appeals.len() as u64;
        let mut due = self.uniform();
        picks.clear();
        for (triangle, appeal) in appeals {
            due += appeal * rate;
            picks.extend(std::iter::repeat_n(triangle, due as usize));
            due = due.fract();
        }
        picks.shuffle(&mut self.random);
    }

    /// Takes every plain gain, in small triangles too: flips, steps and removals.
    pub fn tidy(&mut self) {
        for vertex in 0..self.mesh.vertices.len() as u32 {
            if self.mesh.vertex(vertex).is_movable() {
                let scale = scale(self.mesh, self.mesh.vertex(vertex).edge / 3);
                let terms = Terms { limit: 0.0, scale, tolerance: 1e-5 * scale };
                if self.attempt(terms, |editor| editor.remove(vertex, 0.0)).is_none() {
                    self.attempt(terms, |editor| {
                        editor.loosen(vertex);
                        editor.terms.limit = 1e-12 * scale;
                        true
                    });
                }
            }
        }
        for triangle in 0..self.mesh.slots() {
            if self.mesh.holds(triangle) {
                let scale = scale(self.mesh, triangle);
                self.attempt(Terms { limit: 0.0, scale, tolerance: 1e-5 * scale }, |editor| {
                    editor.suspects.extend(sides(triangle));
                    true
                });
            }
        }
    }
}

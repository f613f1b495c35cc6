//! Annealing one patch: where to make a move, and which.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::editor::{Editor, Terms};
use crate::budget::Budget;
use crate::triangulation::{Triangulation, sides};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Move {
    Flip,
    Insert,
    SplitWall,
    Remove,
    Shift,
    Replace,
    Retile,
}

/// A triangle's mean edge length, in which walls count for little since no move changes them.
fn scale(mesh: &Triangulation, triangle: u32) -> f64 {
    let (mut sum, mut count) = (0.0, 0.0);
    for edge in sides(triangle) {
        let share = if mesh.edge(edge).is_wall() { 0.3 } else { 1.0 };
        sum += share * mesh.length(edge);
        count += share;
    }
    sum / count
}

/// How much of the work a triangle deserves: more if it is large, less if moves keep failing there.
pub(super) fn appeal(mesh: &Triangulation, triangle: u32) -> f64 {
    let misses = |edge| f64::from(mesh.vertex(mesh.origin(edge)).misses);
    let misses: f64 = sides(triangle).into_iter().map(misses).sum();
    scale(mesh, triangle) / (1.0 + misses / 50.0).sqrt()
}

impl Editor<'_> {
    /// Makes moves until `work` is done. `temperature` takes the share of it that is.
    pub fn anneal(&mut self, work: f64, temperature: impl Fn(f64) -> f64, budget: &Budget) {
        let mut picks = Vec::new();
        while (self.work as f64) < work && !budget.expired() {
            if picks.is_empty() {
                picks = self.deal();
            }
            let temperature = temperature(self.work as f64 / work);
            for triangle in picks.drain(picks.len().saturating_sub(32)..) {
                if self.mesh.holds(triangle) {
                    self.random_move(triangle, temperature);
                }
            }
        }
    }

    /// Lists triangles in random order, twice each on average, and each as often as it deserves.
    fn deal(&mut self) -> Vec<u32> {
        let rated = |triangle| (triangle, appeal(self.mesh, triangle));
        let appeals: Vec<_> = self.mesh.triangles().map(rated).collect();
        let rate = 2.0 * appeals.len() as f64 / appeals.iter().map(|pair| pair.1).sum::<f64>();
        self.work += 2 * appeals.len() as u64;
        let mut due = self.uniform();
        let mut picks = Vec::with_capacity(2 * appeals.len() + 1);
        for (triangle, appeal) in appeals {
            due += appeal * rate;
            let times = due as usize;
            picks.extend(std::iter::repeat_n(triangle, times));
            due -= times as f64;
        }
        picks.shuffle(&mut self.random);
        picks
    }

    /// Tries a random move at a triangle. Returns which, and what it added if it was kept.
    pub fn random_move(&mut self, triangle: u32, temperature: f64) -> (Move, Option<f64>) {
        let scale = scale(self.mesh, triangle);
        // Drawing the Metropolis threshold first lets a hopeless move be given up early.
        let limit = -temperature * scale * (1.0 - self.uniform()).ln();
        let terms = Terms { limit, scale, tolerance: scale * (0.0005 + 0.03 * temperature) };
        let edge = 3 * triangle + self.random.random_range(0..3);
        let vertex = self.mesh.origin(edge);
        let misses = &mut self.mesh.vertices[vertex as usize].misses;
        *misses = misses.saturating_add(1);
        let kind = self.choose(edge);
        let change = self.attempt(terms, |editor| match kind {
            Move::Flip => editor.force_flip(edge),
            Move::Insert => editor.insert_inside(edge),
            Move::SplitWall => editor.split_wall(edge),
            Move::Remove => editor.remove(vertex, 0.5),
            Move::Shift => editor.shift(vertex),
            Move::Replace => editor.replace(vertex),
            Move::Retile => editor.retile(edge),
        });
        (kind, change)
    }

    /// One of the moves that a half-edge and its origin allow.
    fn choose(&mut self, edge: u32) -> Move {
        let half = self.mesh.edge(edge);
        let movable = self.mesh.vertex(half.origin).is_movable();
        let odds = [
            (Move::Flip, u32::from(half.is_open()) * 60),
            (Move::Insert, u32::from(self.steiner) * 30),
            (Move::SplitWall, u32::from(self.steiner && half.is_wall()) * 75),
            (Move::Remove, u32::from(movable) * 30),
            (Move::Shift, u32::from(movable) * 15),
            (Move::Replace, u32::from(movable) * 15),
            (Move::Retile, if self.steiner { 1 } else { 30 }),
        ];
        let mut pick = self.random.random_range(0..odds.iter().map(|odd| odd.1).sum());
        for (kind, odd) in odds {
            if pick < odd {
                return kind;
            }
            pick -= odd;
        }
        Move::Retile
    }

    /// Tries to remove each vertex that has a tiny edge. Such vertices are seldom picked, and
    /// would pile up.
    pub fn weed(&mut self) {
        for vertex in self.mesh.movable_vertices() {
            let lengths = self.mesh.star(vertex).map(|spoke| self.mesh.length(spoke));
            let scale = lengths.fold(f64::MAX, f64::min);
            if scale < 30.0 * self.price {
                self.attempt(Terms::greedy(scale), |editor| editor.remove(vertex, 1.0));
            }
        }
    }

    /// Takes every plain gain, however small its triangles: removals, steps and flips.
    pub fn tidy(&mut self) {
        for vertex in self.mesh.movable_vertices() {
            let terms = Terms::greedy(scale(self.mesh, self.mesh.vertex(vertex).edge / 3));
            if self.attempt(terms, |editor| editor.remove(vertex, 0.0)).is_none() {
                self.attempt(terms, |editor| {
                    editor.loosen(vertex);
                    true
                });
            }
        }
        for triangle in 0..self.mesh.slots() {
            if self.mesh.holds(triangle) {
                self.attempt(Terms::greedy(scale(self.mesh, triangle)), |editor| {
                    editor.suspects.extend(sides(triangle));
                    true
                });
            }
        }
    }
}

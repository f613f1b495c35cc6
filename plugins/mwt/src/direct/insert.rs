//! The move that adds a Steiner vertex.

use kurbo::Point;

use super::editor::Editor;
use crate::shape::Shape;
use crate::triangulation::{Freedom, NONE, next, previous, sides};

/// How many triangles deep a new vertex looks for edges to replace.
const MAX_DEPTH: u32 = 1000;

/// What an edit adds.
#[derive(Clone, Copy, Default)]
struct Cost {
    length: f64,
    flaws: i64,
}

impl std::ops::AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.length += other.length;
        self.flaws += other.flaws;
    }
}

impl Editor<'_> {
    /// Adds a vertex somewhere in the triangle of `edge`.
    pub fn insert_inside(&mut self, edge: u32) -> bool {
        let [a, b, c] = [edge, next(edge), previous(edge)].map(|edge| self.mesh.tail(edge));
        let (along, across) = (self.uniform(), self.uniform().sqrt());
        self.insert(edge, Freedom::Free, c.lerp(a.lerp(b, along), across))
    }

    /// Adds a vertex somewhere on a wall's edge.
    pub fn split_wall(&mut self, edge: u32) -> bool {
        let freedom = Freedom::Along(self.mesh.edge(edge).line);
        let point = self.mesh.tail(edge).lerp(self.mesh.head(edge), self.uniform());
        self.insert(edge, freedom, self.mesh.confine(freedom, point))
    }

    /// Joins a vertex that starts at `point` to the lightest star that it can have there, and
    /// slides it downhill. Only if that looks promising is the mesh touched.
    fn insert(&mut self, edge: u32, freedom: Freedom, mut point: Point) -> bool {
        let cost = self.dig(edge, freedom, point);
        self.change += cost.length + self.price;
        if !self.has_hope(1.0) {
            return false;
        }
        self.star.clear();
        for polygon in 0..self.hole.polygons() {
            let rim = &self.hole.rims[polygon];
            for (i, side) in rim.iter().enumerate() {
                let to = rim.get(i + 1).map_or(self.hole.ends[polygon], |after| after.origin);
                let (from, to) = (self.mesh.vertex(side.origin).at, self.mesh.vertex(to).at);
                self.star.push(point, from, to, i > 0 || freedom == Freedom::Free);
            }
        }
        if cost.flaws > 0 {
            self.star.tighten();
            self.work += 3 * self.star.degree() as u64;
            let Some(place) = self.star.rescue(self.mesh, freedom, point) else { return false };
            self.change += self.star.weight(place) - self.star.weight(point);
            point = place;
        }
        for _ in 0..2 {
            self.work += 3 * self.star.degree() as u64;
            let step = self.star.step(self.mesh, freedom, point, self.terms.tolerance);
            let Some((place, saving)) = step else { break };
            (point, self.change) = (place, self.change - saving);
        }
        if !self.has_hope(0.6) {
            return false;
        }
        self.work += 5 * self.star.degree() as u64;
        let vertex = self.mesh.insert(&self.hole, point);
        self.disturb(vertex);
        true
    }

    /// Makes `self.hole` the triangles that a vertex at `point` does best to replace.
    fn dig(&mut self, edge: u32, freedom: Freedom, point: Point) -> Cost {
        let half = self.mesh.edge(edge);
        let on_wall = freedom != Freedom::Free;
        self.hole.reset(on_wall.then_some(half.line));
        let mut cost = Cost::default();
        let seeds = [edge, if on_wall { half.twin } else { NONE }];
        for (polygon, seed) in seeds.into_iter().enumerate().filter(|&(_, seed)| seed != NONE) {
            self.hole.triangles.push(seed / 3);
            self.hole.ends[polygon] = self.mesh.origin(seed);
            cost.flaws -= i64::from(self.mesh.shape(seed / 3).is_obtuse());
            for &side in &[seed, next(seed), previous(seed)][usize::from(on_wall)..] {
                cost += self.look_through(side, point, polygon, MAX_DEPTH);
            }
            cost.length += if on_wall {
                self.mesh.tail(previous(seed)).distance(point)
            } else {
                sides(seed / 3).map(|side| self.mesh.tail(side).distance(point)).iter().sum()
            };
        }
        cost
    }

    /// Makes `edge` part of the rim, or digs on behind it if that is cheaper.
    fn look_through(&mut self, edge: u32, point: Point, polygon: usize, depth: u32) -> Cost {
        self.work += 3;
        let half = self.mesh.edge(edge);
        let (a, b) = (self.mesh.tail(edge), self.mesh.head(edge));
        let flaws = self.mesh.frame.gauge.flaws(a, b, point);
        let stop = Cost { length: 0.0, flaws };
        if half.is_open() && depth > 0 {
            let apex = self.mesh.tail(previous(half.twin));
            let sight = apex - point;
            let visible = (a - point).cross(sight) > 0.0 && sight.cross(b - point) > 0.0;
            // An edge much longer than the one that it replaces hardly ever pays.
            if visible && (flaws > 0 || sight.hypot2() < 2.0 * a.distance_squared(b)) {
                let marks = (self.hole.triangles.len(), self.hole.rims[polygon].len());
                self.hole.triangles.push(half.twin / 3);
                let mut on = Cost {
                    length: sight.hypot() - a.distance(b),
                    flaws: -i64::from(Shape::of(b, a, apex).is_obtuse()),
                };
                on += self.look_through(next(half.twin), point, polygon, depth - 1);
                on += self.look_through(previous(half.twin), point, polygon, depth - 1);
                let penalty = self.terms.flaw_price();
                let price = |cost: Cost| cost.length + penalty * cost.flaws.max(0) as f64;
                if price(on) < price(stop) {
                    return on;
                }
                self.hole.triangles.truncate(marks.0);
                self.hole.rims[polygon].truncate(marks.1);
            }
        }
        self.hole.rims[polygon].push(half);
        stop
    }
}

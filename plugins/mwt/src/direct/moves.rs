//! The moves that flip, shift, remove and retile. Each returns whether it is worth settling.

use rand::RngExt;

use super::editor::Editor;

use crate::triangulation::{next, previous};

// Filling a hole takes time in the cube of its corners.
const MAX_REMOVED_DEGREE: usize = 20;
const MAX_RETILED_CORNERS: usize = 96;

impl Editor<'_> {
    /// Flips an open edge, even uphill. Where that spoils a triangle, a corner makes way.
    pub fn force_flip(&mut self, edge: u32) -> bool {
        let quad = self.mesh.quad(edge);
        let points @ [a, b, c, d] = self.mesh.positions(quad);
        if c.distance(d) - a.distance(b) > self.terms.limit + 0.7 * self.terms.scale {
            return false;
        }
        self.forced = [quad[2], quad[3]];
        if self.mesh.flip_flaws(points) <= 0 {
            self.flip(edge);
            return true;
        }
        let first = self.random.random_range(0..4);
        let mut corners = (first..first + 4).map(|i| quad[i % 4]);
        let Some(vertex) = corners.find(|&vertex| self.mesh.vertex(vertex).is_movable()) else {
            return false;
        };
        self.flip(edge);
        self.star.load(self.mesh, vertex);
        self.star.tighten();
        self.push_to(vertex, self.mesh.vertex(vertex).at)
            && [edge, self.mesh.edge(edge).twin].iter().all(|edge| self.mesh.flaws(edge / 3) == 0)
    }

    /// Throws a movable vertex somewhere into its star, to settle anew.
    pub fn shift(&mut self, vertex: u32) -> bool {
        self.star.load(self.mesh, vertex);
        let center = *self.mesh.vertex(vertex);
        let turn = self.random.random_range(0..self.star.degree());
        let spoke = self.mesh.star(vertex).nth(turn).unwrap_or(center.edge);
        let target = self.mesh.head(spoke).lerp(self.mesh.tail(previous(spoke)), self.uniform());
        let wish = center.at.lerp(target, self.uniform());
        self.push_to(vertex, wish)
    }

    /// Takes a movable vertex out and closes the hole in the lightest way, unless that costs more
    /// than `hope` allows; see [`has_hope`](Self::has_hope).
    pub fn remove(&mut self, vertex: u32, hope: f64) -> bool {
        self.hole.surround(self.mesh, vertex);
        self.work += self.hole.triangles.len() as u64;
        if self.hole.triangles.len() > MAX_REMOVED_DEGREE {
            return false;
        }
        let open = self.mesh.star(vertex).filter(|&spoke| self.mesh.edge(spoke).is_open());
        self.change -= open.map(|spoke| self.mesh.length(spoke)).sum::<f64>() + self.price;
        let worthwhile = self.plan_filling() && self.has_hope(hope);
        if worthwhile {
            self.fill(Some(vertex));
        }
        worthwhile
    }

    /// Takes a movable vertex out, and puts one in nearby.
    pub fn replace(&mut self, vertex: u32) -> bool {
        if !self.remove(vertex, 2.0) {
            return false;
        }
        // The new triangles have taken the numbers of old ones.
        self.hole.triangles.retain(|&triangle| self.mesh.holds(triangle));
        let triangle = self.hole.triangles[self.random.random_range(0..self.hole.triangles.len())];
        let edge = 3 * triangle + self.random.random_range(0..3);
        self.suspects.clear();
        if self.mesh.edge(edge).is_wall() {
            self.split_wall(edge)
        } else {
            self.insert_inside(edge)
        }
    }

    /// Grows a random polygon from the triangle of `edge`, and triangulates it in the lightest
    /// way. That crosses ridges which single flips would have to climb.
    pub fn retile(&mut self, edge: u32) -> bool {
        // Mostly small, now and then large.
        let size = ((8.0 / (1.0 - self.uniform()).cbrt()) as usize).min(MAX_RETILED_CORNERS);
        self.hole.enclose(self.mesh, edge / 3);
        let rim = &mut self.hole.rims[0];
        for _ in 0..2 * size {
            let start = self.random.random_range(0..rim.len());
            let open = (start..rim.len()).chain(0..start).find(|&i| rim[i].is_open());
            let Some(i) = open.filter(|_| rim.len() < size) else { break };
            let side = rim[i];
            let far = self.mesh.edge(previous(side.twin));
            if rim.iter().all(|corner| corner.origin != far.origin) {
                self.change -= self.mesh.length(side.twin);
                self.hole.triangles.push(side.twin / 3);
                rim[i] = self.mesh.edge(next(side.twin));
                rim.insert(i + 1, far);
            }
        }
        let worthwhile =
            rim.len() > 4 && self.plan_filling() && self.change < -1e-9 * self.terms.scale;
        if worthwhile {
            self.fill(None);
        }
        worthwhile
    }

    /// Finds the lightest way to triangulate `self.hole`, if there is one, and notes its weight.
    fn plan_filling(&mut self) -> bool {
        let obtuse = |&&triangle: &&u32| self.mesh.shape(triangle).is_obtuse();
        let mut spare_flaws = self.hole.triangles.iter().filter(obtuse).count() as i64;
        let penalty = self.terms.flaw_price() * if spare_flaws == 0 { 1e3 } else { 1.0 };
        for polygon in 0..self.hole.polygons() {
            self.corners.clear();
            self.corners
                .extend(self.hole.corners(polygon).map(|corner| self.mesh.vertex(corner).at));
            let count = self.corners.len();
            if count < 3 {
                return false;
            }
            self.work += (3 * count + count.pow(3) / 12) as u64;
            let solved =
                self.polygons[polygon].solve(&self.corners, self.mesh.frame.gauge, penalty);
            let Some((length, flaws)) = solved else { return false };
            self.change += length;
            spare_flaws -= flaws;
        }
        spare_flaws >= 0
    }

    /// Carries out the plan.
    fn fill(&mut self, inside: Option<u32>) {
        self.work += 4 * self.hole.triangles.len() as u64;
        self.mesh.refill(&self.hole, inside, |polygon, i, j| self.polygons[polygon].apex(i, j));
        for polygon in 0..self.hole.polygons() {
            for i in 0..self.hole.rims[polygon].len() {
                let side = self.hole.rims[polygon][i];
                self.suspects.push(side.twin);
                self.loosen(side.origin);
            }
        }
    }
}

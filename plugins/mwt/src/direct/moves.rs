//! The moves that flip, remove, shift and retile. Each returns whether it is worth settling.

use kurbo::Vec2;
use rand::RngExt;

use super::P;
use super::editor::Editor;
use super::polygon::MAX_CORNERS;
use crate::triangulation::{Freedom, next, previous};

impl Editor<'_> {
    /// Flips an open edge, even uphill. Where that spoils a triangle, a corner makes way.
    pub fn force_flip(&mut self, edge: u32) -> bool {
        let quad = self.mesh.quad(edge);
        let points @ [a, b, c, d] = self.mesh.positions(quad);
        if self.change + c.distance(d) - a.distance(b)
            > self.terms.limit + P.hope_flip * self.terms.scale
        {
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
        self.work += 4 * self.star.degree() as u64;
        let center = *self.mesh.vertex(vertex);
        let Some(place) = self.star.rescue(self.mesh, center.freedom, center.at) else {
            return false;
        };
        self.change += self.star.weight(place) - self.star.weight(center.at);
        self.mesh.move_vertex(vertex, place);
        self.disturb(vertex);
        let sound = |edge: u32| self.mesh.shape(edge / 3).flaws(self.mesh.frame.min_height) == 0;
        sound(edge) && sound(self.mesh.edge(edge).twin)
    }

    /// Throws a movable vertex some way off, to settle elsewhere.
    pub fn shift(&mut self, vertex: u32) -> bool {
        self.star.load(self.mesh, vertex);
        self.work += 4 * self.star.degree() as u64;
        let center = *self.mesh.vertex(vertex);
        let spoke = self.random.random_range(0..self.star.degree());
        let spoke = self.mesh.star(vertex).nth(spoke).unwrap_or(center.edge);
        let target = self.mesh.head(spoke).lerp(self.mesh.tail(previous(spoke)), self.uniform());
        let wish = center.at.lerp(target, P.throw * self.uniform());
        let Some(place) = self.star.rescue(self.mesh, center.freedom, wish) else { return false };
        self.change += self.star.weight(place) - self.star.weight(center.at);
        self.mesh.move_vertex(vertex, place);
        self.disturb(vertex);
        let _ = Vec2::ZERO;
        true
    }

    /// Takes a movable vertex out, and closes the hole in the lightest way.
    pub fn remove(&mut self, vertex: u32, hope: f64) -> bool {
        self.hole.surround(self.mesh, vertex);
        let open = self.mesh.star(vertex).filter(|&spoke| self.mesh.edge(spoke).is_open());
        self.change -= open.map(|spoke| self.mesh.length(spoke)).sum::<f64>();
        self.close_hole(Some(vertex), hope)
    }

    /// Takes a movable vertex out, and puts one in nearby.
    pub fn replace(&mut self, vertex: u32) -> bool {
        let freedom = self.mesh.vertex(vertex).freedom;
        if !self.remove(vertex, P.hope_replace) {
            return false;
        }
        // The triangles that closed the hole took the last numbers that were set free.
        let made = self.hole.triangles.len()
            - if freedom == Freedom::Free { 2 } else { self.hole.polygons() };
        let triangle =
            self.hole.triangles[self.hole.triangles.len() - 1 - self.random.random_range(0..made)];
        let edge = 3 * triangle + self.random.random_range(0..3);
        self.suspects.clear();
        if self.mesh.edge(edge).is_wall() {
            self.split_wall(edge)
        } else {
            self.insert_inside(edge)
        }
    }

    /// Grows a polygon of up to `size` corners from the triangle of `edge`, and triangulates it in
    /// the lightest way. That crosses ridges which single flips would have to climb.
    pub fn retile(&mut self, edge: u32, size: usize) -> bool {
        self.hole.reset(None);
        self.hole.triangles.push(edge / 3);
        let rim = &mut self.hole.rims[0];
        rim.extend([edge, next(edge), previous(edge)].map(|edge| self.mesh.edge(edge)));
        for _ in 0..2 * size {
            let i = self.random.random_range(0..rim.len());
            let side = rim[i];
            if !side.is_open() || rim.len() == size {
                continue;
            }
            let far = self.mesh.edge(previous(side.twin));
            if rim.iter().all(|corner| corner.origin != far.origin) {
                self.change -= self.mesh.length(side.twin);
                self.hole.triangles.push(side.twin / 3);
                rim[i] = self.mesh.edge(next(side.twin));
                rim.insert(i + 1, far);
            }
        }
        rim.len() > 4 && self.close_hole(None, f64::NAN)
    }

    /// Triangulates `self.hole` anew, if that leaves hope.
    fn close_hole(&mut self, inside: Option<u32>, hope: f64) -> bool {
        let obtuse = |&&triangle: &&u32| self.mesh.shape(triangle).is_obtuse();
        let mut spare_flaws = self.hole.triangles.iter().filter(obtuse).count() as i64;
        let penalty = self.terms.scale * if spare_flaws == 0 { 1e3 } else { P.penalty };
        for polygon in 0..self.hole.polygons() {
            self.corners.clear();
            self.corners
                .extend(self.hole.corners(polygon).map(|corner| self.mesh.vertex(corner).at));
            let count = self.corners.len();
            if !(3..=MAX_CORNERS).contains(&count) {
                return false;
            }
            self.work += (3 * count + count.pow(3) / 12) as u64;
            let solved =
                self.polygons[polygon].solve(&self.corners, self.mesh.frame.min_height, penalty);
            let Some((length, flaws)) = solved else { return false };
            self.change += length;
            spare_flaws -= flaws;
        }
        let worthwhile = if hope.is_nan() {
            self.change < -1e-9 * self.terms.scale
        } else {
            self.has_hope(hope)
        };
        if spare_flaws < 0 || !worthwhile {
            return false;
        }
        self.work += 4 * self.hole.triangles.len() as u64;
        self.mesh.refill(&self.hole, inside, |polygon, i, j| self.polygons[polygon].apex(i, j));
        for polygon in 0..self.hole.polygons() {
            for i in 0..self.hole.rims[polygon].len() {
                let side = self.hole.rims[polygon][i];
                self.suspects.push(side.twin);
                self.loosen(side.origin);
            }
        }
        true
    }
}

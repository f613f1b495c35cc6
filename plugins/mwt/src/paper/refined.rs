//! The lightest quality Delaunay refinement, over minimum angles and maximum areas.
//!
//! The refinement follows Shewchuk's Triangle, which the paper uses: off-centres, and walls split
//! only for a vertex in their diametral lens. Splitting for every vertex in the diametral circle,
//! as `spade` does, never beats the plain mesh where long walls run close together.

use kurbo::Point;
use rayon::prelude::*;

use super::Search;
use crate::budget::Budget;
use crate::shape::{UNFIT, in_circle, is_upright};
use crate::triangulation::{Freedom, Hole, Triangulation, next, previous, sides};

/// The search's share of a job, which at the default effort covers every setting for most scenes.
pub(super) const SHARE: f64 = 0.125;

/// The largest triangle's area, in multiples of the mean before refinement.
const AREAS: [f64; 7] = [f64::INFINITY, 4.0, 16.0, 1.0, 8.0, 2.0, 64.0];

/// What every triangle should meet.
#[derive(Clone, Copy)]
pub(super) struct Quality {
    /// In radians.
    pub min_angle: f64,
    pub max_area: f64,
}

/// Offers as many refinements of the best mesh as the budget allows.
pub(super) fn search(search: &mut Search, budget: &Budget) {
    let start = search.best.clone();
    let triangles = f64::from(start.slots());
    let area: f64 = start.triangles().map(|triangle| start.shape(triangle).area / 2.0).sum();
    // Every whole angle to 30° with every area, in an order whose first few are a fair try.
    let mut grid: Vec<_> = (0..31_u32)
        .flat_map(|i| (0..).zip(AREAS).map(move |(j, area)| (i + 4 * j, i, area)))
        .collect();
    grid.sort_by_key(|setting| setting.0);
    if budget.timed_threads().is_none() {
        grid.truncate((budget.work(search.work) / (300.0 * SHARE * triangles)).ceil() as usize);
    }
    let batches = grid.chunks(rayon::current_num_threads());
    let count = batches.len() as f64;
    for (done, batch) in (1..).zip(batches).take_while(|_| !budget.expired()) {
        let candidate = |&(_, i, multiple): &(u32, u32, f64)| {
            let min_angle = f64::from((15 + 19 * i) % 31).to_radians();
            let mut mesh = start.clone();
            refine(&mut mesh, Quality { min_angle, max_area: multiple * area / triangles }, budget);
            mesh
        };
        for mesh in batch.par_iter().map(candidate).collect::<Vec<_>>() {
            search.offer(&mesh);
        }
        search.report(budget, f64::from(done) / count);
    }
}

/// Adds vertices until the triangles have the quality. Walls that meet sharply could keep that up
/// for ever, so it also stops at several times the vertices.
pub(super) fn refine(mesh: &mut Triangulation, quality: Quality, budget: &Budget) {
    let most = 4 * mesh.vertices.len() + 1000;
    let mut refiner = Refiner { mesh, quality, hole: Hole::default() };
    loop {
        let mesh = &*refiner.mesh;
        let before = mesh.vertices.len();
        let mut poor: Vec<_> = mesh
            .triangles()
            .filter_map(|triangle| refiner.poor_side(triangle))
            .map(|edge| (mesh.length(edge), edge / 3))
            .collect();
        poor.sort_by(|a, b| a.0.total_cmp(&b.0));
        for batch in poor.chunks(64) {
            if refiner.mesh.vertices.len() > most || budget.expired() {
                return;
            }
            batch.iter().for_each(|&(_, triangle)| refiner.improve(triangle));
        }
        if refiner.mesh.vertices.len() == before {
            return;
        }
    }
}

struct Refiner<'a> {
    mesh: &'a mut Triangulation,
    quality: Quality,
    hole: Hole,
}

impl Refiner<'_> {
    /// The shortest side of a triangle that falls short of the quality.
    fn poor_side(&self, triangle: u32) -> Option<u32> {
        let mesh = &*self.mesh;
        let edge = sides(triangle)
            .into_iter()
            .min_by(|&a, &b| mesh.length(a).total_cmp(&mesh.length(b)))?;
        let shape = mesh.shape(triangle);
        let sharp =
            shape.area < self.quality.min_angle.tan() * shape.dots[previous(edge) as usize % 3];
        let between_walls = mesh.edge(next(edge)).is_wall() && mesh.edge(previous(edge)).is_wall();
        (sharp && !between_walls || shape.area > 2.0 * self.quality.max_area).then_some(edge)
    }

    /// Adds a vertex at a poor triangle's centre, or splits the wall that is in the way.
    fn improve(&mut self, triangle: u32) {
        let Some(edge) = self.mesh.holds(triangle).then(|| self.poor_side(triangle)).flatten()
        else {
            return;
        };
        let point = self.off_center(edge);
        let wall = match self.walk(triangle, point) {
            Ok(triangle) => {
                self.hole.enclose(self.mesh, triangle);
                let Some(vertex) = self.insert(point) else { return };
                let Some(wall) = self.encroached_wall(vertex) else { return self.mesh.commit() };
                let ends = (self.mesh.origin(wall), self.mesh.origin(next(wall)));
                self.mesh.undo();
                self.mesh.find_edge(ends.0, ends.1)
            }
            Err(wall) => wall,
        };
        if let Some(wall) = wall {
            self.hole.straddle(self.mesh, wall);
            let middle = self.mesh.tail(wall).midpoint(self.mesh.head(wall));
            self.insert(self.mesh.confine(Freedom::Along(self.mesh.edge(wall).line), middle));
            self.mesh.commit();
        }
    }

    /// The circumcentre of the triangle over `edge`, or the point on the way there from which the
    /// edge looks just wide enough (Üngör's off-centre).
    fn off_center(&self, edge: u32) -> Point {
        let (a, b) = (self.mesh.tail(edge), self.mesh.head(edge));
        let shape = self.mesh.shape(edge / 3);
        let to_center = 0.5 * shape.dots[previous(edge) as usize % 3] / shape.area;
        let enough = 0.475 / (self.quality.min_angle / 2.0).tan();
        a.midpoint(b) + (b - a).turn_90() * to_center.min(enough)
    }

    /// The triangle that holds `point`, or the first wall on the straight way there.
    fn walk(&self, mut triangle: u32, point: Point) -> Result<u32, Option<u32>> {
        let [a, b, c] = self.mesh.corners(triangle);
        let from = a.lerp(b.midpoint(c), 2.0 / 3.0);
        for _ in 0..self.mesh.slots() {
            let exit = sides(triangle).into_iter().find(|&edge| {
                let (a, b) = (self.mesh.tail(edge), self.mesh.head(edge));
                let side = |end: Point| (point - from).cross(end - from);
                (b - a).cross(point - a) < 0.0 && side(a) <= 0.0 && side(b) >= 0.0
            });
            match exit {
                None => return Ok(triangle),
                Some(edge) if self.mesh.edge(edge).is_wall() => return Err(Some(edge)),
                Some(edge) => triangle = self.mesh.edge(edge).twin / 3,
            }
        }
        Err(None)
    }

    /// Fills `self.hole` from a new vertex and flips until the mesh is Delaunay again. If that
    /// leaves an unfit triangle, it is undone.
    fn insert(&mut self, point: Point) -> Option<u32> {
        let mesh = &mut *self.mesh;
        let vertex = mesh.insert(&self.hole, point);
        let mut rim: Vec<_> = mesh.star(vertex).map(next).collect();
        while let Some(edge) = rim.pop() {
            if mesh.edge(edge).is_open() {
                let [a, b, c, d] = mesh.positions(mesh.quad(edge));
                if in_circle([a, b, c], d) && is_upright(d, c, a) && is_upright(c, d, b) {
                    mesh.flip(edge);
                    rim.extend([previous(edge), next(mesh.edge(edge).twin)]);
                }
            }
        }
        if mesh.star(vertex).any(|spoke| mesh.flaws(spoke / 3) == UNFIT) {
            mesh.undo();
            return None;
        }
        Some(vertex)
    }

    /// A wall that a vertex sees so wide that their triangle is too sharp.
    fn encroached_wall(&self, vertex: u32) -> Option<u32> {
        let mesh = &*self.mesh;
        let at = mesh.vertex(vertex).at;
        mesh.star(vertex).map(next).filter(|&edge| mesh.edge(edge).is_wall()).find(|&wall| {
            let (a, b) = (mesh.tail(wall) - at, mesh.head(wall) - at);
            a.cross(b) < -(2.0 * self.quality.min_angle).tan() * a.dot(b)
        })
    }
}

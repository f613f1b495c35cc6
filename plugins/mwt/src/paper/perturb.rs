//! The paper's perturbations.

use std::f64::consts::TAU;
use std::ops::Range;

use kurbo::{Point, Vec2};
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::marks::Marks;
use super::objective::Objective;
use crate::Random;
use crate::shape::UNFIT;
use crate::triangulation::Triangulation;

/// The share of the movable vertices that the perturbations of many take at once.
const MANY: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Perturbation {
    Vertex,
    Vertices,
    ResampleLarge,
    Flip,
    ResampleSmall,
    Cluster,
    Clusters,
    SwapContracted,
    ContractToNeighbour,
}

impl Perturbation {
    /// Those that keep the topology.
    pub const POSITIONS: &[Self] = Self::ALL.split_at(3).0;
    /// Those that make sense without fuzzy contraction.
    pub const UNCONTRACTED: &[Self] = Self::ALL.split_at(4).0;
    pub const ALL: &[Self] = &[
        Self::Vertex,
        Self::Vertices,
        Self::ResampleLarge,
        Self::Flip,
        Self::ResampleSmall,
        Self::Cluster,
        Self::Clusters,
        Self::SwapContracted,
        Self::ContractToNeighbour,
    ];

    /// The bounds of λ: a share of the local size for those that add noise, else a count.
    pub fn boldness_range(self) -> Range<f64> {
        match self {
            Self::Vertex | Self::Vertices | Self::Cluster | Self::Clusters => 1e-5..1.0,
            _ => 1.0..64.0,
        }
    }
}

pub(super) struct Proposer {
    pub random: Random,
    movable: Vec<u32>,
    cluster: Marks,
}

/// The area of the triangles around a vertex.
fn star_area(mesh: &Triangulation, vertex: u32) -> f64 {
    mesh.star(vertex).map(|spoke| mesh.shape(spoke / 3).area.abs()).sum::<f64>() / 2.0
}

/// Whether a vertex at `point` would have an edge shorter than `length`.
fn is_contracted(mesh: &Triangulation, vertex: u32, point: Point, length: f64) -> bool {
    mesh.neighbours(vertex)
        .any(|other| mesh.vertex(other).at.distance_squared(point) < length * length)
}

impl Proposer {
    pub fn new(mesh: &Triangulation, random: Random) -> Self {
        Self { random, movable: mesh.movable_vertices(), cluster: Marks::new(mesh.vertices.len()) }
    }

    /// Edits `state`, and says whether anything changed.
    pub fn propose(&mut self, state: &mut Objective, kind: Perturbation, boldness: f64) -> bool {
        use Perturbation::*;
        let count = match kind {
            Vertex | Cluster => 1.0,
            Vertices | Clusters => (MANY * self.movable.len() as f64).max(2.0),
            _ => boldness + self.random.random::<f64>(),
        };
        let mut changed = false;
        for _ in 0..count as usize {
            state.work += 4;
            if kind == Flip {
                changed |= self.flip(state);
            } else if let Some(&vertex) = self.movable.choose(&mut self.random) {
                changed |= self.perturb(state, kind, vertex, boldness);
            }
        }
        changed
    }

    fn perturb(
        &mut self,
        state: &mut Objective,
        kind: Perturbation,
        vertex: u32,
        boldness: f64,
    ) -> bool {
        use Perturbation::*;
        let epsilon = state.epsilon.unwrap_or(0.0);
        let mesh = state.mesh();
        let at = mesh.vertex(vertex).at;
        let wish = match kind {
            Cluster | Clusters => return self.shift_cluster(state, vertex, boldness),
            Vertex | Vertices => {
                Some(at + boldness * star_area(mesh, vertex).sqrt() * self.noise())
            }
            ResampleLarge | ResampleSmall => {
                let small = star_area(mesh, vertex) < 10.0 * epsilon * epsilon;
                (small == (kind == ResampleSmall)).then(|| self.point_in_star(mesh, vertex))
            }
            SwapContracted => {
                let reach = epsilon * self.random.random_range(0.2..2.0);
                is_contracted(mesh, vertex, at, reach).then(|| {
                    let target = mesh.neighbours(vertex).choose(&mut self.random).unwrap_or(vertex);
                    mesh.vertex(target).at + reach * self.in_disk()
                })
            }
            ContractToNeighbour => {
                let point =
                    mesh.confine(mesh.vertex(vertex).freedom, self.point_in_star(mesh, vertex));
                let contracted = |point| is_contracted(mesh, vertex, point, epsilon);
                (contracted(point) != contracted(at)).then_some(point)
            }
            Flip => None,
        };
        state.work += 6;
        wish.inspect(|&wish| state.move_vertex(vertex, wish)).is_some()
    }

    /// Moves the vertices near `center` as one. They are found along edges, which needs no grid.
    fn shift_cluster(&mut self, state: &mut Objective, center: u32, boldness: f64) -> bool {
        let mesh = state.mesh();
        let reach = state.epsilon.unwrap_or(0.0) * self.random.random_range(0.5..5.0);
        let at = mesh.vertex(center).at;
        self.cluster.add(center);
        let (mut visited, mut area) = (0, 0.0);
        while let Some(&vertex) = self.cluster.list.get(visited) {
            visited += 1;
            area += star_area(mesh, vertex);
            for other in mesh.neighbours(vertex) {
                if mesh.vertex(other).at.distance_squared(at) <= reach * reach {
                    self.cluster.add(other);
                }
            }
        }
        state.work += 8 * visited as u64;
        let step = boldness * area.sqrt() * self.noise();
        for &vertex in &self.cluster.list {
            if state.mesh().vertex(vertex).is_movable() {
                state.move_vertex(vertex, state.mesh().vertex(vertex).at + step);
            }
        }
        self.cluster.clear();
        true
    }

    /// Flips a random edge, if its quadrilateral is strictly convex.
    fn flip(&mut self, state: &mut Objective) -> bool {
        let mesh = state.mesh();
        let edge = self.random.random_range(0..3 * mesh.slots());
        let allowed = mesh.holds(edge / 3)
            && mesh.edge(edge).is_open()
            && mesh.flip_flaws(mesh.positions(mesh.quad(edge))) < UNFIT / 2;
        if allowed {
            state.flip(edge);
        }
        allowed
    }

    fn in_disk(&mut self) -> Vec2 {
        Vec2::from_angle(self.random.random_range(0.0..TAU)) * self.random.random::<f64>().sqrt()
    }

    /// A point in the unit disk, stretched by a Pareto factor with α = 1/2.
    fn noise(&mut self) -> Vec2 {
        self.in_disk() / (1.0 - self.random.random::<f64>()).powi(2)
    }

    /// A point drawn evenly from the triangles around a vertex.
    fn point_in_star(&mut self, mesh: &Triangulation, vertex: u32) -> Point {
        let mut area = 2.0 * star_area(mesh, vertex) * self.random.random::<f64>();
        let spoke = mesh.star(vertex).find(|spoke| {
            area -= mesh.shape(spoke / 3).area.abs();
            area <= 0.0
        });
        let [a, b, c] = mesh.corners(spoke.unwrap_or(mesh.vertex(vertex).edge) / 3);
        a.lerp(b.lerp(c, self.random.random()), self.random.random::<f64>().sqrt())
    }
}

//! The paper's objective: the weight with fuzzy contraction, and penalties for bad conditioning.

use kurbo::Point;

use super::contractible::is_contractible;
use super::marks::Marks;
use crate::shape::Shape;
use crate::triangulation::{NONE, Triangulation, next, previous, sides};

/// One plus the cosine of 179°.
const DELTA: f64 = 1.523_048_436_087_3e-4;
// These three are for a domain whose longer side is 1.
const ANGLE_PENALTY: f64 = 1.0;
const LENGTH_PENALTY: f64 = 10.0;
const MIN_LENGTH: f64 = 1e-10;

/// An edge's factor, from the product of its neighbours' contraction weights. Two edges that merge
/// get a half each, and any between them nothing. (As the paper prints it, both would get 1.)
fn multi_merge_correction(product: f64) -> f64 {
    if product < 0.5 { (2.0 * product - 0.5).max(0.0) } else { product }
}

/// A triangle's part in the objective.
#[derive(Clone, Copy, Default)]
struct Term {
    /// Each side's contraction weight: from a half, if contracted, to 1.
    contraction: [f64; 3],
    value: f64,
    obtuse: bool,
}

/// A mesh with its objective, which follows edits by looking only at what they can affect.
pub(super) struct Objective<'a> {
    mesh: &'a mut Triangulation,
    /// The contraction length, or `None` while polishing.
    pub epsilon: Option<f64>,
    /// The work done, in units of roughly ten nanoseconds.
    pub work: u64,
    terms: Vec<Term>,
    /// The triangles whose terms the current edit may change, and those terms as they were.
    stale: Marks,
    saved: Vec<Term>,
    /// The vertices whose edges may have become contractible, or ceased to be.
    near: Marks,
    /// Half-edges and their new contraction weights.
    reweighted: Vec<(u32, f64)>,
    /// Triangles that flips have made.
    flipped: Vec<u32>,
}

impl<'a> Objective<'a> {
    pub fn new(mesh: &'a mut Triangulation, epsilon: Option<f64>) -> Self {
        let slots = mesh.slots() as usize;
        let (stale, near) = (Marks::new(slots), Marks::new(mesh.vertices.len()));
        let mut terms = vec![Term::default(); slots];
        for triangle in mesh.triangles() {
            terms[triangle as usize].contraction =
                sides(triangle).map(|edge| contraction_weight(mesh, edge, epsilon));
        }
        let mut this = Self {
            mesh,
            epsilon,
            work: 0,
            terms,
            stale,
            saved: Vec::new(),
            near,
            reweighted: Vec::new(),
            flipped: Vec::new(),
        };
        for triangle in 0..this.mesh.slots() {
            if this.mesh.holds(triangle) {
                this.evaluate(triangle);
            }
        }
        this
    }

    pub fn mesh(&self) -> &Triangulation {
        self.mesh
    }

    pub fn value(&self) -> f64 {
        self.terms.iter().map(|term| term.value).sum()
    }

    /// Moves a vertex as near to `wish` as its wall allows.
    pub fn move_vertex(&mut self, vertex: u32, wish: Point) {
        self.mesh.move_vertex(vertex, self.mesh.confine(self.mesh.vertex(vertex).freedom, wish));
        for spoke in self.mesh.star(vertex) {
            self.work += 1;
            if self.stale.add(spoke / 3) {
                self.saved.push(self.terms[spoke as usize / 3]);
            }
        }
    }

    pub fn flip(&mut self, edge: u32) {
        self.work += 8;
        self.mesh.flip(edge);
        for triangle in [edge / 3, self.mesh.edge(edge).twin / 3] {
            self.mark(triangle);
            self.flipped.push(triangle);
        }
    }

    fn mark(&mut self, triangle: u32) {
        if self.stale.add(triangle) {
            self.saved.push(self.terms[triangle as usize]);
        }
    }

    /// What the edits since the last commit add to the objective. `None` if they break the mesh or
    /// add to its angles over 179°.
    pub fn update(&mut self) -> Option<f64> {
        let mut flaws = 0;
        for (&triangle, old) in self.stale.list.iter().zip(&self.saved) {
            flaws += self.mesh.flaws(triangle) - i64::from(old.obtuse);
        }
        self.work += self.saved.len() as u64;
        if flaws > 0 {
            return None;
        }
        if let Some(epsilon) = self.epsilon {
            self.update_contraction(epsilon);
        }
        self.work += 4 * self.saved.len() as u64;
        Some(
            (0..self.saved.len())
                .map(|i| self.evaluate(self.stale.list[i]) - self.saved[i].value)
                .sum(),
        )
    }

    /// Whether an edge is contractible depends on the stars of its ends. So an edit can change the
    /// weight of any edge that touches one of its triangles, and with it that edge's neighbours.
    fn update_contraction(&mut self, epsilon: f64) {
        for edge in self.stale.list.iter().copied().flat_map(sides) {
            self.near.add(self.mesh.origin(edge));
        }
        for &vertex in &self.near.list {
            for spoke in self.mesh.star(vertex) {
                self.work += 1;
                // On the border, the last edge around a vertex has no half that leaves it.
                let back = Some(previous(spoke)).filter(|&back| self.mesh.edge(back).twin == NONE);
                for edge in std::iter::once(spoke).chain(back) {
                    let twin = self.mesh.edge(edge).twin;
                    let far = self.mesh.origin(next(edge));
                    if twin < edge && self.near.contains(far) {
                        continue;
                    }
                    let mut weight = 1.0;
                    if self.mesh.tail(edge).distance_squared(self.mesh.head(edge))
                        < epsilon * epsilon
                    {
                        self.work += 12;
                        weight = contraction_weight(self.mesh, edge, Some(epsilon));
                    }
                    for half in [edge, twin] {
                        if half != NONE && self.contraction(half) != weight {
                            self.reweighted.push((half, weight));
                        }
                    }
                }
            }
        }
        self.near.clear();
        // The edges around a flip have new neighbours, even if no weight has changed.
        while let Some(triangle) = self.flipped.pop() {
            self.mark_neighbours(triangle);
        }
        while let Some((edge, weight)) = self.reweighted.pop() {
            self.mark(edge / 3);
            self.terms[edge as usize / 3].contraction[edge as usize % 3] = weight;
            self.mark_neighbours(edge / 3);
        }
    }

    fn mark_neighbours(&mut self, triangle: u32) {
        for edge in sides(triangle) {
            let twin = self.mesh.edge(edge).twin;
            if twin != NONE {
                self.mark(twin / 3);
            }
        }
    }

    fn contraction(&self, edge: u32) -> f64 {
        self.terms[edge as usize / 3].contraction[edge as usize % 3]
    }

    /// Works out and stores a triangle's term: its half of each inner edge, and its angles.
    fn evaluate(&mut self, triangle: u32) -> f64 {
        let size = self.mesh.frame.size;
        let [a, b, c] = self.mesh.corners(triangle);
        let shape = Shape::of(a, b, c);
        let lengths = [a.distance(b), b.distance(c), c.distance(a)];
        let others = |edge| self.contraction(next(edge)) * self.contraction(previous(edge));
        let mut value = 0.0;
        for (i, edge) in sides(triangle).into_iter().enumerate() {
            let (share, product) = match self.mesh.edge(edge).twin {
                NONE => (1.0, others(edge)),
                twin => (0.5, others(edge) * others(twin)),
            };
            let shortfall = (size - lengths[i] / MIN_LENGTH).max(0.0);
            value +=
                share * (multi_merge_correction(product) * lengths[i] + LENGTH_PENALTY * shortfall);
            let cosine = shape.dots[i] / (lengths[i] * lengths[(i + 2) % 3]);
            // Contracted edges make sharp angles, so only polishing may penalize those.
            let flatness = if self.epsilon.is_some() { -cosine } else { cosine.abs() };
            value += (ANGLE_PENALTY / DELTA) * size * (flatness - (1.0 - DELTA)).max(0.0);
        }
        let term = &mut self.terms[triangle as usize];
        (term.value, term.obtuse) = (value, shape.is_obtuse());
        value
    }

    pub fn commit(&mut self) {
        self.mesh.commit();
        self.stale.clear();
        self.saved.clear();
        self.flipped.clear();
    }

    pub fn undo(&mut self) {
        self.mesh.undo();
        for (&triangle, &term) in self.stale.list.iter().zip(&self.saved) {
            self.terms[triangle as usize] = term;
        }
        self.commit();
    }
}

/// The paper's c_ε.
fn contraction_weight(mesh: &Triangulation, edge: u32, epsilon: Option<f64>) -> f64 {
    let Some(epsilon) = epsilon else { return 1.0 };
    let length = mesh.length(edge);
    let contracted = length < epsilon && is_contractible(mesh, edge, epsilon);
    if contracted { 0.5 + 0.5 * length / epsilon } else { 1.0 }
}

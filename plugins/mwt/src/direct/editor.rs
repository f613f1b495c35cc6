//! One move's life: it is proposed, its surroundings settle, and it is kept or undone as a whole.

use kurbo::Point;
use rand::RngExt;

use super::polygon::Polygon;
use super::star::Star;
use crate::Random;
use crate::triangulation::{Hole, NONE, Triangulation, next, previous};

/// What a move may cost.
#[derive(Clone, Copy, Default)]
pub(super) struct Terms {
    /// The move is kept if it adds less weight than this.
    pub limit: f64,
    /// The length of the edges where it is made.
    pub scale: f64,
    /// Smaller savings are not worth a step.
    pub tolerance: f64,
}

impl Terms {
    /// Terms that allow only gains.
    pub fn greedy(scale: f64) -> Self {
        Self { limit: 0.0, scale, tolerance: 1e-5 * scale }
    }

    /// What an angle over 179° is charged while ways to fill a hole are compared.
    pub fn flaw_price(&self) -> f64 {
        0.5 * self.scale
    }
}

/// Makes moves on a mesh. No move adds to the number of angles over 179°.
pub(super) struct Editor<'a> {
    pub mesh: &'a mut Triangulation,
    pub random: Random,
    /// Whether vertices may be added.
    pub steiner: bool,
    /// The work done, in units of roughly twenty nanoseconds.
    pub work: u64,
    pub terms: Terms,
    /// What a vertex costs beside its edges, so that none is kept for a negligible gain.
    pub price: f64,
    /// The weight that the move has added so far, with the price of its vertices.
    pub change: f64,
    /// The ends of an edge that the move made on purpose, and that must not flip straight back.
    pub forced: [u32; 2],
    /// Edges that may now be worth flipping.
    pub suspects: Vec<u32>,
    /// Vertices that may now be worth moving.
    pub loose: Vec<u32>,
    pub star: Star,
    pub hole: Hole,
    pub polygons: [Polygon; 2],
    pub corners: Vec<Point>,
}

impl<'a> Editor<'a> {
    pub fn new(mesh: &'a mut Triangulation, random: Random, steiner: bool, price: f64) -> Self {
        Self {
            mesh,
            random,
            steiner,
            work: 0,
            price,
            terms: Terms::default(),
            change: 0.0,
            forced: [NONE; 2],
            suspects: Vec::new(),
            loose: Vec::new(),
            star: Star::default(),
            hole: Hole::default(),
            polygons: Default::default(),
            corners: Vec::new(),
        }
    }

    pub fn uniform(&mut self) -> f64 {
        self.random.random()
    }

    /// Runs `propose`, which says whether it left a valid mesh that is worth settling. Returns the
    /// weight added if the move is kept.
    pub fn attempt(
        &mut self,
        terms: Terms,
        propose: impl FnOnce(&mut Self) -> bool,
    ) -> Option<f64> {
        (self.terms, self.change, self.forced) = (terms, 0.0, [NONE; 2]);
        self.work += 6;
        let kept = propose(self) && self.settle();
        self.suspects.clear();
        self.loose.clear();
        if kept {
            self.mesh.commit()
        } else {
            self.mesh.undo()
        }
        kept.then_some(self.change)
    }

    /// Whether settling might yet save the move, if it can win `share` of the local length.
    pub fn has_hope(&self, share: f64) -> bool {
        self.change < self.terms.limit + share * self.terms.scale
    }

    pub fn loosen(&mut self, vertex: u32) {
        if self.mesh.vertex(vertex).is_movable() && !self.loose.contains(&vertex) {
            self.loose.push(vertex);
        }
    }

    /// Flips and moves greedily, outwards from the move, for as long as there is hope.
    fn settle(&mut self) -> bool {
        let mut hope = 0.6;
        for _ in 0..6 {
            self.flip_suspects();
            self.forced = [NONE; 2];
            if self.loose.is_empty() || !self.has_hope(hope) {
                break;
            }
            for _ in 0..self.loose.len() {
                let vertex = self.loose.remove(0);
                self.relax(vertex);
            }
            hope *= 0.5;
        }
        self.flip_suspects();
        self.has_hope(0.0)
    }

    fn flip_suspects(&mut self) {
        while let Some(edge) = self.suspects.pop() {
            if edge == NONE || !self.mesh.edge(edge).is_open() {
                continue;
            }
            self.work += 1;
            let quad = self.mesh.quad(edge);
            let points @ [a, b, c, d] = self.mesh.positions(quad);
            if c.distance_squared(d) < a.distance_squared(b) * (1.0 - 1e-9)
                && !(self.forced.contains(&quad[0]) && self.forced.contains(&quad[1]))
                && self.mesh.flip_flaws(points) <= 0
            {
                self.flip(edge);
            }
        }
    }

    /// Flips an edge, and notes the change and what it disturbs.
    pub fn flip(&mut self, edge: u32) {
        self.work += 10;
        let quad = self.mesh.quad(edge);
        let [a, b, c, d] = self.mesh.positions(quad);
        self.change += c.distance(d) - a.distance(b);
        self.mesh.flip(edge);
        let twin = self.mesh.edge(edge).twin;
        self.suspects.extend([next(edge), previous(edge), next(twin), previous(twin)]);
        quad.into_iter().for_each(|vertex| self.loosen(vertex));
    }

    /// Takes a vertex one step downhill.
    fn relax(&mut self, vertex: u32) {
        self.star.load(self.mesh, vertex);
        self.work += 2 * self.star.degree() as u64;
        let center = self.mesh.vertex(vertex);
        let step = self.star.step(self.mesh, center.freedom, center.at, self.terms.tolerance);
        if let Some((place, saving)) = step {
            self.work += self.star.degree() as u64;
            self.mesh.move_vertex(vertex, place);
            self.change -= saving;
            if saving > 4.0 * self.terms.tolerance {
                self.disturb(vertex);
            }
        }
    }

    /// Moves a vertex, whose star is loaded, to an allowed place near `wish` if there is one.
    pub fn push_to(&mut self, vertex: u32, wish: Point) -> bool {
        self.work += 4 * self.star.degree() as u64;
        let center = *self.mesh.vertex(vertex);
        let Some(place) = self.star.rescue(self.mesh, center.freedom, wish) else { return false };
        self.change += self.star.weight(place) - self.star.weight(center.at);
        self.mesh.move_vertex(vertex, place);
        self.disturb(vertex);
        true
    }

    /// Notes all that a vertex's move disturbs.
    pub fn disturb(&mut self, vertex: u32) {
        self.loosen(vertex);
        let mesh = &*self.mesh;
        for spoke in mesh.star(vertex) {
            self.suspects.extend([spoke, next(spoke)]);
            let neighbour = mesh.origin(next(spoke));
            if mesh.vertex(neighbour).is_movable() && !self.loose.contains(&neighbour) {
                self.loose.push(neighbour);
            }
        }
    }
}

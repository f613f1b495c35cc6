//! Cutting a triangulation into patches that can be edited side by side, and joining them again.

use rustc_hash::FxHashMap;

use super::{Freedom, HalfEdge, NONE, SEAM, Triangulation, Vertex, next, sides};

/// Some triangles as a mesh of their own. The edges where it was cut out are constrained, and the
/// vertices on them are pinned.
pub(crate) struct Patch {
    pub mesh: Triangulation,
    /// For each vertex on a cut, its number here and in the whole mesh.
    shared: Vec<(u32, u32)>,
}

impl Triangulation {
    /// Copies `triangles`, in that order. `place` gives the position in that list of any triangle
    /// that is in it.
    pub fn cut(
        &self,
        triangles: impl ExactSizeIterator<Item = u32>,
        place: impl Fn(u32) -> Option<u32>,
    ) -> Patch {
        let mut mesh = Self { frame: self.frame.clone(), ..Self::default() };
        mesh.edges.reserve(3 * triangles.len());
        let mut numbers = FxHashMap::with_capacity_and_hasher(triangles.len(), Default::default());
        let mut on_cuts = Vec::new();
        for edge in triangles.flat_map(sides) {
            let mut half = self.edge(edge);
            if half.twin != NONE {
                if let Some(neighbour) = place(half.twin / 3) {
                    half.twin = 3 * neighbour + half.twin % 3;
                } else {
                    on_cuts.extend([half.origin, self.origin(next(edge))]);
                    (half.twin, half.line) = (NONE, SEAM + edge);
                }
            }
            let origin = *numbers.entry(half.origin).or_insert_with(|| {
                mesh.vertices.push(*self.vertex(half.origin));
                mesh.vertices.len() as u32 - 1
            });
            mesh.edges.push(HalfEdge { origin, ..half });
        }
        mesh.anchor_vertices();
        let shared: Vec<_> = on_cuts.into_iter().map(|vertex| (numbers[&vertex], vertex)).collect();
        for &(vertex, _) in &shared {
            mesh.vertices[vertex as usize].freedom = Freedom::Pinned;
        }
        Patch { mesh, shared }
    }

    /// The mesh made of `patches`, which between them were cut from all of this one.
    pub fn join(&self, patches: Vec<Patch>) -> Self {
        let mut whole = Self { frame: self.frame.clone(), ..Self::default() };
        whole.edges.reserve(patches.iter().map(|patch| patch.mesh.edges.len()).sum());
        whole.vertices.reserve(patches.iter().map(|patch| patch.mesh.vertices.len()).sum());
        // New numbers by old ones, for what lies on cuts.
        let (mut shared_vertices, mut seams) = (FxHashMap::default(), FxHashMap::default());
        for Patch { mesh, shared } in patches {
            let mut add_vertex = |vertex: &Vertex| {
                whole.vertices.push(*vertex);
                whole.vertices.len() as u32 - 1
            };
            let mut numbers = vec![NONE; mesh.vertices.len()];
            for (here, old) in shared {
                numbers[here as usize] =
                    *shared_vertices.entry(old).or_insert_with(|| add_vertex(self.vertex(old)));
            }
            for (number, vertex) in numbers.iter_mut().zip(&mesh.vertices) {
                if *number == NONE && vertex.freedom != Freedom::Removed {
                    *number = add_vertex(vertex);
                }
            }
            let mut places = vec![NONE; mesh.slots() as usize];
            for (place, triangle) in (whole.slots()..).zip(mesh.triangles()) {
                places[triangle as usize] = place;
            }
            for edge in mesh.triangles().flat_map(sides) {
                let HalfEdge { origin, mut twin, mut line } = mesh.edge(edge);
                let number = whole.edges.len() as u32;
                if twin != NONE {
                    twin = 3 * places[twin as usize / 3] + twin % 3;
                } else if line >= SEAM {
                    let old = self.edge(line - SEAM);
                    match seams.remove(&old.twin) {
                        Some(other) => (twin, whole.edges[other as usize].twin) = (other, number),
                        None => _ = seams.insert(line - SEAM, number),
                    }
                    line = old.line;
                }
                whole.edges.push(HalfEdge { origin: numbers[origin as usize], twin, line });
            }
        }
        whole.anchor_vertices();
        whole
    }
}

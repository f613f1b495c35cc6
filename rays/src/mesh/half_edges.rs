//! Finding a mesh's edges by their ends.

use super::Mesh;

/// Half-edge `3t + i` runs from corner `i` of triangle `t` to the next, with `t` on its left.
pub struct HalfEdges<'a> {
    triangles: &'a [[u32; 3]],
    /// For each vertex, its half-edges with their far ends, sorted by those.
    leaving: Vec<(u32, u32)>,
    starts: Vec<u32>,
}

impl<'a> HalfEdges<'a> {
    /// The triangles' indices must be in range.
    pub fn new(mesh: &'a Mesh) -> Self {
        let mut starts = vec![0_u32; mesh.points.len() + 1];
        for &corner in mesh.triangles.as_flattened() {
            starts[corner as usize] += 1;
        }
        for vertex in 1..starts.len() {
            starts[vertex] += starts[vertex - 1];
        }
        let leaving = vec![(0, 0); 3 * mesh.triangles.len()];
        let mut this = Self { triangles: &mesh.triangles, leaving, starts };
        for edge in 0..this.leaving.len() as u32 {
            let [from, to] = this.ends(edge);
            this.starts[from as usize] -= 1;
            this.leaving[this.starts[from as usize] as usize] = (to, edge);
        }
        for range in this.starts.windows(2) {
            this.leaving[range[0] as usize..range[1] as usize].sort_unstable();
        }
        this
    }

    pub fn ends(&self, edge: u32) -> [u32; 2] {
        let (corners, corner) = (self.triangles[edge as usize / 3], edge as usize % 3);
        [corners[corner], corners[(corner + 1) % 3]]
    }

    /// The far ends and numbers of the half-edges that leave `vertex`.
    pub fn leaving(&self, vertex: u32) -> &[(u32, u32)] {
        let vertex = vertex as usize;
        &self.leaving[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }

    pub fn find(&self, from: u32, to: u32) -> Option<u32> {
        let leaving = self.leaving(from);
        leaving.binary_search_by_key(&to, |&(end, _)| end).ok().map(|found| leaving[found].1)
    }

    /// The same edge seen from the neighbouring triangle; `None` on the border.
    pub fn twin(&self, edge: u32) -> Option<u32> {
        let [from, to] = self.ends(edge);
        self.find(to, from)
    }
}

//! Linking each leaf to its neighbours.

use super::{KdTree, Link};

impl KdTree {
    /// `ropes` are subtrees that cover the faces of the node at `link`.
    pub(super) fn tie_ropes(&mut self, link: Link, ropes: [Link; 4]) {
        let Some(leaf) = link.leaf() else {
            let split = self.splits[link.0 as usize];
            for side in 0..2 {
                let mut ropes = ropes;
                ropes[2 * split.axis as usize + 1 - side] = split.children[1 - side];
                self.tie_ropes(split.children[side], ropes);
            }
            return;
        };
        let faces = self.leaves[leaf as usize].faces;
        for face in (0..4).filter(|&face| ropes[face] != Link::NOWHERE) {
            let rope = self.tighten(ropes[face], &faces, face);
            let neighbours = self.count_neighbours(rope, &faces, face);
            let leaf = &mut self.leaves[leaf as usize];
            leaf.ropes[face] = rope;
            leaf.neighbours[face] = neighbours.try_into().unwrap_or(u16::MAX);
        }
    }

    /// The smallest subtree of `link` that still covers a leaf's face.
    fn tighten(&self, mut link: Link, faces: &[f64; 4], face: usize) -> Link {
        while link.leaf().is_none() {
            let split = &self.splits[link.0 as usize];
            let axis = split.axis as usize;
            link = if axis == face / 2 {
                split.children[1 - face % 2]
            } else if split.position <= faces[2 * axis] {
                split.children[1]
            } else if split.position >= faces[2 * axis + 1] {
                split.children[0]
            } else {
                break;
            };
        }
        link
    }

    fn count_neighbours(&self, link: Link, faces: &[f64; 4], face: usize) -> u32 {
        let link = self.tighten(link, faces, face);
        if link.leaf().is_some() {
            return 1;
        }
        let children = self.splits[link.0 as usize].children;
        children.into_iter().map(|child| self.count_neighbours(child, faces, face)).sum()
    }
}

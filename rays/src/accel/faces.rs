//! What a hit tells of its line: the segment's number and the normal.

use crate::geometry::{Lines, Point};

/// In place of a label: the line has walls of several labels.
pub(super) const MIXED: i64 = -2;

#[derive(Clone, Copy)]
pub(super) struct Face {
    /// The unit vector to the line's left.
    pub normal: Point,
    pub label: i64,
}

pub(super) struct Faces {
    /// The number that callers know each wall by; empty for the wall's own.
    wall_labels: Vec<u32>,
    /// One for each line, and then one for a miss.
    of_lines: Vec<Face>,
    pub has_mixed: bool,
}

impl Faces {
    pub fn new(lines: &Lines, wall_labels: Vec<u32>) -> Self {
        let mut faces = Self { wall_labels, of_lines: Vec::new(), has_mixed: false };
        for (line, segment) in lines.segments.iter().enumerate() {
            let first = faces.of_wall(lines.lowest_wall[line] as usize);
            let is_one =
                lines.members(line).iter().all(|&(wall, _)| faces.of_wall(wall as usize) == first);
            let label = if is_one { first as i64 } else { MIXED };
            faces.of_lines.push(Face { normal: segment.vector().normalized().left(), label });
            faces.has_mixed |= !is_one;
        }
        faces.of_lines.push(Face { normal: Point::default(), label: -1 });
        faces
    }

    pub fn numbers_walls(&self) -> bool {
        self.wall_labels.is_empty()
    }

    #[inline]
    pub fn of_wall(&self, wall: usize) -> usize {
        self.wall_labels.get(wall).map_or(wall, |&label| label as usize)
    }

    /// Gives any line's face, or a miss's, with no branch.
    #[inline(always)]
    pub fn by_line(&self) -> impl Fn(u32) -> Face {
        let (all, miss) = (&self.of_lines[..], self.of_lines.len() - 1);
        #[inline(always)]
        move |line| all[miss.min(line as usize)]
    }
}

/// `normal`, or its opposite if that is the one that faces a ray.
#[inline(always)]
pub(super) fn against(normal: Point, direction: Point) -> Point {
    let flip = !normal.dot(direction).to_bits() & 1 << 63;
    Point::new(f64::from_bits(normal.x.to_bits() ^ flip), f64::from_bits(normal.y.to_bits() ^ flip))
}

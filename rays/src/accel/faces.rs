//! What a hit tells of its line: the segment's number and the normal.

use crate::geometry::{Lines, Point};

/// In place of a label: the line has walls of several labels.
const MIXED: i32 = -2;

/// Each table starts with an entry for a miss, whose line number wraps to it. That spares a branch.
pub(super) struct Faces {
    /// The number that callers know each wall by; empty for the wall's own.
    wall_labels: Vec<u32>,
    line_labels: Vec<i32>,
    normals: Vec<Point>,
}

impl Faces {
    pub fn new(lines: &Lines, wall_labels: Vec<u32>) -> Self {
        let mut faces =
            Self { wall_labels, line_labels: vec![-1], normals: vec![Point::default()] };
        for (line, segment) in lines.segments.iter().enumerate() {
            let first = faces.of_wall(lines.lowest_wall[line] as usize);
            let is_one =
                lines.members(line).iter().all(|&(wall, _)| faces.of_wall(wall as usize) == first);
            faces.line_labels.push(if is_one { first as i32 } else { MIXED });
            faces.normals.push(segment.vector().normalized().left());
        }
        faces
    }

    pub fn numbers_walls(&self) -> bool {
        self.wall_labels.is_empty()
    }

    #[inline]
    pub fn of_wall(&self, wall: usize) -> usize {
        self.wall_labels.get(wall).map_or(wall, |&label| label as usize)
    }

    /// The label of all of `line`, if it has only one; -1 for a miss.
    #[inline(always)]
    pub fn of_line(&self, line: u32) -> Option<i64> {
        let label = self.line_labels.get(line.wrapping_add(1) as usize).map_or(-1, |&label| label);
        (label != MIXED).then_some(label.into())
    }

    /// Zero for a miss.
    #[inline(always)]
    pub fn normal_against(&self, line: u32, direction: Point) -> Point {
        let normal = self.normals.get(line.wrapping_add(1) as usize).copied().unwrap_or_default();
        normal * -1.0_f64.copysign(normal.dot(direction))
    }
}

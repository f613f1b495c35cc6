//! Straight runs of like walls. Accelerators see each run as one line.

use rustc_hash::FxHashMap;

use super::{Point, Segment, Walls};

const NO_WALL: u32 = u32::MAX;

/// Every wall belongs to one line. A line points the same way as its lowest-numbered wall.
#[derive(Clone, Debug, PartialEq)]
pub struct Lines {
    pub segments: Vec<Segment>,
    /// Indices into the walls' points.
    pub ends: Vec<[u32; 2]>,
    pub line_of_wall: Vec<u32>,
    pub lowest_wall: Vec<u32>,
    /// Each line's walls in order, with the share of the line at which each ends.
    members: Vec<(u32, f64)>,
    member_starts: Vec<u32>,
}

impl Lines {
    /// Joins walls that are `alike`, exactly collinear, and alone at the point where they meet.
    pub fn merge(walls: &Walls, alike: &dyn Fn(usize, usize) -> bool) -> Self {
        let meetings = Meetings::new(walls);
        let mut lines = Self {
            segments: Vec::new(),
            ends: Vec::new(),
            line_of_wall: vec![NO_WALL; walls.len()],
            lowest_wall: Vec::new(),
            members: Vec::new(),
            member_starts: vec![0],
        };
        let mut run = std::collections::VecDeque::new();
        for first in 0..walls.len() {
            if lines.line_of_wall[first] != NO_WALL {
                continue;
            }
            let mut ends = walls.edges[first];
            let place = |vertex: u32| walls.points[vertex as usize];
            run.push_back((first as u32, ends[1]));
            for end in [1, 0] {
                let mut last = first as u32;
                while let Some((next, far)) = meetings.beyond(last, ends[end]) {
                    let joint = place(ends[end]);
                    // Walls never overlap, so a collinear one leads onward.
                    let is_straight =
                        Point::orientation(place(ends[1 - end]), joint, place(far)) == 0.0;
                    if lines.line_of_wall[next as usize] != NO_WALL
                        || !is_straight
                        || !alike(first, next as usize)
                    {
                        break;
                    }
                    if end == 1 {
                        run.push_back((next, far));
                    } else {
                        run.push_front((next, ends[0]));
                    }
                    (last, ends[end]) = (next, far);
                }
            }
            lines.push(walls, first, ends, run.drain(..));
        }
        lines
    }

    fn push(
        &mut self,
        walls: &Walls,
        lowest: usize,
        ends: [u32; 2],
        run: impl Iterator<Item = (u32, u32)>,
    ) {
        let [a, b] = ends.map(|end| walls.points[end as usize]);
        let segment = Segment { a, b };
        for (wall, end) in run {
            self.line_of_wall[wall as usize] = self.segments.len() as u32;
            self.members.push((wall, segment.share_nearest(walls.points[end as usize])));
        }
        self.member_starts.push(self.members.len() as u32);
        self.segments.push(segment);
        self.ends.push(ends);
        self.lowest_wall.push(lowest as u32);
    }

    /// Each line as one wall, with no sources.
    pub fn as_walls(&self) -> Walls {
        let (mut walls, mut numbers) = (Walls::default(), FxHashMap::default());
        for (segment, ends) in self.segments.iter().zip(&self.ends) {
            walls.edges.push([(ends[0], segment.a), (ends[1], segment.b)].map(
                |(vertex, point)| {
                    *numbers.entry(vertex).or_insert_with(|| {
                        walls.points.push(point);
                        walls.points.len() as u32 - 1
                    })
                },
            ));
        }
        walls
    }

    /// The walls of `line` in order, with the share of the line at which each ends.
    #[inline]
    pub fn members(&self, line: usize) -> &[(u32, f64)] {
        &self.members[self.member_starts[line] as usize..self.member_starts[line + 1] as usize]
    }

    /// The wall of `line` that is nearest to `point`.
    #[inline]
    pub fn wall_at(&self, line: usize, point: Point) -> usize {
        let members = self.members(line);
        let share = self.segments[line].share_nearest(point);
        members[members.partition_point(|&(_, end)| end < share).min(members.len() - 1)].0 as usize
    }
}

/// The first two walls at each point, and how many there are.
struct Meetings<'a> {
    walls: &'a Walls,
    at_point: Vec<([u32; 2], u32)>,
}

impl<'a> Meetings<'a> {
    fn new(walls: &'a Walls) -> Self {
        let mut at_point = vec![([NO_WALL; 2], 0); walls.points.len()];
        for (wall, ends) in (0..).zip(&walls.edges) {
            for &end in ends {
                let (first_two, count) = &mut at_point[end as usize];
                first_two[usize::from(*count > 0)] = wall;
                *count += 1;
            }
        }
        Self { walls, at_point }
    }

    /// The only other wall at `vertex`, and its far end.
    fn beyond(&self, wall: u32, vertex: u32) -> Option<(u32, u32)> {
        let ([first, second], 2) = self.at_point[vertex as usize] else { return None };
        let next = first ^ second ^ wall;
        let [a, b] = self.walls.edges[next as usize];
        Some((next, a ^ b ^ vertex))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::repair;

    fn walls(segments: &[[f64; 4]]) -> Walls {
        let segments: Vec<_> =
            segments.iter().map(|&[x, y, u, v]| Segment::new((x, y), (u, v))).collect();
        repair(&segments, &[], 0.0).unwrap()
    }

    #[test]
    fn collinear_walls_merge_in_any_order_and_direction() {
        let walls =
            walls(&[[1., 0., 2., 0.], [3., 0., 2., 0.], [1., 0., 0., 0.], [3., 0., 3., 1.]]);
        let lines = Lines::merge(&walls, &|_, _| true);
        assert_eq!(lines.segments[0], Segment::new((0.0, 0.0), (3.0, 0.0)));
        assert_eq!(lines.line_of_wall, [0, 0, 0, 1]);
        assert_eq!([0.5, 1.5, 2.5].map(|x| lines.wall_at(0, Point::new(x, 0.0))), [2, 0, 1]);
    }

    #[test]
    fn junctions_and_unlike_walls_end_a_line() {
        let tee = walls(&[[0., 0., 1., 0.], [1., 0., 2., 0.], [1., 0., 1., 1.]]);
        assert_eq!(Lines::merge(&tee, &|_, _| true).segments.len(), 3);
        let straight = walls(&[[0., 0., 1., 0.], [1., 0., 2., 0.]]);
        assert_eq!(Lines::merge(&straight, &|_, _| false).segments.len(), 2);
    }
}

//! The records that the walk reads, and their construction from a valid mesh.

use super::Triangulation;
use super::fixed::{Fixed, slack};
use super::locate::{Grid, Handle};
use crate::accel::frame::Frame;
use crate::accel::ray::Place;
use crate::accel::{Cell, Hit};
use crate::geometry::{Point, Segment};
use crate::mesh::{HalfEdges, Mesh};

/// What lies beyond an edge. The step into the next triangle is stored doubled, which the processor
/// can scale to an address for free. A wall edge is stored complemented, which sets the sign bit.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Exit(pub u32);

impl Exit {
    /// Rounding leaves the way on in doubt. It has all bits set, as a vector comparison does.
    pub const UNSURE: Self = Self(!0);
    /// Open border. The domain is convex, so the ray never returns.
    pub const BORDER: Self = Self(!1);

    #[inline]
    pub fn is_final(self) -> bool {
        (self.0 as i32) < 0
    }

    #[inline]
    pub fn wall_edge(self) -> usize {
        !self.0 as usize
    }

    #[inline]
    pub fn step(self) -> usize {
        self.0 as usize / 2
    }
}

/// Step `3t + i` enters triangle `t` by the edge opposite its corner `i`, the apex. The side of the
/// ray that the apex is on decides the edge to leave by.
#[repr(C, align(16))]
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    apex: [i32; 2],
    pub if_left: Exit,
    pub if_right: Exit,
}

impl Step {
    /// The way on, by the side that the apex is on. Both are loaded before that is known.
    #[inline(always)]
    pub fn exit(&self, side: i64) -> Exit {
        let both = u64::from(self.if_left.0) | u64::from(self.if_right.0) << 32;
        Exit((both >> (side >> 58 & 32)) as u32)
    }

    #[inline(always)]
    pub fn apex(&self) -> Fixed {
        Fixed { x: self.apex[0].into(), y: self.apex[1].into() }
    }
}

/// A mesh edge on a wall. Distances are measured to the whole line, so they do not depend on the mesh.
#[repr(C, align(16))]
#[derive(Clone, Copy, Debug)]
pub(super) struct WallEdge {
    pub line: Segment,
    pub place: Place,
}

const _: () = assert!(size_of::<Step>() == 16 && size_of::<WallEdge>() == 48);

impl Triangulation {
    /// `mesh` must be valid, over the frame's bounds, and hold `lines` as its first lines.
    pub fn new(mut mesh: Mesh, lines: &[Segment], frame: Frame) -> Self {
        sort_along_z_curve(&mut mesh, &frame);
        let points: Vec<Point> = mesh.points.iter().map(|&point| point.into()).collect();
        let half_edges = HalfEdges::new(&mesh);
        let apex_of = |edge: u32| edge - edge % 3 + (edge + 2) % 3;
        let mut exits: Vec<_> = (0..3 * mesh.triangles.len() as u32)
            .map(|edge| half_edges.twin(edge).map_or(Exit::BORDER, |twin| Exit(2 * apex_of(twin))))
            .collect();

        let count = mesh.triangles.len();
        let mut neighbours = vec![Handle::of(count as u32); 3 * count + 3];
        for (edge, exit) in exits.iter().enumerate().filter(|(_, exit)| !exit.is_final()) {
            neighbours[edge] = Handle::of((exit.step() / 3) as u32);
        }
        let border = border_in_order(&half_edges, &exits);

        let mut on_walls: Vec<_> = (mesh.constraints.iter())
            .filter_map(|edge| {
                let line = lines.get(edge.line as usize)?;
                let [a, b] = edge.ends.map(|end| (line.share_nearest(points[end as usize]), end));
                let (from, to) = if a.0 <= b.0 { (a, b) } else { (b, a) };
                Some((edge.line, to.0, from.1, to.1))
            })
            .collect();
        on_walls.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        // Measured against these, an unsure ray is too close to call, and one that escapes misses.
        let mut wall_edges =
            Vec::from([frame.center, Point::new(f64::NAN, f64::NAN)].map(|point| WallEdge {
                line: Segment::new(point, point),
                place: Hit::MISS.place,
            }));
        let mut wall_edge_ends = vec![0.0; 2];
        let mut first_wall_edges = vec![2; lines.len() + 1];
        for (line, end, from, to) in on_walls {
            let cells = [half_edges.find(from, to), half_edges.find(to, from)].map(|edge| {
                let Some(edge) = edge else { return Cell::OUTSIDE };
                exits[edge as usize] = Exit(!(wall_edges.len() as u32));
                Cell(edge / 3)
            });
            wall_edges
                .push(WallEdge { line: lines[line as usize], place: Place::new(line, cells) });
            wall_edge_ends.push(end);
            first_wall_edges[line as usize + 1] = wall_edges.len() as u32;
        }

        let corners = mesh.triangles.as_flattened().to_vec();
        let pack = |Fixed { x, y }| [x as i32, y as i32];
        let steps = (0..).zip(&corners).map(|(edge, &vertex)| Step {
            apex: pack(Fixed::of(points[vertex as usize], &frame)),
            if_left: exits[apex_of(edge) as usize],
            if_right: exits[edge as usize],
        });
        let dead_end = Step { apex: [0; 2], if_left: Exit::UNSURE, if_right: Exit::UNSURE };
        let mut this = Self {
            frame,
            triangle_count: count as u32,
            steps: steps.chain([dead_end; 3]).collect(),
            wall_edges,
            wall_edge_ends,
            first_wall_edges,
            corners,
            points,
            grid: Grid::single(),
            neighbours,
            border,
            slack: slack(&frame, frame.tolerance),
        };
        this.grid = Grid::over(&this);
        this
    }
}

fn border_in_order(half_edges: &HalfEdges, exits: &[Exit]) -> Vec<u32> {
    let is_border = |edge: &u32| exits[*edge as usize] == Exit::BORDER;
    let edges = (0..exits.len() as u32).filter(is_border);
    let next = |&edge: &u32| {
        half_edges.leaving(half_edges.ends(edge)[1]).iter().map(|&(_, next)| next).find(is_border)
    };
    std::iter::successors(edges.clone().next(), next).take(edges.count()).collect()
}

/// Puts neighbouring triangles near each other in memory.
fn sort_along_z_curve(mesh: &mut Mesh, frame: &Frame) {
    let spread = |value: f32| {
        let shifts = [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)];
        let bits = u32::from(((value + 0.5) * 65535.0) as u16);
        shifts.into_iter().fold(bits, |bits, (shift, mask)| (bits | bits << shift) & mask)
    };
    mesh.triangles.sort_by_cached_key(|corners| {
        let [a, b, c] = corners.map(|corner| Point::from(mesh.points[corner as usize]));
        let [x, y] = frame.local((a + b + c) / 3.0);
        spread(x) | spread(y) << 1
    });
}

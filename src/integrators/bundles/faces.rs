//! Which sides of the walls light can reach, so that no ray is spent inside a wall or a sealed room.
//!
//! Sides that meet at a corner face the same space. That links the sides of each loop, and one ray
//! leftward from each loop's leftmost point links the loops of a space.

use super::patches::Patches;
use crate::accel::Query;
use crate::geometry::{Point, Walls};
use crate::integrators::probe::{Label, Probe};
use crate::integrators::setup::Setup;
use crate::integrators::statistics::RayKind;
use crate::optics::Rgb;

/// Sets of the walls' own sides, `2w` on the left of wall `w`; and the outside, which is last.
pub(super) struct Faces(Vec<u32>);

impl Faces {
    pub fn new(walls: &Walls, setup: &Setup, patches: &Patches, probe: &mut Probe) -> Self {
        let mut faces = Self((0..=2 * walls.len() as u32).collect());
        // For each end of each wall: the point, the wall's angle from it, and the side on its left.
        let ends = walls.edges.iter().enumerate().flat_map(|(wall, ends)| {
            let along = walls.segment(wall).vector();
            [(ends[0], along, 2 * wall), (ends[1], -along, 2 * wall + 1)]
        });
        let mut spokes: Vec<_> =
            ends.map(|(point, along, side)| (point, along.y.atan2(along.x), side)).collect();
        spokes.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        for around in spokes.chunk_by(|a, b| a.0 == b.0) {
            let next = around.iter().cycle().skip(1);
            around.iter().zip(next).for_each(|(one, next)| faces.join(one.2, next.2 ^ 1));
        }

        let mut leftmost = vec![f64::INFINITY; faces.0.len()];
        let least_x = |side: usize| walls.segment(side / 2).bounds().min.x;
        for side in 0..2 * walls.len() {
            let least = &mut leftmost[faces.root(side)];
            *least = least.min(least_x(side));
        }
        let sides: Vec<_> = (0..2 * walls.len())
            .filter(|&side| leftmost[faces.root(side)] == least_x(side))
            .collect();
        let leave = |&side: &usize| {
            let wall = walls.segment(side / 2);
            let normal = wall.vector().normalized().left() * if side % 2 == 0 { 1.0 } else { -1.0 };
            let direction = Point::new(-1.0, 0.0) + normal * (normal.x.max(0.0) + 0.01);
            let from = wall.at(if wall.a.x < wall.b.x { 1e-4 } else { 1.0 - 1e-4 });
            setup.tracer.leave_wall(side / 2, from, direction.normalized())
        };
        let (mut rays, mut hits): (Vec<_>, _) = (sides.iter().map(leave).collect(), Vec::new());
        probe.cast(Query::Nearest, &mut rays, &mut hits, |index| {
            Label::new(RayKind::Gather, index as u64, 0)
        });
        for ((side, ray), hit) in sides.into_iter().zip(&rays).zip(&hits) {
            let seen = setup.tracer.like_wall(hit).map_or(patches.sky(), |wall| {
                patches.side_hit(patches.line(wall), ray, hit.distance)
            });
            faces.join(side, faces.own_side(patches, seen));
        }

        for wall in 0..walls.len() {
            if !setup.world.arrive(wall, Point::new(1.0, 0.0)).surface().is_opaque() {
                faces.join(2 * wall, 2 * wall + 1);
            }
        }
        faces
    }

    /// For each side of a patch, whether it shares a space with one that has light.
    pub fn lit(&mut self, patches: &Patches, light: impl Iterator<Item = Rgb>) -> Vec<bool> {
        let roots: Vec<_> =
            (0..=patches.sky()).map(|side| self.root(self.own_side(patches, side))).collect();
        let mut lit = vec![false; self.0.len()];
        light.zip(&roots).for_each(|(light, &root)| lit[root] |= light.peak() > 0.0);
        roots.into_iter().map(|root| lit[root]).collect()
    }

    fn own_side(&self, patches: &Patches, side: usize) -> usize {
        patches
            .all
            .get(side / 2)
            .map_or(self.0.len() - 1, |patch| 2 * patch.wall as usize + side % 2)
    }

    fn root(&mut self, mut side: usize) -> usize {
        while self.0[side] as usize != side {
            self.0[side] = self.0[self.0[side] as usize];
            side = self.0[side] as usize;
        }
        side
    }

    fn join(&mut self, one: usize, other: usize) {
        let [one, other] = [one, other].map(|side| self.root(side));
        self.0[one] = other as u32;
    }
}

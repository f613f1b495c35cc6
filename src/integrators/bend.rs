//! A curved ray in graded glass, as straight ones with a turn between them.
//!
//! ```text
//!   wall |----o----|----o----|----o----| wall      Each step turns in its middle, which is right to second
//!          ray    ray      ray      ray            order. The steps are fitted to end on the wall ahead.
//! ```

use crate::accel::{Hit, Ray, Tracer};
use crate::geometry::Point;
use crate::optics::{Photon, turned};
use crate::world::{Arrival, World};

/// What is left before a wall is not worth a step, if it is less than this share of one.
const NEGLIGIBLE: f64 = 0.02;

#[derive(Clone, Copy, Default)]
pub(super) struct Bend {
    /// The step whose middle the current ray ends at; 0 if it ends at a wall.
    step: f32,
    /// The step that suits the last turn's place.
    wanted: f32,
}

impl Bend {
    /// Whether the current ray ends at a turn, short of its wall.
    #[inline]
    pub fn is_ahead(&self) -> bool {
        self.step > 0.0
    }

    /// Shortens a hit to the next turn, if the ray is in graded glass.
    pub fn shorten(
        &mut self,
        world: &World,
        tracer: &Tracer,
        ray: &Ray,
        hit: &mut Hit,
        photon: &Photon,
    ) {
        let behind = f64::from(std::mem::take(&mut self.step)) / 2.0;
        let Some(graded) =
            tracer.like_wall(hit).and_then(|wall| world.arrive(wall, ray.direction).graded())
        else {
            return;
        };
        let wanted = if behind > 0.0 {
            self.wanted.into()
        } else {
            graded.step(graded.at(ray.origin, photon).1)
        };
        let left = hit.distance - behind;
        if left > NEGLIGIBLE * wanted {
            self.step = (left / (left / wanted).ceil()) as f32;
            hit.distance = behind + f64::from(self.step) / 2.0;
        }
    }

    /// The direction after the turn; `None` where the formula gives no index.
    pub fn turn(
        &mut self,
        arrival: &Arrival,
        ray: &Ray,
        length: f64,
        photon: &Photon,
    ) -> Option<Point> {
        let graded = arrival.graded()?;
        let (index, bending) = graded.at(ray.at(length), photon);
        self.wanted = graded.step(bending) as f32;
        (index > 0.0 && bending.is_finite())
            .then(|| turned(ray.direction, bending, self.step.into()))
    }
}

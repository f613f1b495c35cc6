//! Giving bare rays what a render knows of where they start.

use crate::accel::{Ray, Tracer};

/// A bounce starts closer than this to its wall, in units of the scene's resolution.
const BESIDE: f64 = 16.0;

/// The wall that each ray leaves, if it is a bounce. All tracers of a scene number walls alike.
pub(super) struct Starts(Vec<Option<u32>>);

impl Starts {
    pub fn find(tracer: &Tracer, rays: &[Ray]) -> Self {
        let reach = BESIDE * tracer.bounds().resolution();
        let wall_left = |ray: &Ray| {
            let back = ray.toward(-ray.direction);
            let wall = tracer.segment(&back, &tracer.cast(&back))?;
            let moved = tracer.leave_wall(wall, ray.origin, ray.direction).origin - ray.origin;
            (moved.length() < reach).then_some(wall as u32)
        };
        Self(rays.iter().map(wall_left).collect())
    }

    /// The rays with their cells. A search would leave a bounce's in doubt, and its walk slow.
    pub fn located(&self, tracer: &Tracer, rays: &[Ray]) -> Vec<Ray> {
        let locate = |(ray, wall): (&Ray, &Option<u32>)| match *wall {
            Some(wall) => tracer.leave_wall(wall as usize, ray.origin, ray.direction),
            None => tracer.locate(ray),
        };
        rays.iter().zip(&self.0).map(locate).collect()
    }
}

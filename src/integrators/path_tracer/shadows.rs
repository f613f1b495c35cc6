//! Connections to lights, on their way through panes and media.

use super::Block;
use crate::accel::{Hit, Query, Ray};
use crate::integrators::probe::{Label, Probe};
use crate::optics::{Photon, Polarization, Rgb};
use crate::world::World;

/// A wall within this share of the whole way does not hide the light: the light is on it.
const NEARLY: f64 = 1.0 - 1e-7;

/// Light that a pixel gets if nothing is in the way.
#[derive(Clone, Copy)]
pub(super) struct Shadow {
    pub color: Rgb,
    pub scale: f64,
    /// What is left of the way to the light.
    pub distance: f64,
    /// The light, if it is a wall.
    pub wall: Option<u32>,
    pub pixel: u32,
    pub label: Label,
    pub photon: Photon,
    pub light: Polarization,
}

#[derive(Default)]
pub(super) struct Shadows {
    waiting: Vec<Shadow>,
    rays: Vec<Ray>,
    hits: Vec<Hit>,
}

impl Shadows {
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    #[inline]
    pub fn push(&mut self, shadow: Shadow, ray: Ray) {
        self.waiting.push(shadow);
        self.rays.push(ray);
    }

    /// Takes every connection one ray further.
    pub fn advance(&mut self, world: &World, probe: &mut Probe, block: &mut Block) {
        let query = if world.is_opaque() { Query::Any } else { Query::Nearest };
        if query == Query::Any {
            // Departing rays are lifted off their walls by a few units of rounding.
            let lift = 64.0 * probe.tracer.bounds().resolution();
            for (ray, shadow) in self.rays.iter_mut().zip(&self.waiting) {
                ray.limit = (shadow.distance * NEARLY - lift).max(0.0);
            }
        }
        probe.cast(query, &mut self.rays, &mut self.hits, |index| self.waiting[index].label);
        let mut kept = 0;
        for (index, hit) in self.hits.iter().enumerate() {
            let (mut shadow, ray) = (self.waiting[index], self.rays[index]);
            block.count_cost(shadow.pixel, probe, index);
            let arrived = match query {
                Query::Any if hit.is_hit() => continue,
                Query::Any => true,
                Query::Nearest => (probe.tracer.like_wall(hit))
                    .is_none_or(|wall| shadow.reaches_light(world, &ray, wall, hit.distance)),
            };
            if arrived {
                block.add(
                    shadow.pixel,
                    shadow.color * shadow.photon.polarization.meeting(shadow.light),
                    shadow.scale,
                );
            } else if shadow.color.peak() > 0.0 {
                self.waiting[kept] = shadow;
                self.rays[kept] = probe.tracer.bounce(&ray, hit, ray.direction);
                kept += 1;
            }
        }
        self.waiting.truncate(kept);
        self.rays.truncate(kept);
    }
}

impl Shadow {
    /// Dims the light as far as the light or through the wall, whichever comes first.
    fn reaches_light(&mut self, world: &World, ray: &Ray, wall: usize, to_wall: f64) -> bool {
        let arrival = world.arrive(wall, ray.direction);
        if arrival.graded().is_some() {
            self.color = Rgb::BLACK;
            return false;
        }
        if let Some(medium) = arrival.medium() {
            self.color *= medium.transmittance(to_wall.min(self.distance));
        }
        if self.wall == Some(wall as u32) || to_wall >= self.distance * NEARLY {
            return true;
        }
        self.color *= arrival.transparency(ray.at(to_wall), &mut self.photon);
        self.distance -= to_wall;
        false
    }
}

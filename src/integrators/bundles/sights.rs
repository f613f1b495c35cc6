//! Single rays of a fan or a beam, followed straight on until something stops them.

use smallvec::SmallVec;

use super::patches::{Kind, Patches};
use crate::accel::{Cell, Query, Ray};
use crate::integrators::probe::{Label, Probe};
use crate::integrators::setup::Setup;
use crate::integrators::statistics::RayKind;
use crate::optics::{Emission, Rgb, Source};

pub(super) const NO_WALL: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Sight {
    /// Its place in the light, from 0 to 1.
    pub u: f64,
    /// At least one.
    pub stops: SmallVec<[Stop; 1]>,
}

/// A wall on the way, or the end of a ray that meets none.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub wall: u32,
    pub side: u32,
    /// From the light.
    pub distance: f64,
    /// The share of the light that arrives.
    pub weight: Rgb,
}

impl Sight {
    pub fn meets_the_same(&self, other: &Self) -> bool {
        self.stops.iter().map(|stop| stop.wall).eq(other.stops.iter().map(|stop| stop.wall))
    }

    pub fn last(&self) -> &Stop {
        &self.stops[self.stops.len() - 1]
    }
}

pub(super) struct Viewer<'a, 'probe> {
    pub setup: &'a Setup,
    pub patches: &'a Patches,
    pub probe: &'a mut Probe<'probe>,
    pub emitter: usize,
    /// The length of a ray that meets nothing.
    pub far: f64,
}

impl Viewer<'_, '_> {
    /// A sight ends where it would enter a medium. `None` if one starts in a medium.
    pub fn look(&mut self, places: &[f64]) -> Option<Vec<Sight>> {
        let Setup { world, tracer, lights, light_cells, .. } = self.setup;
        let (source, mut cell): (_, Cell) =
            (&lights.emitters[self.emitter].source, light_cells[self.emitter]);
        let mut start = |&u: &f64| {
            let Emission { origin, direction } = source.emit(u, || 0.0);
            if !matches!(source, Source::Fan { .. }) {
                cell = self.probe.cell_near(origin, cell);
            }
            Ray::from_cell(origin, direction, cell)
        };
        let (mut rays, mut hits): (Vec<_>, _) =
            (places.iter().map(&mut start).collect(), Vec::new());
        let mut sights: Vec<_> =
            places.iter().map(|&u| Sight { u, stops: SmallVec::new() }).collect();
        let mut open: Vec<_> = (0..places.len())
            .map(|sight| (sight, 0.0, Rgb::WHITE, self.setup.photon(self.emitter)))
            .collect();
        while !open.is_empty() {
            self.probe.cast(Query::Nearest, &mut rays, &mut hits, |index| {
                Label::new(RayKind::Light, open[index].0 as u64, 0)
            });
            let mut kept = 0;
            for (index, hit) in hits.iter().enumerate() {
                let ((sight, before, mut weight, mut photon), ray) = (open[index], rays[index]);
                let (stops, distance) = (&mut sights[sight].stops, before + hit.distance);
                let Some(wall) = tracer.like_wall(hit) else {
                    stops.push(Stop { wall: NO_WALL, side: 0, distance: self.far, weight });
                    continue;
                };
                let line = self.patches.line(wall);
                if line.kind != Kind::Invisible {
                    let side = self.patches.side_hit(line, &ray, hit.distance) as u32;
                    stops.push(Stop { wall: wall as u32, side, distance, weight });
                    let arrival = world.arrive(wall, ray.direction);
                    if arrival.medium().is_some() {
                        return None;
                    }
                    weight *= arrival.transparency(ray.at(hit.distance), &mut photon);
                    if weight.peak() <= 0.0 || world.arrive(wall, -ray.direction).medium().is_some()
                    {
                        continue;
                    }
                }
                (open[kept], rays[kept]) =
                    ((sight, distance, weight, photon), tracer.bounce(&ray, hit, ray.direction));
                kept += 1;
            }
            open.truncate(kept);
            rays.truncate(kept);
        }
        Some(sights)
    }
}

//! What a path carries, whichever way it runs.

use super::bend::Bend;
use super::plan::Plan;
use super::sampler::{AtBounce, Each, Once, Sample};
use crate::accel::Ray;
use crate::geometry::Point;
use crate::optics::{Bounce, Flight, Medium, Photon, Polarization, Rgb, Spectrum, Wavelength};
use crate::world::Arrival;

/// Lighter paths play Russian roulette. Below 1, so that dim rooms get their share of paths.
const ROULETTE_WEIGHT: f32 = 0.2;

const STEPS_IN_A_BOUNCE: u32 = 16;

#[derive(Clone, Copy)]
pub(super) struct Path {
    pub weight: Rgb,
    pub sample: Sample,
    pub photon: Photon,
    pub bend: Bend,
    /// How many rays have gone before this one. Unlike `bounces`, it counts going straight on.
    pub rays: u32,
    pub bounces: u32,
}

impl Path {
    #[inline]
    pub fn new(sample: Sample, weight: Rgb, photon: Photon) -> Self {
        Self { weight, sample, photon, bend: Bend::default(), rays: 0, bounces: 0 }
    }

    #[inline]
    pub fn number(&self, purpose: Each) -> f64 {
        self.sample.each(self.rays, purpose)
    }

    /// The current ray's way through a medium. Asking twice gives the same answer.
    #[inline]
    pub fn fly<'a>(&self, medium: &'a Medium, to_wall: f64) -> Flight<'a> {
        medium.fly(self.weight, to_wall, self.number(Each::Distance))
    }

    #[inline]
    pub fn at_bounce(&self, purpose: AtBounce) -> f64 {
        self.sample.at_bounce(self.bounces, purpose)
    }

    /// Draws a wavelength from its light's spectrum, if the wall needs one.
    #[inline]
    pub fn choose_wavelength<'a>(
        &mut self,
        arrival: &Arrival,
        spectrum: impl FnOnce() -> &'a Spectrum,
    ) {
        if arrival.disperses() && self.photon.wavelength == Wavelength::Undecided {
            let (wavelength, tint) = spectrum().sample(self.sample.once(Once::Wavelength));
            (self.photon.wavelength, self.weight) = (wavelength, self.weight * tint);
        }
    }

    #[inline]
    pub fn take(&mut self, bounce: &Bounce) {
        self.weight *= bounce.weight;
        self.photon.polarization = bounce.polarization.unwrap_or(self.photon.polarization);
    }

    /// At a particle.
    #[inline]
    pub fn scatter(&mut self) {
        (self.photon.polarization, self.bend) = (Polarization::NONE, Bend::default());
    }

    /// Ends a ray that was cut short in graded glass, and gives the next direction if the path lives on.
    pub fn bends(
        &mut self,
        arrival: &Arrival,
        ray: &Ray,
        length: f64,
        limit: &mut BounceLimit,
    ) -> Option<Point> {
        self.rays += 1;
        let direction = self.bend.turn(arrival, ray, length, &self.photon);
        // Light can circle for ever here, without one bounce.
        if direction.is_none()
            || self.rays / STEPS_IN_A_BOUNCE > limit.bounces.max(Plan::USUAL_BOUNCES)
        {
            limit.lost += f64::from(self.weight.peak());
            return None;
        }
        direction
    }

    /// Ends the current ray at a bounce, with no roulette.
    #[inline]
    pub fn goes_on(&mut self) -> bool {
        (self.rays, self.bounces) = (self.rays + 1, self.bounces + 1);
        self.weight.peak() > 0.0
    }

    /// Ends the current ray, and says whether the path lives on.
    #[inline]
    pub fn survives(&mut self, straight: bool, limit: &mut BounceLimit) -> bool {
        self.rays += 1;
        if straight {
            return self.weight.peak() > 0.0;
        }
        let chance = self.weight.peak() * ROULETTE_WEIGHT.recip();
        // A weight that is not a number dies here.
        let lives = self.at_bounce(AtBounce::Roulette) < f64::from(chance);
        self.weight *= chance.recip().max(1.0);
        self.bounces += 1;
        if self.bounces > limit.bounces {
            limit.lost += if lives { f64::from(self.weight.peak()) } else { 0.0 };
            return false;
        }
        lives
    }
}

/// Light that nothing absorbs would go on for ever.
#[derive(Clone, Copy)]
pub(super) struct BounceLimit {
    pub bounces: u32,
    /// The weight of the paths that reached it.
    pub lost: f64,
}

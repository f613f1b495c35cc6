//! How far light gets through what absorbs and scatters it.

use serde::{Deserialize, Deserializer};

use crate::optics::checked;
use crate::optics::color::{self, Color, Rgb, of_filter};

/// A line is drawn in steps of this optical depth, which leaves a bias of 0.125% at most.
const STEP_DEPTH: f64 = 0.1;

/// Absorption, given as the colour of white light that has gone `depth` through the volume.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tint {
    #[serde(deserialize_with = "color::filter")]
    pub color: Color,
    #[serde(default = "checked::one", deserialize_with = "checked::positive")]
    pub depth: f64,
}

pub(crate) fn anisotropy<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    checked::number(input, "a number above -1 and below 1", |value| value.abs() < 1.0)
}

/// Rates are for each scene unit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Medium {
    pub absorption: Rgb,
    pub scattering: Rgb,
    pub anisotropy: f64,
}

/// One straight run through a medium. Scattering ends it at random; absorption dims it.
pub(crate) struct Flight<'a> {
    medium: &'a Medium,
    weight: Rgb,
    pub length: f64,
    /// It ends at a particle, short of the wall.
    pub scattered: bool,
}

impl Medium {
    /// From a material's fields. `None` if they leave light alone.
    pub fn new(
        absorption: Color,
        scattering: Color,
        anisotropy: f64,
        tint: Option<Tint>,
        paint: Option<[u8; 3]>,
    ) -> Option<Self> {
        let tinting = tint.map_or(Rgb::BLACK, |Tint { color, depth }| {
            of_filter(color, paint)
                .map(|left| (-f64::from(left.max(1e-3)).ln() / depth).min(1e18) as f32)
        });
        let (absorption, scattering) =
            (of_filter(absorption, paint) + tinting, of_filter(scattering, paint));
        ((absorption + scattering).peak() > 0.0).then_some(Self {
            absorption,
            scattering,
            anisotropy,
        })
    }

    pub fn transmittance(&self, distance: f64) -> Rgb {
        (self.absorption + self.scattering).decay(distance)
    }

    /// The distance follows the scattering of one channel, chosen by its share of `weight`.
    pub fn fly(&self, weight: Rgb, to_wall: f64, u: f64) -> Flight<'_> {
        let (mut rate, mut u) = (self.scattering.peak(), u);
        if !self.scattering.is_grey() {
            let mut target = u * f64::from(weight.sum());
            for (share, own_rate) in weight.channels().into_iter().zip(self.scattering.channels()) {
                if share > 0.0 && target >= 0.0 {
                    (rate, u) = (own_rate, (target / f64::from(share)).min(1.0 - 1e-9));
                    target -= f64::from(share);
                }
            }
        }
        let free = if rate > 0.0 { -(1.0 - u).ln() / f64::from(rate) } else { f64::INFINITY };
        Flight { medium: self, weight, length: free.min(to_wall), scattered: free < to_wall }
    }
}

impl Flight<'_> {
    /// The weight of a path that has come this far.
    pub fn weight_at(&self, distance: f64) -> Rgb {
        self.weight_after(distance, Rgb::WHITE)
    }

    pub fn final_weight(&self) -> Rgb {
        let last = if self.scattered { self.medium.scattering } else { Rgb::WHITE };
        self.weight_after(self.length, last)
    }

    /// Each channel's own chance of this fate, over the mean chance of the channels.
    fn weight_after(&self, distance: f64, last: Rgb) -> Rgb {
        let absorbed = self.medium.absorption.decay(distance);
        if self.medium.scattering.is_grey() {
            return self.weight * absorbed;
        }
        let chances = self.weight * self.medium.scattering.decay(distance) * last;
        let (total, carried) = (chances.sum(), self.weight.sum());
        if total > 0.0 {
            chances.map(|chance| chance / total * carried) * absorbed
        } else {
            Rgb::BLACK
        }
    }

    /// Calls `draw(from, to, weight)` for steps of constant weight. Each step changes at a share
    /// `u` of the way between two exact values, so on average the weight is interpolated. They end
    /// where it falls to `spent`.
    pub fn for_each_step(&self, u: f64, spent: f32, mut draw: impl FnMut(f64, f64, Rgb)) {
        let (mut from, mut knot, mut weight) = (0.0, 0.0, self.weight);
        while weight.peak() > spent {
            let step = STEP_DEPTH / f64::from(self.fastest_change(weight, spent));
            let to = (knot + step * u).min(self.length);
            draw(from, to, weight);
            if to >= self.length {
                return;
            }
            (from, knot) = (to, knot + step);
            weight = self.weight_at(knot);
        }
    }

    /// A bound on the relative rate at which any channel that still counts is changing.
    fn fastest_change(&self, weight: Rgb, spent: f32) -> f32 {
        let (mut absorption, mut least, mut most) = (0.0_f32, f32::INFINITY, 0.0_f32);
        for channel in (0..3).filter(|&channel| weight.channels()[channel] > spent) {
            let scattering = self.medium.scattering.channels()[channel];
            absorption = absorption.max(self.medium.absorption.channels()[channel]);
            (least, most) = (least.min(scattering), most.max(scattering));
        }
        absorption + (most - least)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::optics::chi_square::assert_follows;

    const WEIGHT: Rgb = Rgb::new([1.0, 0.5, 0.5]);
    const COLOURED: Medium = Medium {
        absorption: Rgb::new([0.3, 0.0, 1.0]),
        scattering: Rgb::new([0.0, 1.0, 3.0]),
        anisotropy: 0.0,
    };

    #[test]
    fn free_flights_follow_their_density() {
        let sample = |[u, ..]: [f64; 3]| {
            Some(COLOURED.fly(WEIGHT, 2.0, u)).filter(|flight| flight.scattered).map(|f| f.length)
        };
        let density = |t: f64| 0.25 * (-t).exp() + 0.25 * 3.0 * (-3.0 * t).exp();
        assert_follows("flights", 0.0..2.0, sample, density);
    }

    #[test]
    fn the_steps_average_to_the_transmittance() {
        for distance in [0.01, 0.4, 1.1] {
            let mut mean = [0.0; 3];
            for step in (0..100_000).map(f64::from) {
                let flight = COLOURED.fly(WEIGHT, 2.0, (step + 0.5) * 1e-5);
                flight.for_each_step((step * 0.618_034).fract(), 1e-6, |from, to, weight| {
                    weight
                        .add_to(&mut mean, if (from..to).contains(&distance) { 1e-5 } else { 0.0 });
                });
            }
            let expected = (WEIGHT * COLOURED.transmittance(distance)).channels();
            assert!((0..3).all(|c| (mean[c] / f64::from(expected[c]) - 1.0).abs() < 0.003));
        }
    }
}

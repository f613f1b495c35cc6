//! How noisy a picture is, from the difference between its earlier samples and its later ones.

use super::{Job, RenderOptions};
use crate::film::Film;
use crate::scene::settings::Integrator;

/// An error to stop at.
#[derive(Clone, Copy)]
struct Goal {
    pub noise: f64,
    /// Errors are relative to the light around each pixel plus this share of a typical one's.
    floor: f64,
    /// The percentile that is typical.
    rank: usize,
}

impl Goal {
    /// What the eye would see, for a render with `bundles` that says nothing of its length.
    pub const CLEAN: Self = Self { noise: 0.006, floor: 0.3, rank: 85 };

    /// Dim rooms count as much as bright ones.
    pub fn even(noise: f64) -> Self {
        Self { noise, floor: 0.02, rank: 50 }
    }
}

/// About how many pixels are looked at.
const WATCHED: usize = 40_000;

#[derive(Default)]
pub(super) struct Gauge {
    /// The samples and the watched sums at the last look.
    before: Option<(f64, Vec<[f64; 3]>)>,
    /// The RMS error of the lit pixels, relative to the most light within a pixel of each.
    pub noise: Option<f64>,
}

impl Gauge {
    fn look(&mut self, film: &Film, goal: Goal) {
        let places = (0..film.pixels.len()).step_by((film.pixels.len() / WATCHED) | 1);
        let (samples, sums): (_, Vec<_>) =
            (film.samples(), places.clone().map(|place| film.pixels[place]).collect());
        let Some((earlier, old)) = self
            .before
            .replace((samples, sums.clone()))
            .filter(|before| 0.0 < before.0 && before.0 < samples)
        else {
            return;
        };
        let mean = |sums: &[f64; 3]| sums.iter().sum::<f64>() / 3.0;
        let mut lit: Vec<_> = sums.iter().map(mean).filter(|&level| level > 0.0).collect();
        lit.sort_by(f64::total_cmp);
        let floor = goal.floor * lit.get(lit.len() * goal.rank / 100).unwrap_or(&0.0);
        let (mut squares, mut count) = (0.0, 0.0_f64);
        for ((place, sums), old) in places.zip(sums).zip(old) {
            let near = |at: usize, limit: usize| at.saturating_sub(1)..(at + 2).min(limit);
            let rows = near(place / film.width, film.height)
                .map(|y| &film.pixels[y * film.width..][near(place % film.width, film.width)]);
            let around = rows.flatten().map(mean).fold(0.0, f64::max);
            if around > 0.0 {
                let difference = |channel: usize| {
                    old[channel] / earlier - (sums[channel] - old[channel]) / (samples - earlier)
                };
                squares += (0..3)
                    .map(|channel| (difference(channel) / (around + floor)).powi(2))
                    .sum::<f64>()
                    / 3.0;
                count += 1.0;
            }
        }
        self.noise = Some((squares / count.max(1.0) * earlier * (samples - earlier)).sqrt());
    }

    /// The pass at which to look again, after `done` passes. It does not depend on the clock.
    fn next_look(&self, done: u64, in_a_sample: u64, wanted: f64) -> u64 {
        let growth = self.noise.map_or(2.0, |noise| (noise / wanted).powi(2).clamp(1.3, 2.0));
        ((done as f64 * growth).ceil() as u64)
            .max(in_a_sample / 4)
            .max(done + 1)
            .next_multiple_of(2)
    }
}

impl Job {
    /// The estimated error, as a share of the light around each pixel, if the job was to stop at one.
    pub fn noise(&self) -> Option<f64> {
        self.gauge.noise
    }

    /// Ends the job if it is clean enough, or else decides when to ask again.
    pub(super) fn gauge_noise(&mut self) {
        let (RenderOptions { noise, samples, time, shard, .. }, plan) =
            (&self.options, &self.setup.plan);
        let is_free = samples.or(self.scene.description.samples).is_none() && time.is_none();
        let usual = (is_free && plan.integrator == Integrator::Bundles).then_some(Goal::CLEAN);
        let Some(goal) = noise.map(Goal::even).or(usual).filter(|_| shard.is_none()) else {
            self.next_look = None;
            return;
        };
        if self.next_look.is_some_and(|pass| self.next_pass < pass) {
            return;
        }
        self.gauge.look(&self.film, goal);
        self.next_look =
            Some(self.gauge.next_look(self.next_pass, plan.passes_in_a_sample(), goal.noise));
        if self.gauge.noise.is_some_and(|noise| noise <= goal.noise) {
            self.passes.end = self.next_pass;
        }
    }
}

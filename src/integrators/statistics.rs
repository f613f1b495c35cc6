//! What the rays of a render cost.

use crate::accel::Operations;

/// Later bounces share the last histogram.
pub(crate) const LAST_BOUNCE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RayKind {
    /// Leaves a light.
    Light,
    /// Leaves a pixel.
    Pixel,
    /// Carries a path on from a wall or a particle.
    Bounce,
    /// Looks for a light.
    Shadow,
    /// Finds what a wall, or a line of a bundle, sees.
    Gather,
    /// One chord of a bundle.
    Bundle,
}

impl RayKind {
    pub const ALL: [Self; 6] =
        [Self::Light, Self::Pixel, Self::Bounce, Self::Shadow, Self::Gather, Self::Bundle];

    pub fn name(self) -> &'static str {
        ["light", "pixel", "bounce", "shadow", "gather", "bundle"][self as usize]
    }
}

/// How many rays took each number of operations.
#[derive(Clone, Debug, Default)]
pub(crate) struct Histogram(pub Vec<u64>);

impl Histogram {
    fn count(&mut self, operations: usize, rays: u64) {
        if self.0.len() <= operations {
            self.0.resize(operations + 1, 0);
        }
        self.0[operations] += rays;
    }

    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut sum = Self::default();
        for part in parts {
            part.0.iter().enumerate().for_each(|(operations, &rays)| sum.count(operations, rays));
        }
        sum
    }

    pub fn rays(&self) -> u64 {
        self.0.iter().sum()
    }

    pub fn mean(&self) -> f64 {
        let operations: u64 = (0..).zip(&self.0).map(|(operations, rays)| operations * rays).sum();
        operations as f64 / self.rays().max(1) as f64
    }

    /// The fewest operations that were enough for this share of the rays.
    pub fn percentile(&self, share: f64) -> usize {
        let (wanted, mut seen) = (share * self.rays() as f64, 0);
        let enough = |rays: &u64| {
            seen += rays;
            seen as f64 >= wanted
        };
        self.0.iter().position(enough).unwrap_or(0)
    }
}

/// The tallies of different passes add up. Operations are only counted on request.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub paths: u64,
    pub rays: u64,
    /// In the order of the accelerator's counters.
    pub operations: [u64; size_of::<Operations>() / size_of::<u32>()],
    /// Searches for a start cell with nothing to go on.
    pub point_locations: u64,
    /// Searches that began with a likely cell: the pixel's, the beam's or the last ray's.
    pub hinted_locations: u64,
    /// By kind of ray, then by bounce.
    pub histograms: [[Histogram; LAST_BOUNCE + 1]; RayKind::ALL.len()],
    /// The weight of the paths that were stopped at the bounce limit, in paths.
    pub cut_short: f64,
    /// Only a pilot counts these.
    pub rays_in_view: u64,
    /// The paths that glass or a mirror turned before anything else did.
    pub glancing_paths: u64,
}

impl Tally {
    pub(super) fn record(&mut self, kind: RayKind, bounce: u32, operations: &Operations) {
        self.operations.iter_mut().zip(operations).for_each(|(sum, &own)| *sum += u64::from(own));
        let total: u32 = operations.iter().sum();
        self.histograms[kind as usize][LAST_BOUNCE.min(bounce as usize)].count(total as usize, 1);
    }

    pub fn add(&mut self, other: &Self) {
        self.paths += other.paths;
        self.rays += other.rays;
        self.operations.iter_mut().zip(other.operations).for_each(|(sum, own)| *sum += own);
        self.point_locations += other.point_locations;
        self.hinted_locations += other.hinted_locations;
        self.cut_short += other.cut_short;
        let own = self.histograms.as_flattened_mut().iter_mut();
        for (own, other) in own.zip(other.histograms.as_flattened()) {
            *own = Histogram::sum([&*own, other]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_are_the_least_count_that_covers_the_share() {
        let histogram = Histogram(vec![0, 50, 40, 0, 9, 1]);
        assert_eq!([0.5, 0.9, 0.99, 1.0].map(|share| histogram.percentile(share)), [1, 2, 4, 5]);
        assert_eq!(histogram.mean(), 1.71);
    }
}

//! What detectors have counted.

use crate::optics::Rgb;

/// Paths are dealt into this many groups, whose spread gives the standard errors.
const GROUPS: usize = 32;
/// How many paths in a row go to one group.
const RUN: u64 = 64;

/// Sums of power by detector bin and by group of paths. Like a film's pixels, they add up.
#[derive(Clone, Debug, Default)]
pub(crate) struct Readings {
    /// How many paths each group has had.
    pub paths: [u64; GROUPS],
    /// For each bin of each detector in turn, each group's sum.
    pub sums: Vec<[[f64; 3]; GROUPS]>,
}

/// A measured power.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub channels: [f64; 3],
    pub luminance: f64,
    /// Of the luminance; `None` with too few paths to tell.
    pub standard_error: Option<f64>,
}

impl Readings {
    pub fn new(bins: usize) -> Self {
        Self { paths: [0; GROUPS], sums: vec![[[0.0; 3]; GROUPS]; bins] }
    }

    /// At random, lest a group fall in step with the sampler.
    fn group(path: u64) -> usize {
        let bits = (path / RUN).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((bits ^ (bits >> 29)).wrapping_mul(0x94d0_49bb_1331_11eb) >> 59) as usize % GROUPS
    }

    pub fn count_path(&mut self, path: u64) {
        self.paths[Self::group(path)] += 1;
    }

    pub fn record(&mut self, bin: usize, path: u64, weight: Rgb, scale: f64) {
        weight.add_to(&mut self.sums[bin][Self::group(path)], scale);
    }

    pub fn add(&mut self, other: &Self) {
        self.paths.iter_mut().zip(other.paths).for_each(|(sum, paths)| *sum += paths);
        let own = self.sums.as_flattened_mut().as_flattened_mut();
        let others = other.sums.as_flattened().as_flattened();
        own.iter_mut().zip(others).for_each(|(sum, other)| *sum += other);
    }

    /// The power that crosses some bins together.
    pub fn estimate(&self, bins: std::ops::Range<usize>) -> Estimate {
        let weights = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
            .map(|primary| f64::from(Rgb::new(primary).luminance()));
        let luminance_of = |rgb: [f64; 3]| (0..3).map(|c| rgb[c] * weights[c]).sum::<f64>();
        let groups: [[f64; 3]; GROUPS] = std::array::from_fn(|group| {
            [0, 1, 2].map(|c| self.sums[bins.clone()].iter().map(|bin| bin[group][c]).sum())
        });
        let paths = self.paths.iter().sum::<u64>().max(1) as f64;
        let channels = [0, 1, 2].map(|c| groups.iter().map(|group| group[c]).sum::<f64>() / paths);
        let luminance = luminance_of(channels);
        let deviation = |group: usize| {
            (luminance_of(groups[group]) - luminance * self.paths[group] as f64) / paths
        };
        let squares: f64 = (0..GROUPS).map(|group| deviation(group).powi(2)).sum();
        let used = self.paths.iter().filter(|&&paths| paths > 0).count() as f64;
        let standard_error = (used > 1.0).then(|| (squares * used / (used - 1.0)).sqrt());
        Estimate { channels, luminance, standard_error }
    }
}

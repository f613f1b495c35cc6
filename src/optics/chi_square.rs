//! One test for every sampler: do its samples follow the density that it claims?

use std::ops::Range;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

const SAMPLES: usize = 100_000;
const BINS: usize = 80;
const STEPS_IN_A_BIN: usize = 200;

/// A sampler may give nothing, as often as its density falls short of a total of 1.
pub(crate) fn assert_follows(
    name: &str,
    domain: Range<f64>,
    sample: impl FnMut([f64; 3]) -> Option<f64>,
    density: impl Fn(f64) -> f64,
) {
    let deviations = misfit(domain, sample, density);
    assert!(deviations < 4.5, "{name} is {deviations:.1} standard deviations from its density");
}

/// Pearson's statistic, in standard deviations by the Wilson–Hilferty approximation.
fn misfit(
    domain: Range<f64>,
    mut sample: impl FnMut([f64; 3]) -> Option<f64>,
    density: impl Fn(f64) -> f64,
) -> f64 {
    let width = (domain.end - domain.start) / BINS as f64;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(7);
    let mut found = [0.0; BINS + 1];
    for _ in 0..SAMPLES {
        let value = sample([(); 3].map(|()| random.random()));
        found[value.map_or(BINS, |x| (((x - domain.start) / width) as usize).min(BINS - 1))] += 1.0;
    }
    let mut expected = [0.0; BINS + 1];
    for step in 0..BINS * STEPS_IN_A_BIN {
        let dx = width / STEPS_IN_A_BIN as f64;
        let x = domain.start + (step as f64 + 0.5) * dx;
        expected[step / STEPS_IN_A_BIN] += density(x) * dx * SAMPLES as f64;
    }
    expected[BINS] = (SAMPLES as f64 - expected.iter().sum::<f64>()).max(0.0);

    // The statistic needs several samples in each bin, so the sparse ones are pooled.
    let (full, sparse): (Vec<_>, Vec<_>) = found.into_iter().zip(expected).partition(|b| b.1 > 5.0);
    let pooled = sparse.iter().fold((5.0, 5.0), |sum, bin| (sum.0 + bin.0, sum.1 + bin.1));
    let terms = full.iter().chain([&pooled]).map(|bin| (bin.0 - bin.1).powi(2) / bin.1);
    let freedom = full.len() as f64;
    let variance = 2.0 / (9.0 * freedom);
    ((terms.sum::<f64>() / freedom).cbrt() - 1.0 + variance) / variance.sqrt()
}

#[test]
fn a_slightly_wrong_density_is_caught() {
    assert!(misfit(0.0..1.0, |[u, ..]| Some(u), |x| 0.9 + 0.2 * x) > 4.5);
}

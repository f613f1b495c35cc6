//! The numbers that drive a path, and choices made with them.
//!
//! Sample `i` has `frac(i × step + shift)` in each dimension: a Kronecker sequence with a random
//! shift. Any run of samples is evenly spread, so a render can be split or extended anywhere.
//! Most dimensions are also scrambled, or their regularity shows as hatching in dim light.

/// Dimensions beyond these, deep in a path, are hashed instead.
const EVEN_DIMENSIONS: usize = 64;

/// Fractional parts of the golden ratio and of the roots of primes, in 64-bit fixed point.
const STEPS: [u64; EVEN_DIMENSIONS] = {
    let mut steps = [GOLDEN; EVEN_DIMENSIONS];
    let (mut dimension, mut candidate) = (1, 2_u128);
    while dimension < EVEN_DIMENSIONS {
        let mut divisor = 2;
        while candidate % divisor != 0 {
            divisor += 1;
        }
        // The root of 5 would move in step with the golden ratio.
        if divisor == candidate && candidate != 5 {
            steps[dimension] = ((candidate << 116).isqrt() << 6) as u64;
            dimension += 1;
        }
        candidate += 1;
    }
    steps
};
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// What a number is used for, once in a path.
#[derive(Clone, Copy)]
pub(super) enum Once {
    /// Picks the light and a place or direction on it; or the first direction from a pixel.
    Start,
    Across,
    Wavelength,
    Down,
    /// For the connection from a pixel itself.
    Light,
}

/// What a number is used for, at each bounce. Going straight on through a pane or into fog does not
/// use these up, so the first bounce of every path has the same dimensions.
#[derive(Clone, Copy)]
pub(super) enum AtBounce {
    Direction,
    Roulette,
    Light,
}

/// What a number is used for, along each ray.
#[derive(Clone, Copy)]
pub(super) enum Each {
    Lobe,
    Distance,
    Part,
    /// Staggers the steps in which a line fades.
    Fade,
}

/// One path's numbers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub index: u64,
    key: u64,
}

impl Sample {
    /// Samples with one seed and `stream` are spread evenly among themselves.
    #[inline]
    pub fn new(seed: u64, stream: u64, index: u64) -> Self {
        Self { index, key: mix(mix(seed.wrapping_add(GOLDEN)) ^ stream) }
    }

    #[inline]
    pub fn once(&self, purpose: Once) -> f64 {
        let bits = self.bits(purpose as usize);
        fraction(if matches!(purpose, Once::Start) { bits } else { scramble(bits) })
    }

    #[inline]
    pub fn at_bounce(&self, bounce: u32, purpose: AtBounce) -> f64 {
        let bits = self.bits(dimension(bounce, purpose as usize));
        fraction(if matches!(purpose, AtBounce::Roulette) { bits } else { scramble(bits) })
    }

    #[inline]
    pub fn each(&self, ray: u32, purpose: Each) -> f64 {
        fraction(scramble(self.bits(dimension(ray, AT_BOUNCE + purpose as usize))))
    }

    #[inline]
    fn bits(&self, dimension: usize) -> u64 {
        let shift = mix(self.key.wrapping_add((dimension as u64).wrapping_mul(GOLDEN)));
        match STEPS.get(dimension) {
            Some(step) => self.index.wrapping_mul(*step).wrapping_add(shift),
            None => mix(self.index.wrapping_mul(GOLDEN) ^ shift),
        }
    }
}

const ONCE: usize = Once::Light as usize + 1;
const AT_BOUNCE: usize = AtBounce::Light as usize + 1;
const EACH: usize = Each::Fade as usize + 1;

#[inline]
fn dimension(step: u32, purpose: usize) -> usize {
    ONCE + step as usize * (AT_BOUNCE + EACH) + purpose
}

/// From 0 to just under 1.
#[inline]
fn fraction(bits: u64) -> f64 {
    (bits >> 11) as i64 as f64 / (1_u64 << 53) as f64
}

/// Flips each bit by a hash of those above it, after Laine and Karras. Numbers that shared an
/// interval of 2⁻ⁿ still do, so they stay as evenly spread.
#[inline]
fn scramble(bits: u64) -> u64 {
    let mut reversed = bits.reverse_bits().wrapping_add(GOLDEN);
    reversed ^= reversed.wrapping_mul(0xbf58_476d_1ce4_e5ba);
    reversed ^= reversed.wrapping_mul(0x94d0_49bb_1331_11ee);
    reversed.reverse_bits()
}

/// The finaliser of SplitMix64.
#[inline]
fn mix(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// A choice among things, in proportion to their weights.
#[derive(Clone, Debug)]
pub(super) struct Weighted {
    /// The sum of the weights before each thing, and of all.
    sums: Vec<f64>,
}

impl Weighted {
    pub fn new(weights: impl IntoIterator<Item = f64>) -> Self {
        let mut sums = vec![0.0];
        weights.into_iter().for_each(|weight| sums.push(sums[sums.len() - 1] + weight));
        Self { sums }
    }

    pub fn total(&self) -> f64 {
        self.sums[self.sums.len() - 1]
    }

    /// The choice, and what is left of `u`: again from 0 to 1, and as evenly spread.
    #[inline]
    pub fn pick(&self, u: f64) -> (usize, f64) {
        let target = u * self.total();
        let index = self.sums[1..self.sums.len() - 1].partition_point(|&sum| sum <= target);
        let (low, high) = (self.sums[index], self.sums[index + 1]);
        (index, ((target - low) / (high - low)).min(1.0 - f64::EPSILON))
    }
}

#[cfg(test)]
mod tests {
    use super::super::chi_square::assert_follows;
    use super::*;

    #[test]
    fn pairs_of_dimensions_are_uniform_and_independent() {
        for (first, second) in [(0, 1), (0, 2), (0, 5), (5, 12), (5, 6), (63, 64), (70, 71)] {
            let mut index = 0;
            let pair = |_| {
                index += 1;
                let sample = Sample::new(3, 0, index);
                Some(
                    ((fraction(sample.bits(first)) * 8.0).floor()
                        + fraction(scramble(sample.bits(second))))
                        / 8.0,
                )
            };
            assert_follows(&format!("{first} and {second}"), 0.0..1.0, pair, |_| 1.0);
        }
    }

    #[test]
    fn any_run_of_samples_is_far_more_even_than_chance() {
        for start in [0, 1 << 40] {
            let inside = (start..start + 100_000).filter(|&index| {
                let sample = Sample::new(1, 0, index);
                sample.once(Once::Start) + sample.at_bounce(0, AtBounce::Direction) < 1.0
            });
            // Independent samples would be off by about 160.
            assert!(inside.count().abs_diff(50_000) < 40);
        }
    }

    #[test]
    fn weighted_choices_follow_their_weights() {
        let weights = [1.0, 0.0, 5.0, 2.0];
        let choice = Weighted::new(weights);
        let pick = |[u, ..]: [f64; 3]| Some(choice.pick(u)).map(|(i, rest)| i as f64 + rest);
        assert_follows("weights", 0.0..4.0, pick, |x| weights[x as usize] / 8.0);
    }
}

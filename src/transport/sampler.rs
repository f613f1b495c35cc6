//! The numbers that drive a path, and choices made with them.
//!
//! Sample `i` has `frac(i × step + shift)` in each dimension: a Kronecker sequence with a random
//! shift. Any run of samples is evenly spread, so a render can be split or extended anywhere.
//! Most dimensions are also scrambled, or their regularity shows as hatching in dim light.

/// Dimensions beyond these, deep in a path, are hashed instead.
const EVEN_DIMENSIONS: usize = 64;

/// Fractions in 64-bit fixed point, chosen by `scripts/sampler_steps.py` so that no two move in step.
#[rustfmt::skip]
const STEPS: [u64; EVEN_DIMENSIONS] = [
    0x9e3779b97f4a7c15, 0xb9d143eb62cf1123, 0x52224169519a208b, 0xb36d5ee5bfd2d3aa,
    0x3648dc6bd5843080, 0x6c20641412ca1dd8, 0xbbf0953cee1618f7, 0x0cd69b9e6bae1bb5,
    0x8bd6480bf6150e9e, 0x86488b8c5aed6d0f, 0x1f8bd8bcb65fe44f, 0x418cf31c8099a562,
    0xc7c74376c7462790, 0x18179a3021133176, 0x69d4e9bbbf5f5586, 0x6b0aa537e93c2b6f,
    0xd6bff6fc50b1cd9f, 0xd4be5c3e923cdfeb, 0x8d64b196bfaf1d82, 0xc6deaf1af59b147d,
    0x9bba637a7820f664, 0x7c5c91c5b6d22534, 0x8e60f8baca7664a3, 0x6f39dda8c9018df0,
    0x88dda7b3a6d82329, 0x07015d4492cf2076, 0xf9853b1569f79784, 0x54b962d0d75b81d8,
    0xd02c56ca5a3aa5e9, 0xc2ac7ffde0ef249f, 0x7b0f8a274999678c, 0x98a0e9c84a66dc0c,
    0xebba6bdec7a7fc79, 0xbd9ca67dc50017fb, 0x42fa9ab1a943c6b7, 0xb4a9b54fa9fff3ed,
    0x846255376fea8d46, 0xd51e4929c53f9924, 0x841028c38b324972, 0xba83ed10f3218288,
    0xa8427ccf33c3abfa, 0x3ac41f0e3f1ee4b4, 0x529985e58edd4e7e, 0x0ba051bc62635644,
    0xddab440d7119733b, 0x406dd770ec946e16, 0x3b1f2ff49cdb915d, 0xae9a0c06a90fbdff,
    0x40c3f3e8f61cfc29, 0xae7fb4e4fd166b72, 0x6d865cdac3138f51, 0xa3f08a182cceefff,
    0x32bd806d2df58051, 0xb299ec7fdb741870, 0xe95e47045401da68, 0xcc432d657c1cafd9,
    0x4a5b29ca39edbefb, 0x12e86e6b238b3fc4, 0x3ee372bff5a7351a, 0xd53e5dc6a0078412,
    0x38c4191cbdd2380b, 0xee4c1c48ac5bd8a4, 0x28e906276ad7d347, 0xd8d7a18bf6b7f5e6,
];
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
    fn no_dimension_moves_in_step_with_the_first() {
        for (dimension, step) in STEPS.into_iter().enumerate().skip(1) {
            for (a, b) in (1..=1000_i64).flat_map(|b| (-1000 / b..=1000 / b).map(move |a| (a, b))) {
                let phase =
                    (GOLDEN as i64).wrapping_mul(a).wrapping_add(b.wrapping_mul(step as i64));
                let drift = (phase as f64 / 2_f64.powi(64)).abs() * (a.abs().max(1) * b) as f64;
                assert!(drift > 0.003, "dimension {dimension}, at frequencies {a} and {b}");
            }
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

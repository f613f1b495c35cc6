//! The numbers that drive a path.
//!
//! Sample `i` is point `i` of a scrambled Sobol sequence, whatever the number of samples, so a render
//! can be split or extended anywhere. Deep in a path, the numbers are hashed instead.

use super::sobol;

/// Sobol's first dimensions are the most even together, so they go to the uses that matter most.
const FOREMOST: [usize; 12] = [
    Once::Start as usize,
    slot(0, AtBounce::Direction as usize),
    Once::Wavelength as usize,
    Once::Across as usize,
    slot(1, AtBounce::Direction as usize),
    slot(0, AT_BOUNCE + Each::Lobe as usize),
    slot(0, AT_BOUNCE + Each::Distance as usize),
    slot(0, AtBounce::Roulette as usize),
    slot(1, AT_BOUNCE + Each::Lobe as usize),
    slot(1, AtBounce::Roulette as usize),
    slot(2, AtBounce::Direction as usize),
    slot(1, AT_BOUNCE + Each::Distance as usize),
];

/// The dimension of each slot: those above, then the rest in order.
const DIMENSION_OF_SLOT: [u8; sobol::DIMENSIONS] = {
    let (mut dimensions, mut dimension, mut slot) = ([u8::MAX; sobol::DIMENSIONS], 0, 0);
    while dimension < sobol::DIMENSIONS {
        while dimensions[slot] != u8::MAX {
            slot += 1;
        }
        dimensions[if dimension < FOREMOST.len() { FOREMOST[dimension] } else { slot }] =
            dimension as u8;
        dimension += 1;
    }
    dimensions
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
    /// Samples with one seed and `stream` are spread evenly among themselves, 2³² at a time.
    #[inline]
    pub fn new(seed: u64, stream: u64, index: u64) -> Self {
        Self { index, key: mix(mix(seed.wrapping_add(GOLDEN)) ^ stream ^ (index >> 32 << 32)) }
    }

    /// The sample of this number in a stream of its own.
    #[inline]
    pub fn beside(&self, stream: u64) -> Self {
        Self { key: mix(self.key ^ stream.wrapping_mul(GOLDEN)), ..*self }
    }

    #[inline]
    pub fn once(&self, purpose: Once) -> f64 {
        self.number(purpose as usize)
    }

    #[inline]
    pub fn at_bounce(&self, bounce: u32, purpose: AtBounce) -> f64 {
        self.number(slot(bounce, purpose as usize))
    }

    #[inline]
    pub fn each(&self, ray: u32, purpose: Each) -> f64 {
        self.number(slot(ray, AT_BOUNCE + purpose as usize))
    }

    /// From 0 to just under 1.
    #[inline]
    fn number(&self, slot: usize) -> f64 {
        let seed = mix(self.key.wrapping_add((slot as u64).wrapping_mul(GOLDEN)));
        let bits = match DIMENSION_OF_SLOT.get(slot) {
            Some(&dimension) => sobol::coordinate(self.index as u32, dimension.into(), seed),
            None => mix(self.index.wrapping_mul(GOLDEN) ^ seed),
        };
        (bits >> 11) as i64 as f64 / (1_u64 << 53) as f64
    }
}

const ONCE: usize = Once::Light as usize + 1;
const AT_BOUNCE: usize = AtBounce::Light as usize + 1;
const EACH: usize = Each::Fade as usize + 1;

#[inline]
const fn slot(step: u32, purpose: usize) -> usize {
    ONCE + step as usize * (AT_BOUNCE + EACH) + purpose
}

/// The finaliser of SplitMix64.
#[inline]
fn mix(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::optics::chi_square::assert_follows;

    #[test]
    fn pairs_of_dimensions_are_uniform_and_independent() {
        for (first, second) in [(0, 1), (0, 2), (0, 5), (5, 12), (5, 6), (63, 64), (70, 71)] {
            let mut index = 0;
            let pair = |_| {
                index += 1;
                let sample = Sample::new(3, 0, index);
                Some(((sample.number(first) * 8.0).floor() + sample.number(second)) / 8.0)
            };
            assert_follows(&format!("{first} and {second}"), 0.0..1.0, pair, |_| 1.0);
        }
    }

    #[test]
    fn no_dimension_moves_in_step_with_the_first() {
        for slot in 1..sobol::DIMENSIONS {
            let samples = (0..100_000).map(|index| Sample::new(2, 0, index));
            let inside = samples.filter(|sample| sample.number(0) + sample.number(slot) < 1.0);
            // Independent samples would be off by about 160.
            assert!(inside.count().abs_diff(50_000) < 80, "slot {slot}");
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
}

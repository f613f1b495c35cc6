//! Ending a long pass soon, without bias: ever fewer of its paths go on, with ever more weight.

use super::path::Path;
use super::probe::Observer;

/// How long after a request to stop the paths are first halved, and then how often, in seconds.
const GRACE: f64 = 0.3;
const HALVING: f64 = 0.05;
/// A few paths of a pass are spared until this many seconds have passed.
const PATIENCE: f64 = 1.3;

pub(super) struct Haste {
    /// One path in 2 to this power goes on.
    halvings: u32,
    /// The halvings that leave a few paths of a pass.
    enough: u32,
    offset: u64,
}

impl Haste {
    pub fn new(paths_in_a_pass: u64, seed: u64) -> Self {
        let offset = seed.wrapping_add(1).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        Self { halvings: 0, enough: (paths_in_a_pass / 4).max(1).ilog2(), offset }
    }

    /// If more paths must go, the factor for the weights of those that stay.
    pub fn tighten(&mut self, observer: &dyn Observer) -> Option<f32> {
        let overdue = observer.overdue()?.as_secs_f64();
        let most = if overdue < PATIENCE { self.enough } else { 48 };
        let halvings = (((overdue - GRACE) / HALVING).ceil() as u32).min(most);
        let more = halvings.checked_sub(self.halvings).filter(|&more| more > 0)?;
        self.halvings = halvings;
        Some((1_u64 << more) as f32)
    }

    /// Steps of the golden ratio spread the paths that stay evenly.
    #[inline]
    pub fn keeps(&self, path: u64) -> bool {
        path.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(self.offset).leading_zeros()
            >= self.halvings
    }

    /// Of a new path.
    #[inline]
    pub fn weight(&self) -> f32 {
        (1_u64 << self.halvings) as f32
    }

    /// Says whether a path in flight stays.
    pub fn thin(&self, number: u64, path: &mut Path, factor: f32) -> bool {
        path.weight *= factor;
        self.keeps(number)
    }
}

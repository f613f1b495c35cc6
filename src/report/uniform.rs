//! The paper's test rays.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::accel::Ray;
use crate::geometry::{Bounds, Point};

/// Endless rays with origins uniform in `bounds`, and uniform directions.
pub(crate) fn uniform_rays(bounds: Bounds, seed: u64) -> impl Iterator<Item = Ray> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    std::iter::repeat_with(move || {
        let [x, y, turn] = [(); 3].map(|()| random.random::<f64>());
        let origin = bounds.min + Point::new(x * bounds.size().x, y * bounds.size().y);
        Ray::new(origin, Point::from_angle(turn * std::f64::consts::TAU))
    })
}

//! What the benchmarks share: rays, a stopwatch, and Embree.

pub mod embree;

use std::hint::black_box;
use std::time::Instant;

use embree::{Embree, Packet};
use flatlight::{Bounds, Point, Ray};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// Rays with uniform origins in `bounds`, and uniform directions.
pub fn uniform_rays(bounds: Bounds, count: usize) -> Vec<Ray> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2021);
    let ray = |_| {
        let x = random.random_range(bounds.min.x..bounds.max.x);
        let y = random.random_range(bounds.min.y..bounds.max.y);
        let (sin, cos) = random.random_range(0.0..std::f64::consts::TAU).sin_cos();
        Ray::new(Point::new(x, y), (cos, sin))
    };
    (0..count).map(ray).collect()
}

/// Runs the jobs in turn, `rounds` times, and gives each one's shortest time in seconds. Taking
/// turns spreads the machine's moods evenly.
pub fn best_seconds<const N: usize>(rounds: usize, mut jobs: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for _ in 0..rounds {
        for (job, best) in jobs.iter_mut().zip(&mut best) {
            let start = Instant::now();
            job();
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

/// Embree's rays per second, in whichever way of casting is faster. Rays are packed beforehand.
pub fn embree_rate(embree: &Embree, rays: &[Ray], rounds: usize) -> f64 {
    let (singles, packets) = (Packet::pack(rays), Packet::pack(rays));
    let [single, packet] = best_seconds(
        rounds,
        [&mut || singles.iter().for_each(|&ray| _ = black_box(embree.cast1(ray))), &mut || {
            packets.iter().for_each(|&rays| _ = black_box(embree.cast8(rays)))
        }],
    );
    rays.len() as f64 / single.min(packet)
}

//! What the benchmarks share: rays, a stopwatch, and Embree.

pub mod embree;

use std::hint::black_box;
use std::time::{Duration, Instant};

use embree::{Embree, Packet};
use flatlight::{Bounds, Point, Ray};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

const TURN: Duration = Duration::from_millis(25);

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
/// turns spreads the machine's moods evenly. A short job repeats, so that all run with warm caches.
pub fn best_seconds<const N: usize>(rounds: usize, mut jobs: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for _ in 0..rounds {
        for (job, best) in jobs.iter_mut().zip(&mut best) {
            let turn = Instant::now();
            while turn.elapsed() < TURN {
                let start = Instant::now();
                job();
                *best = best.min(start.elapsed().as_secs_f64());
            }
        }
    }
    best
}

/// Jobs that cast the rays in Embree's two ways, of which the faster counts. Packing is not timed.
pub fn embree_jobs<'a>(embree: &'a Embree, rays: &[Ray]) -> (impl FnMut() + 'a, impl FnMut() + 'a) {
    let (singles, packets) = (Packet::pack(rays), Packet::pack(rays));
    (
        move || singles.iter().for_each(|&ray| _ = black_box(embree.cast1(ray))),
        move || packets.iter().for_each(|&rays| _ = black_box(embree.cast8(rays))),
    )
}

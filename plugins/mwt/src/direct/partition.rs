//! Dealing a mesh out into compact patches that deserve equal work.

use std::f64::consts::PI;
use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::sweep::appeal;
use crate::Random;
use crate::triangulation::{Patch, Triangulation};

#[derive(Clone, Copy)]
struct Item {
    triangle: u32,
    center: [f32; 2],
    appeal: f32,
}

/// The triangles of one patch.
pub(super) struct Part {
    items: Range<usize>,
    /// The share of the work that they deserve.
    pub share: f64,
}

pub(super) struct Partition {
    /// The triangles, part by part.
    items: Vec<Item>,
    /// Where each triangle is in `items`.
    places: Vec<u32>,
    pub parts: Vec<Part>,
}

impl Partition {
    /// Cuts along random lines into at most `count` parts. `mesh` has no removed triangles.
    pub fn new(mesh: &Triangulation, count: usize, random: &mut Random) -> Self {
        let origin = mesh.tail(0);
        let item = |triangle| {
            let [a, b, c] = mesh.corners(triangle);
            let center = (a - origin) + (b - origin) + (c - origin);
            let appeal = appeal(mesh, triangle) as f32;
            Item { triangle, center: [center.x as f32, center.y as f32], appeal }
        };
        let triangles = (0..mesh.slots()).into_par_iter().with_min_len(1024);
        let mut items: Vec<_> = triangles.map(item).collect();
        let runs = divide(&mut items, count, random.random_range(0.0..PI), random.random());
        let total: f64 = runs.iter().map(|run| run.1).sum();
        let mut end = 0;
        let parts = runs.iter().map(|&(size, appeal)| {
            end += size;
            // Among a few parts, an unequal share would leave cores waiting.
            let share = if runs.len() <= 8 { 1.0 / runs.len() as f64 } else { appeal / total };
            Part { items: end - size..end, share }
        });
        let mut places = vec![0; items.len()];
        for (place, item) in (0..).zip(&items) {
            places[item.triangle as usize] = place;
        }
        Self { parts: parts.collect(), items, places }
    }

    pub fn cut(&self, mesh: &Triangulation, part: &Part) -> Patch {
        mesh.cut(self.items[part.items.clone()].iter().map(|item| item.triangle), |triangle| {
            let place = self.places[triangle as usize] as usize;
            part.items.contains(&place).then(|| (place - part.items.start) as u32)
        })
    }
}

/// Puts the items that pass `test` first, and counts them.
fn bring_forward(items: &mut [Item], test: impl Fn(&Item) -> bool) -> usize {
    let mut passed = 0;
    for i in 0..items.len() {
        let passes = test(&items[i]);
        items.swap(i, passed);
        passed += usize::from(passes);
    }
    passed
}

/// Sorts `items` into at most `count` runs, and returns the length and the appeal of each.
fn divide(items: &mut [Item], count: usize, angle: f64, seed: u64) -> Vec<(usize, f64)> {
    const BINS: usize = 512;
    if count == 1 {
        return vec![(items.len(), items.iter().map(|item| f64::from(item.appeal)).sum())];
    }
    let (sin, cos) = (angle as f32).sin_cos();
    let key = |item: &Item| item.center[0] * cos + item.center[1] * sin;
    let widen = |(low, high): (f32, f32), key| (low.min(key), high.max(key));
    let (low, high) = items.iter().map(key).fold((f32::MAX, f32::MIN), widen);
    let density = BINS as f32 / (high - low);
    let bin = |item: &Item| (((key(item) - low) * density) as usize).min(BINS - 1);
    let mut histogram = [0.0; BINS];
    items.iter().for_each(|item| histogram[bin(item)] += f64::from(item.appeal));
    let mut random = Random::seed_from_u64(seed);
    // Cuts that all went through the middle would never let it change.
    let share = (count / 2) as f64 / count as f64 + random.random_range(-0.1..0.1);
    let mut wanted = share * histogram.iter().sum::<f64>();
    let last_bin = histogram.iter().position(|appeal| {
        wanted -= appeal;
        wanted <= 0.0
    });
    let middle = bring_forward(items, |item| Some(bin(item)) <= last_bin);
    if middle == 0 || middle == items.len() {
        return divide(items, 1, angle, seed);
    }
    let (left, right) = items.split_at_mut(middle);
    let mut turn = || (angle + PI / 2.0 + random.random_range(-0.4..0.4), random.random());
    let (a, b) = (turn(), turn());
    let (mut runs, more) = rayon::join(
        || divide(left, count / 2, a.0, a.1),
        || divide(right, count - count / 2, b.0, b.1),
    );
    runs.extend(more);
    runs
}

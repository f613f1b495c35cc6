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

pub(super) struct Partition {
    /// The triangles, patch by patch.
    items: Vec<Item>,
    /// Where each triangle is in `items`.
    places: Vec<u32>,
    /// Each patch's part of `items`, and its share of the work.
    pub parts: Vec<(Range<usize>, f64)>,
}

impl Partition {
    /// Cuts along random directions into at most `count` patches. `mesh` has no removed triangles.
    pub fn new(mesh: &Triangulation, count: usize, random: &mut Random) -> Self {
        let origin = mesh.tail(0);
        let item = |triangle| {
            let [a, b, c] = mesh.corners(triangle);
            let center = (a - origin) + (b - origin) + (c - origin);
            let appeal = appeal(mesh, triangle) as f32;
            Item { triangle, center: [center.x as f32, center.y as f32], appeal }
        };
        let mut items: Vec<_> =
            (0..mesh.slots()).into_par_iter().with_min_len(1024).map(item).collect();
        let angle = random.random_range(0.0..2.0 * PI);
        let sizes = divide(&mut items, count, angle, random.random());
        let total: f64 = sizes.iter().map(|size| size.1).sum();
        let mut end = 0;
        let parts = sizes.into_iter().map(|(size, appeal)| {
            end += size;
            (end - size..end, appeal / total)
        });
        let mut places = vec![0; items.len()];
        for (place, item) in (0..).zip(&items) {
            places[item.triangle as usize] = place;
        }
        Self { parts: parts.collect(), items, places }
    }

    pub fn cut(&self, mesh: &Triangulation, part: &Range<usize>) -> Patch {
        mesh.cut(self.items[part.clone()].iter().map(|item| item.triangle), |triangle| {
            let place = self.places[triangle as usize] as usize;
            part.contains(&place).then(|| (place - part.start) as u32)
        })
    }
}

/// Sorts `items` into at most `count` runs, and returns the length and the appeal of each.
fn divide(items: &mut [Item], count: usize, angle: f64, seed: u64) -> Vec<(usize, f64)> {
    const BINS: usize = 512;
    let (sin, cos) = (angle as f32).sin_cos();
    let key = |item: &Item| item.center[0] * cos + item.center[1] * sin;
    let total = || items.iter().map(|item| f64::from(item.appeal)).sum();
    if count == 1 {
        return vec![(items.len(), total())];
    }
    let (low, high) = items
        .iter()
        .map(key)
        .fold((f32::MAX, f32::MIN), |(low, high), key| (low.min(key), high.max(key)));
    let width = BINS as f32 / (high - low);
    let bin = |item: &Item| (((key(item) - low) * width) as usize).min(BINS - 1);
    let mut histogram = [0.0; BINS];
    items.iter().for_each(|item| histogram[bin(item)] += f64::from(item.appeal));
    let mut random = Random::seed_from_u64(seed);
    // Cuts that all went through the middle would never let it change.
    let share =
        (count / 2) as f64 / count as f64 + random.random_range(-0.1..0.1) * super::P.jitter;
    let mut wanted = share * histogram.iter().sum::<f64>();
    let last_bin = histogram.iter().position(|appeal| {
        wanted -= appeal;
        wanted <= 0.0
    });
    let mut middle = 0;
    for i in 0..items.len() {
        let goes_left = Some(bin(&items[i])) <= last_bin;
        items.swap(i, middle);
        middle += usize::from(goes_left);
    }
    if middle == 0 || middle == items.len() {
        return divide(items, 1, angle, seed);
    }
    let (left, right) = items.split_at_mut(middle);
    let mut turn = || (angle + PI / 2.0 + random.random_range(-0.4..0.4), random.random());
    let (a, b) = (turn(), turn());
    let (mut left, right) = rayon::join(
        || divide(left, count / 2, a.0, a.1),
        || divide(right, count - count / 2, b.0, b.1),
    );
    left.extend(right);
    left
}

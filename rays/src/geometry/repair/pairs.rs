//! Finds the segments that come near each other, by cutting the plane in two again and again.
//!
//! A cut may follow a segment as well as an axis. Long slanted neighbours, as in hatching, have
//! overlapping boxes and would take any grid or box tree quadratic time.

use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point, Segment};

const LEAF: usize = 20;
const SAMPLES: usize = 15;
/// Pairs that may be looked at: a fixed allowance, and one for each segment.
const ALLOWANCE: (usize, usize) = (300_000_000, 500);

/// What is left of a segment in a cell.
#[derive(Clone, Copy)]
struct Item {
    segment: Segment,
    index: u32,
    wanted: bool,
}

/// Calls `visit` at least once for each two segments that come within `reach` of each other and of
/// which at least one is wanted; it may get others too.
pub fn close_pairs(
    segments: impl Iterator<Item = (Segment, bool)>,
    reach: f64,
    mut visit: impl FnMut(u32, u32) -> Result<()>,
) -> Result<()> {
    let items: Vec<_> = (0..)
        .zip(segments)
        .map(|(index, (segment, wanted))| Item { segment, index, wanted })
        .collect();
    let mut allowance = ALLOWANCE.0 + ALLOWANCE.1 * items.len();
    let mut cells = vec![items];
    let mut boxes = Vec::new();
    while let Some(mut items) = cells.pop() {
        let wanted = items.iter().filter(|item| item.wanted).count();
        if wanted * items.len() > LEAF * LEAF
            && let Some(cut) = Cut::choose(&items, reach)
        {
            let far = cut.opposite();
            let mut beyond = Vec::with_capacity(items.len() * 5 / 8);
            beyond.extend(items.iter().filter_map(|&item| far.clip(item, reach)));
            items.retain_mut(|item| cut.clip(*item, reach).map(|kept| *item = kept).is_some());
            cells.extend([beyond, items]);
            continue;
        }
        allowance = allowance.checked_sub(wanted * items.len() / 2).ok_or_else(|| {
            let Point { x, y } = thickest_place(&items);
            Error::limit(format_args!(
                "{} walls crowd together near ({x:.6}, {y:.6}): past the limit on crossings and \
                 contacts",
                items.len()
            ))
        })?;
        items.sort_by_key(|item| !item.wanted);
        boxes.clear();
        boxes.extend(items.iter().map(|item| item.segment.bounds()));
        for first in 0..wanted {
            let near = boxes[first].grown(2.0 * reach);
            for (second, other) in boxes.iter().enumerate().skip(first + 1) {
                if overlap(&near, other) {
                    visit(items[first].index, items[second].index)?;
                }
            }
        }
    }
    Ok(())
}

/// The end or crossing, among a sample of `items`, that they pass nearest to.
fn thickest_place(items: &[Item]) -> Point {
    let sample: Vec<_> =
        items.iter().step_by(items.len().div_ceil(32)).map(|item| item.segment).collect();
    let crossings = sample.iter().flat_map(|one| {
        sample.iter().map(move |other| {
            one.at((other.a - one.a).cross(other.vector()) / one.vector().cross(other.vector()))
        })
    });
    let places = sample.iter().flat_map(|segment| [segment.a, segment.b]).chain(crossings);
    let remoteness = |place| sample.iter().map(|segment| segment.distance_to(place)).sum::<f64>();
    let rated = places.filter(|place| place.is_finite()).map(|place| (remoteness(place), place));
    rated.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(sample[0].a, |best| best.1)
}

fn overlap(a: &Bounds, b: &Bounds) -> bool {
    (a.min.x <= b.max.x) & (b.min.x <= a.max.x) & (a.min.y <= b.max.y) & (b.min.y <= a.max.y)
}

/// The half-plane behind `normal`.
#[derive(Clone, Copy)]
struct Cut {
    origin: Point,
    normal: Point,
}

impl Cut {
    /// The cut that leaves the fewest pairs, if any leaves fewer than there are.
    fn choose(items: &[Item], margin: f64) -> Option<Self> {
        let sample: [Segment; SAMPLES] =
            std::array::from_fn(|i| items[(2 * i + 1) * items.len() / (2 * SAMPLES)].segment);
        let size = Bounds::around(sample.iter().map(|segment| segment.at(0.5))).size();
        let mut axes = [Point::new(1.0, 0.0), Point::new(0.0, 1.0)];
        axes.rotate_left(usize::from(size.y > size.x));
        let across = sample.iter().step_by(3).map(|segment| segment.vector().left().normalized());
        let medians = axes.into_iter().chain(across).map(|normal| (normal, SAMPLES / 2));
        let off_centre = axes.into_iter().flat_map(|axis| [(axis, 1), (axis, SAMPLES - 3)]);

        let pairs = (items.len() as f64).powi(2);
        let mut best = (0.98, None);
        for (normal, rank) in medians.chain(off_centre).filter(|(normal, _)| normal.is_finite()) {
            let cut = Self::through(&sample, normal, rank);
            let [near, far] = cut.count(items, margin).map(|count| count as f64);
            let left_over = (near * near + far * far) / pairs;
            if left_over < best.0 {
                best = (left_over, Some(cut));
            }
            if left_over < 0.75 {
                break;
            }
        }
        best.1
    }

    /// A cut between two of the sample's midpoints; one through a midpoint would lie along a wall.
    fn through(sample: &[Segment; SAMPLES], normal: Point, rank: usize) -> Self {
        let base = sample[0].a;
        let mut heights = sample.map(|segment| (segment.at(0.5) - base).dot(normal));
        heights.sort_unstable_by(f64::total_cmp);
        Self { origin: base + normal * (0.53 * heights[rank] + 0.47 * heights[rank + 1]), normal }
    }

    fn opposite(self) -> Self {
        Self { normal: -self.normal, ..self }
    }

    fn heights(&self, segment: Segment) -> [f64; 2] {
        [segment.a, segment.b].map(|end| (end - self.origin).dot(self.normal))
    }

    fn count(&self, items: &[Item], margin: f64) -> [usize; 2] {
        items.iter().fold([0, 0], |[near, far], item| {
            let [a, b] = self.heights(item.segment);
            let behind = (a <= margin) | (b <= margin);
            let beyond = (a >= -margin) | (b >= -margin);
            [near + usize::from(behind), far + usize::from(beyond)]
        })
    }

    fn clip(&self, mut item: Item, margin: f64) -> Option<Item> {
        let [a, b] = self.heights(item.segment);
        match (a <= margin, b <= margin) {
            (true, true) => {}
            (false, false) => return None,
            (true, false) => item.segment.b = item.segment.at((margin - a) / (b - a)),
            (false, true) => item.segment.a = item.segment.at((margin - a) / (b - a)),
        }
        Some(item)
    }
}

//! Fits a drawn window to its wall: through all of its thickness, and up to its ends.

use super::store::Store;
use super::strip::Strip;
use crate::geometry::{Bounds, Point, Segment};

pub(super) struct Walls<'a>(pub &'a Store);

impl Walls<'_> {
    /// In the strip's coordinates.
    pub fn inside(&self, strip: Strip) -> impl Iterator<Item = Segment> {
        let near = self.0.near(strip.bounds()).into_iter().flat_map(|slot| self.0.get(slot));
        near.filter_map(move |piece| strip.part_of(piece.segment))
    }

    /// The walls in a strip that run along it.
    pub fn faces(&self, strip: Strip) -> impl Iterator<Item = Segment> {
        self.inside(strip).filter(|line| line.vector().y.abs() < 0.3 * line.vector().x.abs())
    }

    /// A slit in a thick wall is deeper than it is long, so the wall tells which way a window runs.
    pub fn aligned(&self, window: Strip) -> Strip {
        let goes_on = |strip: Strip| {
            let margin = 0.1 * strip.length();
            let Bounds { min, max } = strip.extent.grown(margin);
            let is_beyond =
                |line: Segment| line.bounds().min.x < min.x || line.bounds().max.x > max.x;
            self.faces(strip.grown(2.0 * margin, 0.1 * strip.depth())).any(is_beyond)
        };
        let is_stout = window.depth() > 0.2 * window.length();
        if is_stout && !goes_on(window) && goes_on(window.turned()) {
            window.turned()
        } else {
            window
        }
    }

    /// Widens a window to the faces of the wall that it is in or on. `size` is the drawing's.
    pub fn through(&self, window: Strip, size: f64) -> Strip {
        let (length, Bounds { min, max }) = (window.length(), window.extent);
        let thickest = length.min(0.15 * size).max(1.5 * window.depth());
        let faces = self.faces(window.grown(0.15 * length, thickest));
        let mut faces: Vec<_> = faces.flat_map(|line| [line.a.y, line.b.y]).collect();
        faces.sort_by(f64::total_cmp);
        // The faces from `low` up to `high` are the wall's.
        let slack = (0.02 * length).min(0.004 * size);
        let mut low = faces.partition_point(|&y| y < min.y - slack);
        let mut high = faces.partition_point(|&y| y <= max.y + slack);
        let below = |low: usize| low.checked_sub(1).map_or(f64::NEG_INFINITY, |next| faces[next]);
        let above = |high: usize| faces.get(high).copied().unwrap_or(f64::INFINITY);
        if low == high {
            let gaps = [min.y - below(low), above(high) - max.y];
            if above(high) - below(low) <= thickest {
                (low, high) = (low - 1, high + 1);
            } else if gaps[0].min(gaps[1]) > 3.0 * slack {
                return window;
            } else if gaps[0] < gaps[1] {
                low -= 1;
            } else {
                high += 1;
            }
        }
        // One face looks for the other. Once there are two, only the wall's further layers are as
        // near as it is thick: a room lies before the next wall.
        let mut thickness = if window.depth() > 0.1 * length { window.depth() } else { 0.0 };
        loop {
            let (first, last) = (faces[low], faces[high - 1]);
            if thickness <= slack {
                thickness = last - first;
            }
            let (reach, most) = if thickness <= slack {
                ((0.35 * length).min(0.08 * size), thickest)
            } else {
                (1.1 * thickness, thickest.min(3.0 * thickness))
            };
            let gaps = [first - below(low), above(high) - last];
            let gap = gaps[0].min(gaps[1]);
            if gap > reach || last - first + gap > most {
                let ends = [first, last].map(|y| Point::new(min.x, y));
                return window
                    .with(window.extent.union(Bounds::around(ends)))
                    .grown(0.0, slack / 4.0);
            }
            if gaps[0] < gaps[1] { low -= 1 } else { high += 1 }
        }
    }

    /// Lengthens a window that stops a little short of the sides of its gap.
    pub fn reaching(&self, window: Strip) -> Strip {
        let limit = (0.15 * window.length()).max(0.5 * window.depth());
        let hair = 1e-4 * window.length();
        let lines: Vec<_> =
            self.inside(window.grown(limit, hair)).map(|line| line.bounds()).collect();
        let end = |x: f64, outward: f64| {
            // The first place at which the wall is about as thick as it gets.
            let starts =
                lines.iter().map(|line| if outward > 0.0 { line.min.x } else { line.max.x });
            let mut places: Vec<_> = starts.filter(|start| (start - x) * outward > 0.0).collect();
            places.sort_by(|a, b| (a * outward).total_cmp(&(b * outward)));
            places.truncate(64);
            places.insert(0, x);
            let thickness = |place: f64| {
                let met = lines.iter().filter(|line| (line.min.x..=line.max.x).contains(&place));
                met.copied().fold(Bounds::EMPTY, Bounds::union).size().y + hair
            };
            let most = places.iter().map(|&place| thickness(place)).fold(0.0, f64::max);
            places.into_iter().find(|&place| thickness(place) >= 0.9 * most).unwrap_or(x)
        };
        let Bounds { min, max } = window.extent;
        window.with(Bounds {
            min: Point { x: end(min.x, -1.0), ..min },
            max: Point { x: end(max.x, 1.0), ..max },
        })
    }
}

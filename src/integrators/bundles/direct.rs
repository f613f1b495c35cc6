//! Paints what lamps shine straight onto, by the exact share of each pixel that they cover.
//!
//! As in a font's rasterizer, each edge of a wedge leaves a step in every row that it crosses, and a
//! running sum along the row gives the coverage. Edges that two wedges share cancel before they are drawn.

use std::f64::consts::{PI, TAU};

use rayon::prelude::*;

use super::wedges::{Lamp, Wedge};
use crate::film::Frame;
use crate::geometry::{Bounds, Point, Segment};
use crate::optics::{Rgb, Source};

const STRIP_ROWS: usize = 16;
/// Within this many pixels of a fan, 1 / r is not even over a pixel, and it is integrated by angle.
const NEAR: f64 = 3.0;
/// The same, for a pixel that an edge crosses.
const NEAR_EDGE: f64 = 16.0;
/// Less coverage than this is what rounding left of none.
const NOTHING: f64 = 1e-10;

/// In pixels, with the light on its left.
struct Edge {
    lamp: usize,
    line: Segment,
    weight: [f64; 3],
}

/// Adds the light of so many `samples`.
pub(super) fn paint(lamps: &[Lamp], frame: &Frame, pixels: &mut [[f64; 3]], samples: f64) {
    let edges: Vec<_> = lamps
        .par_iter()
        .enumerate()
        .flat_map_iter(|(number, lamp)| edges(number, lamp, frame))
        .collect();
    let mut strips = vec![Vec::new(); frame.height.div_ceil(STRIP_ROWS)];
    for edge in &edges {
        let Bounds { min, max } = edge.line.bounds();
        let [first, end] =
            [min.y, max.y + STRIP_ROWS as f64].map(|y| (y as usize / STRIP_ROWS).min(strips.len()));
        strips[first..end].iter_mut().for_each(|strip| strip.push(edge));
    }
    let steps = || vec![[0.0; 3]; STRIP_ROWS * (frame.width + 2)];
    let work = pixels.par_chunks_mut(STRIP_ROWS * frame.width).zip(strips).enumerate();
    work.for_each_init(steps, |steps, (index, (pixels, edges))| {
        for own in edges.chunk_by(|a, b| a.lamp == b.lamp) {
            let rows = steps.chunks_mut(frame.width + 2).zip(pixels.chunks_mut(frame.width));
            let mut rows: Vec<_> = rows
                .map(|(steps, pixels)| Row { steps, pixels, touched: [usize::MAX, 0] })
                .collect();
            let top = (index * STRIP_ROWS) as f64;
            own.iter().for_each(|edge| mark(edge, top, &mut rows));
            for (row, y) in rows.into_iter().zip(index * STRIP_ROWS..) {
                row.resolve(&lamps[own[0].lamp], frame, y as f64 + 0.5, samples);
            }
        }
    });
}

fn edges(number: usize, lamp: &Lamp, frame: &Frame) -> Vec<Edge> {
    let mut edges = Vec::new();
    let mut push = |from: Point, to: Point, left: Rgb, right: Rgb| {
        let weight = [0, 1, 2].map(|channel| {
            f64::from(left.channels()[channel]) - f64::from(right.channels()[channel])
        });
        let line = Segment { a: frame.in_pixels(from), b: frame.in_pixels(to) };
        edges.extend((left != right && line.a.y != line.b.y).then_some(Edge {
            lamp: number,
            line,
            weight,
        }));
    };
    for wedge in &lamp.wedges {
        let [first, last] = wedge.span.map(|u| lamp.ray(u).origin);
        push(last, first, wedge.weight(0), Rgb::BLACK);
        for layer in 0..wedge.layers() {
            push(
                lamp.corner(wedge, 0, layer),
                lamp.corner(wedge, 1, layer),
                wedge.weight(layer),
                wedge.weight(layer + 1),
            );
        }
    }
    for border in 0..=lamp.wedges.len() {
        // Outward along a border, the next wedge is on the left.
        let sides = [lamp.wedges.get(border), lamp.wedges.get(border.wrapping_sub(1))];
        let ray = lamp.ray(sides[0].map_or(1.0, |wedge| wedge.span[0]));
        let (mut layers, mut done) = ([0, 0], 0.0);
        loop {
            let stop =
                |side: usize| Some(sides[side]?.sights[side].stops.get(layers[side])?.distance);
            let [left, right] = [0, 1].map(|side| stop(side).unwrap_or(f64::INFINITY));
            let next = left.min(right);
            if next == f64::INFINITY {
                break;
            }
            let [on_left, on_right] = [0, 1]
                .map(|side| sides[side].map_or(Rgb::BLACK, |wedge| wedge.weight(layers[side])));
            push(
                ray.origin + ray.direction * done,
                ray.origin + ray.direction * next,
                on_left,
                on_right,
            );
            layers[usize::from(right < left)] += 1;
            done = next;
        }
    }
    edges
}

struct Row<'a> {
    /// Two more than the pixels, and all zero between uses.
    steps: &'a mut [[f64; 3]],
    pixels: &'a mut [[f64; 3]],
    /// The first and the last step that may not be zero.
    touched: [usize; 2],
}

fn mark(Edge { line, weight, .. }: &Edge, top: f64, rows: &mut [Row]) {
    let (upper, lower, sign) =
        if line.a.y < line.b.y { (line.a, line.b, -1.0) } else { (line.b, line.a, 1.0) };
    let slope = (lower.x - upper.x) / (lower.y - upper.y);
    let x_at = |y: f64| {
        (upper.x + (y - upper.y) * slope).clamp(upper.x.min(lower.x), upper.x.max(lower.x))
    };
    for (index, row) in rows.iter_mut().enumerate().skip((upper.y - top) as usize) {
        let (from, to) = (upper.y.max(top + index as f64), lower.y.min(top + index as f64 + 1.0));
        if from >= to {
            break;
        }
        let (height, width) = (sign * (to - from), row.pixels.len() as f64);
        let (mut x, end) = (x_at(from).min(x_at(to)), x_at(from).max(x_at(to)));
        let (run, mut left) = (end - x, height);
        loop {
            // All that is off either side of the picture is one piece.
            let border = if x < 0.0 {
                0.0
            } else if x < width {
                x.floor() + 1.0
            } else {
                end
            };
            let next = border.min(end);
            let part = if next < end { height * (next - x) / run } else { left };
            let middle = ((x + next) / 2.0).clamp(0.0, width);
            let cell = middle as usize;
            let later = part * (middle - cell as f64);
            for (channel, weight) in weight.iter().enumerate() {
                row.steps[cell][channel] += (part - later) * weight;
                row.steps[cell + 1][channel] += later * weight;
            }
            row.touched = [row.touched[0].min(cell), row.touched[1].max(cell + 1)];
            if next >= end {
                break;
            }
            (x, left) = (next, left - part);
        }
    }
}

impl Row<'_> {
    fn resolve(self, lamp: &Lamp, frame: &Frame, y: f64, samples: f64) {
        let [first, last] = self.touched;
        let strength = samples * lamp.power / lamp.breadth(frame.pitch);
        let color = lamp.color.channels().map(|channel| f64::from(channel) * strength);
        let hub = matches!(lamp.source, Source::Fan { .. })
            .then(|| frame.in_pixels(lamp.ray(0.5).origin));
        let mut covered = [0.0; 3];
        for x in first..=last {
            let step = std::mem::take(&mut self.steps[x]);
            covered = [0, 1, 2].map(|channel| covered[channel] + step[channel]);
            let Some(pixel) =
                self.pixels.get_mut(x).filter(|_| covered[0] + covered[1] + covered[2] > NOTHING)
            else {
                continue;
            };
            let (middle, mut light) = (Point::new(x as f64 + 0.5, y), covered);
            if let Some(hub) = hub {
                let square = (middle - hub).dot(middle - hub);
                if square < NEAR_EDGE * NEAR_EDGE && (square < NEAR * NEAR || step != [0.0; 3]) {
                    light = by_angle(lamp, frame, middle - hub);
                } else {
                    // The mean of 1 / r over the pixel, to the second order.
                    let inverse = f64::from((square as f32).sqrt().recip());
                    light = light.map(|channel| {
                        channel * inverse * (1.0 + inverse * inverse * (1.0 / 24.0))
                    });
                }
            }
            (0..3).for_each(|channel| pixel[channel] += light[channel] * color[channel]);
        }
    }
}

/// The integral of the coverage over r within the pixel whose middle is `offset` from a fan.
#[cold]
fn by_angle(lamp: &Lamp, frame: &Frame, offset: Point) -> [f64; 3] {
    let (pixel, spread) = (Bounds::around([offset]).grown(0.5), lamp.breadth(1.0));
    let angle = |from: Point, to: Point| from.cross(to).atan2(from.dot(to));
    // Between two corners the length of a ray in the pixel is smooth, so a few rays are enough.
    let (mut cuts, mut steps) = ([-PI, -1.0, 1.0, PI], 96.0);
    if !pixel.contains(Point::default()) {
        let middle = angle(lamp.ray(0.5).direction, offset);
        cuts = pixel.corners().map(|corner| middle + angle(offset, corner));
        cuts.sort_by(f64::total_cmp);
        steps = if offset.length() < NEAR { 8.0 } else { 3.0 };
    }
    let mut sum = [0.0; 3];
    let mut add = |wedge: &Wedge, u: f64, width: f64| {
        let Some((mut from, leave)) = pixel.clip_ray(Point::default(), lamp.ray(u).direction)
        else {
            return;
        };
        for layer in 0..wedge.layers() {
            // A wedge is narrow, so its wall comes little nearer than its ends.
            let is_beyond = wedge
                .sights
                .iter()
                .all(|sight| 0.99 * sight.stops[layer].distance > leave * frame.pitch);
            let to = if is_beyond {
                leave
            } else {
                (lamp.distance(wedge, layer, u) / frame.pitch).clamp(from, leave)
            };
            wedge.weight(layer).add_to(&mut sum, (to - from) * width * spread);
            from = to;
        }
    };
    let spans = [-TAU, 0.0, TAU].into_iter().flat_map(|turn| {
        cuts.array_windows()
            .map(move |cut: &[f64; 2]| cut.map(|angle| 0.5 + (angle + turn) / spread))
    });
    for [start, end] in spans.filter(|&[start, end]| start < end && start < 1.0 && end > 0.0) {
        for wedge in
            lamp.wedges[lamp.wedge_at(start)..].iter().take_while(|wedge| wedge.span[0] < end)
        {
            let (from, to) = (wedge.span[0].max(start), wedge.span[1].min(end));
            let distance = offset.length() * frame.pitch;
            let [first, last] = wedge.sights.each_ref().map(|sight| &sight.stops);
            let is_cut = first.iter().zip(last).any(|(a, b)| {
                0.99 * a.distance.min(b.distance) < distance + frame.pitch
                    && a.distance.max(b.distance) > distance - frame.pitch
            });
            let count = (steps * (to - from) / (end - start)).ceil().max(if is_cut && to > from {
                12.0
            } else {
                0.0
            });
            (0..count as usize).for_each(|step| {
                add(wedge, from + (to - from) * (step as f64 + 0.5) / count, (to - from) / count)
            });
        }
    }
    sum
}

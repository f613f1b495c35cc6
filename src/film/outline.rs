//! The walls, drawn over a finished picture.

use image::RgbImage;

use super::Frame;
use crate::geometry::{Point, Segment};
use crate::optics::color::{encoded, of_filter};
use crate::scene::settings::Outline;

pub(crate) fn wall_coverage(
    frame: &Frame,
    walls: impl Iterator<Item = Segment>,
    style: &Outline,
) -> Vec<u8> {
    // The most that any wall covers, so that joints and crowds of walls are no brighter.
    let mut coverage = vec![0_u8; frame.pixels()];
    let reach = style.width.max(1.0) / 2.0 + 0.5;
    for wall in walls {
        let line = Segment::new(frame.in_pixels(wall.a), frame.in_pixels(wall.b));
        for_pixels_near(line, reach, frame, |x, y| {
            let distance = line.distance_to(Point::new(x as f64 + 0.5, y as f64 + 0.5));
            let covered = &mut coverage[y * frame.width + x];
            *covered = (*covered).max(((reach - distance) * 255.0) as u8);
        });
    }
    frame.top_down(coverage)
}

/// `width` is that of the coverage. A legend may have made the image wider.
pub(crate) fn draw_walls(image: &mut RgbImage, coverage: &[u8], width: usize, style: &Outline) {
    let ink = of_filter(style.color, None).channels().map(|value| encoded(value.min(1.0)) * 255.0);
    let opacity = (style.opacity * style.width.min(1.0)) as f32 / 255.0;
    for (row, coverage) in image.rows_mut().zip(coverage.chunks(width)) {
        for (pixel, &covered) in row.zip(coverage).filter(|(_, covered)| **covered > 0) {
            for (byte, ink) in pixel.0.iter_mut().zip(ink) {
                let under = f32::from(*byte);
                *byte = (under + (ink - under) * f32::from(covered) * opacity).round() as u8;
            }
        }
    }
}

/// Visits at least the pixels whose centres are within `reach` of a line.
fn for_pixels_near(line: Segment, reach: f64, frame: &Frame, mut visit: impl FnMut(usize, usize)) {
    let span = |a: f64, b: f64, limit: usize| {
        (a.min(b) - reach) as usize..((a.max(b) + reach + 1.0) as usize).min(limit)
    };
    let rise = line.vector().y;
    for y in span(line.a.y, line.b.y, frame.height) {
        let x_at = |offset: f64, level_end: f64| {
            let share = (y as f64 + 0.5 + offset - line.a.y) / rise;
            line.at(if rise == 0.0 { level_end } else { share.clamp(0.0, 1.0) }).x
        };
        span(x_at(-reach, 0.0), x_at(reach, 1.0), frame.width).for_each(|x| visit(x, y));
    }
}

//! A labelled grid over a finished picture.

use image::RgbImage;

use super::Frame;
use super::lettering::{self, LETTER};
use crate::report::grid_lines;

/// Shows on both white and black.
const LINE: [f32; 3] = [40.0, 170.0, 220.0];

pub(super) fn draw_grid(image: &mut RgbImage, frame: &Frame) {
    let (width, height) = (frame.width as u32, frame.height as u32);
    let zoom = (width.max(height) / 1400).max(1);
    let [columns, rows] = grid_lines(frame.bounds(), frame.pitch * f64::from(zoom));
    let column = |x: f64| ((x - frame.origin.x) / frame.pitch) as u32;
    let row = |y: f64| {
        let row = (((y - frame.origin.y) / frame.pitch) as u32).min(height - 1);
        if frame.y_up { height - 1 - row } else { row }
    };
    let mut blend = |corner: [u32; 2], size: [u32; 2], color: [f32; 3], opacity: f32| {
        for y in corner[1]..(corner[1] + size[1]).min(height) {
            for x in corner[0]..(corner[0] + size[0]).min(width) {
                for (byte, ink) in image.get_pixel_mut(x, y).0.iter_mut().zip(color) {
                    *byte = (f32::from(*byte) * (1.0 - opacity) + ink * opacity) as u8;
                }
            }
        }
    };
    columns.iter().for_each(|(x, _)| blend([column(*x), 0], [zoom, height], LINE, 0.5));
    rows.iter().for_each(|(y, _)| blend([0, row(*y)], [width, zoom], LINE, 0.5));
    let along_top = columns.iter().map(|(x, label)| ([column(*x) + zoom, 0], label));
    let down_left = rows.iter().map(|(y, label)| ([0, row(*y) + zoom], label));
    // The top row is the columns'.
    for ([left, top], label) in
        along_top.chain(down_left.filter(|([_, top], _)| *top > LETTER[1] * zoom))
    {
        let size = [(label.len() as u32 * LETTER[0] + 4) * zoom, LETTER[1] * zoom];
        if left + size[0] <= width && top + size[1] <= height {
            blend([left, top], size, [0.0; 3], 0.7);
            lettering::write(label, |x, y| {
                blend([left + (x + 2) * zoom, top + y * zoom], [zoom; 2], [255.0; 3], 1.0);
            });
        }
    }
}

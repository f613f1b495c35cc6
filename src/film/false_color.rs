//! Values as colours, over a legend.

use image::RgbImage;

use super::lettering::{self, LETTER};

/// Evenly spaced colours, each lighter than the last.
const RAMP: [[f32; 3]; 7] = [
    [14.0, 10.0, 48.0],
    [66.0, 16.0, 112.0],
    [132.0, 34.0, 116.0],
    [196.0, 62.0, 84.0],
    [240.0, 116.0, 36.0],
    [250.0, 188.0, 48.0],
    [252.0, 250.0, 190.0],
];
const INK: image::Rgb<u8> = image::Rgb([230; 3]);
/// The legend's measures, in dots of its font.
const LEGEND_WIDTH: u32 = 320;
const LEGEND_HEIGHT: u32 = 58;
const INSET: u32 = 24;

/// How values map to the ramp.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    logarithmic: bool,
    /// The values, or their exponents, at the ramp's ends.
    low: f32,
    high: f32,
    /// The number of spaces between labels.
    intervals: u32,
}

impl Scale {
    /// From zero to a round number above nearly all the values.
    pub fn linear(values: &[f32]) -> Self {
        let high = percentile(&sorted_sample(values.iter().copied()), 0.995).max(1.0);
        let decade = 10_f32.powf((high / 5.0).log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|digit| digit * decade);
        let step = steps.into_iter().find(|step| high <= 6.0 * step).unwrap_or(10.0 * decade);
        let intervals = (high / step).ceil();
        Self { logarithmic: false, low: 0.0, high: intervals * step, intervals: intervals as u32 }
    }

    /// Over up to five whole decades.
    pub fn logarithmic(values: &[f32]) -> Self {
        let mut sample = sorted_sample(values.iter().copied());
        sample.retain(|&value| value > 0.0);
        let high = percentile(&sample, 0.998).log10().ceil();
        let low = percentile(&sample, 0.02).log10().floor().clamp(high - 5.0, high - 1.0);
        Self { logarithmic: true, low, high, intervals: (high - low) as u32 }
    }

    /// The values from the top left corner, with the legend below. No value, or no light, is black.
    pub fn paint(&self, values: &[f32], width: usize, title: &str) -> RgbImage {
        let (width, height) = (width as u32, (values.len() / width) as u32);
        let zoom = (width / 900).max(1);
        let mut image = RgbImage::new(width.max(LEGEND_WIDTH), height + LEGEND_HEIGHT * zoom);
        for (index, &value) in (0..).zip(values) {
            let value = if self.logarithmic { value.log10() } else { value };
            if value.is_finite() {
                let color = ramp((value - self.low) / (self.high - self.low));
                image.put_pixel(index % width, index / width, color);
            }
        }
        self.draw_legend(&mut Legend { image: &mut image, top: height, zoom }, title);
        image
    }

    fn draw_legend(&self, legend: &mut Legend, title: &str) {
        let length = legend.image.width() / legend.zoom - 2 * INSET;
        legend.write(title, INSET + length / 2, 4);
        for x in 0..=length {
            (21..35).for_each(|y| legend.dot(INSET + x, y, ramp(x as f32 / length as f32)));
        }
        for tick in 0..=self.intervals {
            let x = INSET + length * tick / self.intervals;
            (35..39).for_each(|y| legend.dot(x, y, INK));
            let value = self.low + (self.high - self.low) * tick as f32 / self.intervals as f32;
            let value = (value * 10.0).round() / 10.0 + 0.0;
            let label = if self.logarithmic { format!("1e{value}") } else { value.to_string() };
            legend.write(&label, x, 41);
        }
    }
}

/// Up to a few hundred thousand of the values, from all over, in order and with none that is NaN.
pub(super) fn sorted_sample(values: impl ExactSizeIterator<Item = f32>) -> Vec<f32> {
    let step = (values.len() >> 18) | 1;
    let mut sample: Vec<f32> = values.step_by(step).filter(|value| !value.is_nan()).collect();
    sample.sort_unstable_by(f32::total_cmp);
    sample
}

fn percentile(sorted: &[f32], share: f32) -> f32 {
    sorted.get((sorted.len() as f32 * share) as usize).copied().unwrap_or(1.0)
}

fn ramp(share: f32) -> image::Rgb<u8> {
    let place = share.clamp(0.0, 1.0) * (RAMP.len() - 1) as f32;
    let stop = (place as usize).min(RAMP.len() - 2);
    let (from, to) = (RAMP[stop], RAMP[stop + 1]);
    image::Rgb([0, 1, 2].map(|c| (from[c] + (to[c] - from[c]) * (place - stop as f32)) as u8))
}

/// The band below a picture, magnified so that it can be read beside a large one.
struct Legend<'a> {
    image: &'a mut RgbImage,
    top: u32,
    zoom: u32,
}

impl Legend<'_> {
    fn dot(&mut self, x: u32, y: u32, color: image::Rgb<u8>) {
        for part in 0..self.zoom * self.zoom {
            let (x, y) = (x * self.zoom + part % self.zoom, y * self.zoom + part / self.zoom);
            if let Some(pixel) = self.image.get_pixel_mut_checked(x, self.top + y) {
                *pixel = color;
            }
        }
    }

    fn write(&mut self, text: &str, center: u32, top: u32) {
        let left = center.saturating_sub(text.len() as u32 * LETTER[0] / 2);
        lettering::write(text, |x, y| self.dot(left + x, top + y, INK));
    }
}

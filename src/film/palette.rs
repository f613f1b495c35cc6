//! One set of 256 colours for all the frames of a GIF. What stands still keeps its pixels.

use image::RgbImage;
use rustc_hash::FxHashMap;

use super::tone::dither;

type Color = [u8; 3];

/// About how many pixels are counted, and how many the quantizer learns from.
const COUNTED: usize = 1 << 21;
const TAUGHT: [u16; 2] = [512, 256];
const BROAD: u32 = 400;
const SETTLING: usize = 8;
/// How much the speckle of a mixture weighs against a wrong colour.
const SPECKLE: f32 = 0.45;

/// How often each colour occurs.
pub(super) struct Census {
    frames: usize,
    counts: FxHashMap<Color, u32>,
}

impl Census {
    pub fn new(frames: u32) -> Self {
        Self { frames: frames as usize, counts: FxHashMap::default() }
    }

    pub fn add(&mut self, image: &RgbImage) {
        let step = (image.pixels().len() * self.frames / COUNTED) | 1;
        for pixel in image.pixels().step_by(step) {
            *self.counts.entry(pixel.0).or_default() += 1;
        }
    }
}

pub(super) struct Palette {
    pub colors: Vec<Color>,
    /// For each colour met, two entries and the share of the second that mixes to it.
    mixes: FxHashMap<Color, ([u8; 2], f32)>,
}

impl Palette {
    pub fn of(census: &Census) -> Self {
        // A broad flat colour needs no more than one entry.
        let repeated = |(&color, &count): (&Color, &u32)| vec![color; count.min(BROAD) as usize];
        let all: Vec<Color> = census.counts.iter().flat_map(repeated).collect();
        let [width, height] = TAUGHT;
        let count = usize::from(width) * usize::from(height);
        let lesson: Vec<Color> = (0..count).map(|place| all[place * all.len() / count]).collect();
        let learnt = gif::Frame::from_rgb_speed(width, height, lesson.as_flattened(), 1).palette;
        let mut colors = learnt.unwrap_or_default().as_chunks().0.to_vec();
        (0..SETTLING).for_each(|_| settle(&mut colors, &lesson));
        let mut palette = Self { colors, mixes: FxHashMap::default() };
        // The background must be exact, or it would be speckled.
        if let Some((&commonest, _)) = census.counts.iter().max_by_key(|(_, count)| **count) {
            let entry = nearest(&palette.colors, commonest.map(i32::from));
            palette.colors[entry] = commonest;
        }
        palette
    }

    /// The dither depends only on a pixel's place and colour, so it does not crawl.
    pub fn indices(&mut self, image: &RgbImage) -> Vec<u8> {
        let index = |(x, y, pixel): (u32, u32, &image::Rgb<u8>)| {
            let (entries, share) =
                *self.mixes.entry(pixel.0).or_insert_with(|| mix(&self.colors, pixel.0));
            entries[usize::from(share > dither(x as usize, y as usize))]
        };
        image.enumerate_pixels().map(index).collect()
    }
}

/// Moves each entry to the mean of the colours nearest to it.
fn settle(colors: &mut [Color], lesson: &[Color]) {
    let mut sums = vec![([0; 3], 0); colors.len()];
    for run in lesson.chunk_by(|a, b| a == b) {
        let (sum, count) = &mut sums[nearest(colors, run[0].map(i32::from))];
        (0..3).for_each(|channel| sum[channel] += usize::from(run[0][channel]) * run.len());
        *count += run.len();
    }
    for (color, (sum, count)) in colors.iter_mut().zip(sums).filter(|(_, sum)| sum.1 > 0) {
        *color = sum.map(|sum| ((sum + count / 2) / count) as u8);
    }
}

fn mix(colors: &[Color], wanted: Color) -> ([u8; 2], f32) {
    let wanted = wanted.map(i32::from);
    let first = nearest(colors, wanted);
    let error = offset(colors[first], wanted);
    let with = |(second, &color): (usize, &Color)| {
        let step = offset(colors[first], color.map(i32::from));
        let (along, length) = (dot(error, step) as f32, dot(step, step).max(1) as f32);
        let share = (along / length).max(0.0);
        let gain = share * (along - SPECKLE * (1.0 - share) * length);
        (gain, ([first as u8, second as u8], share))
    };
    let best = colors.iter().enumerate().map(with).max_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, mixture)| mixture).unwrap_or_default()
}

fn nearest(colors: &[Color], wanted: [i32; 3]) -> usize {
    let errors = colors.iter().map(|&color| offset(color, wanted));
    errors.enumerate().min_by_key(|&(_, error)| dot(error, error)).map_or(0, |(entry, _)| entry)
}

fn offset(from: Color, to: [i32; 3]) -> [i32; 3] {
    [0, 1, 2].map(|channel| to[channel] - i32::from(from[channel]))
}

fn dot(a: [i32; 3], b: [i32; 3]) -> i32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

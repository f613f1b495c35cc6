//! From sums of light to picture files.

mod checkpoint;
mod deposit;
mod false_color;
mod files;
mod floor;
mod frame;
mod grid;
mod lettering;
mod look;
mod merge;
mod outline;
mod palette;
mod readings;
mod reel;
mod save;
mod shard;
mod tone;

use rayon::prelude::*;

pub(crate) use checkpoint::Checkpoint;
pub(crate) use deposit::{COST_UNIT, Canvas, Dither, Strokes};
pub(crate) use false_color::Scale;
pub(crate) use files::{Format, write_png};
pub(crate) use frame::Frame;
pub(crate) use look::Look;
pub use merge::Merged;
pub(crate) use outline::{draw_walls, wall_coverage};
pub(crate) use readings::Readings;
pub(crate) use reel::Reel;
pub(crate) use shard::Share;
pub(crate) use tone::{Grade, develop};

pub(crate) const MOST_PIXELS: usize = 1 << 27;

/// What a render has gathered. Films of different passes of one render add up, field by field.
#[derive(Clone, Debug)]
pub(crate) struct Film {
    pub width: usize,
    pub height: usize,
    /// How many paths went into the sums. There is one for each pixel in a sample.
    pub paths: u64,
    /// Row by row, each pixel's estimates summed over the samples.
    pub pixels: Vec<[f64; 3]>,
    pub readings: Readings,
    /// For a cost map, each pixel's operations and rays in the first two channels. Otherwise empty.
    pub costs: Vec<[f64; 3]>,
}

impl Film {
    /// The number of samples a pixel, which need not be whole.
    pub fn samples(&self) -> f64 {
        self.paths as f64 / self.pixels.len() as f64
    }

    /// The mean of the samples so far.
    pub fn picture(&self) -> Picture {
        let scale = if self.paths == 0 { 0.0 } else { 1.0 / self.samples() };
        // Rounding in the deposit can leave a dark pixel a hair below zero.
        let mean = |sum: f64| ((sum * scale) as f32).clamp(0.0, f32::MAX);
        let pixels = self.pixels.par_iter().map(|sums| sums.map(mean)).collect();
        Picture { width: self.width, height: self.height, pixels }
    }

    /// The mean operations of each pixel's rays in false colour, over a legend.
    pub fn cost_map(&self, frame: &Frame) -> image::RgbImage {
        let mean = |&[operations, rays, _]: &[f64; 3]| {
            if rays > 0.0 { (operations / rays) as f32 } else { f32::NAN }
        };
        let means: Vec<f32> = frame.top_down(self.costs.par_iter().map(mean).collect());
        Scale::linear(&means).paint(&means, self.width, "operations per ray")
    }
}

/// Mean fluence over each pixel, in linear sRGB, with no exposure applied.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) pixels: Vec<[f32; 3]>,
}

impl Picture {
    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Red, green and blue, row by row from the top left. That is the view's smallest x and y, or its
    /// largest y if the scene's first drawing is a DXF.
    pub fn pixels(&self) -> &[[f32; 3]] {
        &self.pixels
    }
}

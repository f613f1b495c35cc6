//! All that decides how a picture shows as a PNG.

use image::RgbImage;

use super::grid::draw_grid;
use super::{Frame, Grade, Picture, develop, draw_walls};
use crate::scene::settings::Image;

#[derive(Clone, Debug, Default)]
pub(crate) struct Look {
    pub settings: Image,
    /// How much of each pixel the drawn walls cover; empty without them.
    pub wall_coverage: Vec<u8>,
    /// The colour under each pixel, in 8-bit sRGB; empty without a floor.
    pub floor: Vec<[u8; 3]>,
    /// Where the pixels lie, if a grid is to show it.
    pub grid: Option<Frame>,
}

impl Look {
    pub fn grade(&self, picture: &Picture) -> Grade {
        Grade::of(picture, &self.settings, &self.floor)
    }

    pub fn show(&self, picture: &Picture, grade: Grade) -> RgbImage {
        let mut image = develop(picture, &self.settings, &self.floor, grade, "fluence");
        if let Some(style) = &self.settings.walls {
            draw_walls(&mut image, &self.wall_coverage, picture.width, style);
        }
        self.grid.iter().for_each(|frame| draw_grid(&mut image, frame));
        image
    }
}

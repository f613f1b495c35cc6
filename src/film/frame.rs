//! Where the pixels lie in the scene.

use crate::geometry::{Bounds, Point};

/// A grid of square pixels, whose rows are counted in rising y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub origin: Point,
    /// A pixel's side, in scene units.
    pub pitch: f64,
    pub width: usize,
    pub height: usize,
    /// Pictures show y rising upwards, so their first row is the last one here.
    pub y_up: bool,
}

impl Frame {
    /// Spans the view's width exactly, and its height to the nearest pixel.
    pub fn new(view: Bounds, width: usize) -> Self {
        let pitch = view.size().x / width as f64;
        let height = ((view.size().y / pitch).round() as usize).max(1);
        Self { origin: view.min, pitch, width, height, y_up: false }
    }

    /// Puts a value for each pixel in the order of a picture's, whose top row comes first.
    pub fn top_down<T>(&self, mut pixels: Vec<T>) -> Vec<T> {
        if self.y_up {
            pixels.reverse();
            pixels.chunks_mut(self.width).for_each(<[T]>::reverse);
        }
        pixels
    }

    pub fn pixels(&self) -> usize {
        self.width * self.height
    }

    pub fn bounds(&self) -> Bounds {
        let corner = Point::new(self.width as f64, self.height as f64);
        Bounds { min: self.origin, max: self.in_scene(corner) }
    }

    #[inline]
    pub fn in_scene(&self, in_pixels: Point) -> Point {
        self.origin + in_pixels * self.pitch
    }

    #[inline]
    pub fn in_pixels(&self, in_scene: Point) -> Point {
        (in_scene - self.origin) / self.pitch
    }
}

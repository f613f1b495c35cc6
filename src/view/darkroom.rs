//! Turns light into what the page shows, and keeps what that takes from one picture to the next.

use image::RgbImage;

use super::order::Order;
use crate::film::{Frame, Grade, Look, Picture};
use crate::job::paint;

/// Enough for the picture and each size of sketch.
const MOST_LOOKS: usize = 6;

#[derive(Default)]
pub(super) struct Darkroom {
    /// The floors of the frames in use, and their edition.
    looks: Vec<(Frame, Look)>,
    edition: u64,
    /// Held while the user drags or looks around, so that the brightness stays put.
    grade: Option<Grade>,
}

impl Darkroom {
    pub fn knows(&self, frame: Frame) -> bool {
        self.looks.iter().any(|(old, _)| *old == frame)
    }

    pub fn measure_again(&mut self) {
        self.grade = None;
    }

    pub fn develop(&mut self, picture: &Picture, frame: Frame, order: &Order) -> RgbImage {
        let (looks, settings) = (&mut self.looks, &order.scene.description.image);
        let is_outdated =
            std::mem::replace(&mut self.edition, order.editions.artwork) != self.edition;
        looks.retain(|(old, _)| !is_outdated && old.origin == frame.origin);
        looks.drain(..looks.len().saturating_sub(MOST_LOOKS));
        let index = looks.iter().position(|(old, _)| *old == frame).unwrap_or_else(|| {
            looks.push((frame, paint(&order.scene, settings, &frame).0));
            looks.len() - 1
        });
        let look = &mut looks[index].1;
        look.settings.clone_from(settings);
        let held = self.grade.filter(|_| order.is_dragging || order.wish.view.is_some());
        look.show(picture, *self.grade.insert(held.unwrap_or_else(|| look.grade(picture))))
    }
}

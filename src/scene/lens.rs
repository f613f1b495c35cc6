//! A lens about the origin, with its axis along x.
//!
//! ```ron
//! Lens(radii: (50, -50), conics: (0, 0), thickness: 8, aperture: 30)
//! ```

use super::track::Track;
use crate::geometry::Point;

/// A conic section about the x axis.
#[derive(Clone, Copy)]
pub(super) struct Face {
    vertex: f64,
    curvature: f64,
    conic: f64,
}

impl Face {
    /// A radius of 0 is flat, and a positive one has its centre toward +x.
    pub fn new(vertex: f64, radius: f64, conic: f64) -> Self {
        Self { vertex, curvature: if radius == 0.0 { 0.0 } else { 1.0 / radius }, conic }
    }

    /// Negative beyond the widest part of a sphere or an ellipse.
    fn room(&self, y: f64) -> f64 {
        1.0 - (1.0 + self.conic) * (self.curvature * y).powi(2)
    }

    /// The point, and the direction toward +y.
    fn at(&self, y: f64) -> [Point; 2] {
        let root = self.room(y).max(0.0).sqrt();
        let sag = self.curvature * y * y / (1.0 + root);
        [Point::new(self.vertex + sag, y), Point::new(self.curvature * y, root)]
    }

    fn track(self, start: f64) -> Track<'static> {
        let at = move |share: f64| {
            let [point, direction] = self.at(start * (1.0 - 2.0 * share));
            [point, direction * -start]
        };
        Track { at: Box::new(at), cost: 0 }
    }
}

/// Down the front and up the back.
pub(super) fn tracks(faces: [Face; 2], aperture: f64) -> Result<Vec<Track<'static>>, &'static str> {
    let ([front, back], half) = (faces, aperture / 2.0);
    if faces.iter().any(|face| face.room(half) < -1e-9) {
        return Err("a face is too strongly curved to span this `aperture`");
    }
    let mut heights = (1..=64).map(|step| half * f64::from(step) / 64.0);
    if heights.any(|y| front.at(y)[0].x - back.at(y)[0].x > 1e-9 * aperture) {
        return Err("the faces cross within this `aperture`; narrow it, or raise `thickness`");
    }
    Ok(vec![front.track(-half), back.track(half)])
}

//! A visibility polygon, and where it was seen from.

use crate::accel::Tracer;
use crate::error::{Error, Result};
use crate::geometry::Point;

/// What one point sees.
pub(crate) struct View {
    pub from: Point,
    pub radius: Option<f64>,
    pub area: f64,
    /// A simple polygon, from +x toward +y.
    pub corners: Vec<Corner>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Corner {
    pub point: Point,
    /// The wall under the edge to the next corner.
    pub segment: Option<usize>,
}

impl View {
    pub fn new(tracer: &Tracer, from: Point, radius: Option<f64>) -> Result<Self> {
        let seen = tracer.visible(from, radius)?;
        tracer.check()?;
        let corners = seen.corners().iter().zip(seen.segments());
        let corners: Vec<_> = corners.map(|(&point, &segment)| Corner { point, segment }).collect();
        if corners.len() < 3 {
            let Point { x, y } = from;
            return Err(Error::new(format_args!(
                "what {x},{y} sees is too small for numbers of this size"
            )));
        }
        Ok(Self { from, radius, area: seen.area(), corners })
    }
}

//! The limit on coordinates.

use super::Point;
use crate::error::{Error, Result};

/// Within this, products of lengths stay in the range of `f32`.
const LARGEST_COORDINATE: f64 = 1e15;

pub fn check_range(mut points: impl Iterator<Item = Point>) -> Result<()> {
    let in_range = |value: f64| value.abs() <= LARGEST_COORDINATE;
    points.find(|point| !in_range(point.x) || !in_range(point.y)).map_or(
        Ok(()),
        |Point { x, y }| {
            Err(Error::limit(format_args!(
                "the point ({x:e}, {y:e}) is past {LARGEST_COORDINATE:e}, the limit on coordinates"
            )))
        },
    )
}

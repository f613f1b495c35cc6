//! Numbers that are checked while they are parsed, so that an error shows their place.

use serde::de::{Deserialize, Deserializer, Error};

use crate::geometry::Point;

/// No quantity in a scene is larger, which keeps every product of them finite.
const LARGEST: f64 = 1e18;

pub(crate) fn check(value: f64, valid: bool, expected: &str) -> Result<f64, String> {
    if value.is_nan() || value.abs() > LARGEST {
        Err(format!("expected a number no larger than {LARGEST:e}, found {value:e}"))
    } else if valid {
        Ok(value)
    } else {
        Err(format!("expected {expected}, found {value}"))
    }
}

pub(crate) fn number<'de, D: Deserializer<'de>>(
    input: D,
    expected: &str,
    valid: impl Fn(f64) -> bool,
) -> Result<f64, D::Error> {
    let value = f64::deserialize(input)?;
    check(value, valid(value), expected).map_err(D::Error::custom)
}

pub(crate) fn finite<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    number(input, "", |_| true)
}

pub(crate) fn positive<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    number(input, "a number above 0", |value| value > 0.0)
}

pub(crate) fn some_positive<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    positive(input).map(Some)
}

pub(crate) fn not_negative<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    number(input, "0 or more", |value| value >= 0.0)
}

pub(crate) fn fraction<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    number(input, "a number from 0 to 1", |value| (0.0..=1.0).contains(&value))
}

/// The full width of a fan of directions.
pub(crate) fn fan<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    number(input, "an angle above 0 and up to 360", |value| value > 0.0 && value <= 360.0)
}

pub(crate) fn count<'de, D: Deserializer<'de>>(input: D) -> Result<u32, D::Error> {
    const MOST: u32 = 65_536;
    match u32::deserialize(input)? {
        count @ 1..=MOST => Ok(count),
        count => Err(D::Error::custom(format!("expected 1 to {MOST}, found {count}"))),
    }
}

pub(crate) fn some_count<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u32>, D::Error> {
    count(input).map(Some)
}

pub(crate) fn point<'de, D: Deserializer<'de>>(input: D) -> Result<Point, D::Error> {
    let (x, y) = <(f64, f64)>::deserialize(input)?;
    let finite = |value| check(value, true, "").map_err(D::Error::custom);
    Ok(Point::new(finite(x)?, finite(y)?))
}

/// The default of many fields.
pub(crate) fn one() -> f64 {
    1.0
}

pub(crate) fn half() -> f64 {
    0.5
}

//! Colours as they are written, and as linear sRGB.

mod cie;
mod rgb;

use serde::de::Error;
use serde::{Deserialize, Deserializer};

pub(crate) use self::cie::{VISIBLE, decoded, encoded, of_filter, of_light, planck, response};
pub(crate) use self::rgb::Rgb;
use super::checked;

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
pub(crate) enum Color {
    Grey(#[serde(deserialize_with = "checked::not_negative")] f64),
    /// Linear sRGB.
    Rgb(
        #[serde(deserialize_with = "checked::not_negative")] f64,
        #[serde(deserialize_with = "checked::not_negative")] f64,
        #[serde(deserialize_with = "checked::not_negative")] f64,
    ),
    /// Any CSS colour, kept as 8-bit sRGB.
    Css(#[serde(deserialize_with = "css")] [u8; 3]),
    /// In kelvins.
    Blackbody(#[serde(deserialize_with = "temperature")] f64),
    /// In nanometres.
    Wavelength(#[serde(deserialize_with = "wavelength")] f64),
    FromSvg,
}

impl Default for Color {
    fn default() -> Self {
        Self::Grey(1.0)
    }
}

impl Color {
    pub(crate) fn black() -> Self {
        Self::Grey(0.0)
    }
}

/// A colour that multiplies light, and so must not exceed 1.
pub(crate) fn filter<'de, D: Deserializer<'de>>(input: D) -> Result<Color, D::Error> {
    let color = Color::deserialize(input)?;
    let largest = match color {
        Color::Grey(value) => value,
        Color::Rgb(red, green, blue) => red.max(green).max(blue),
        _ => 1.0,
    };
    checked::check(largest, largest <= 1.0, "at most 1, since a surface cannot create light")
        .map_err(D::Error::custom)?;
    Ok(color)
}

/// The colour of something that is not a drawn shape.
pub(crate) fn standalone<'de, D: Deserializer<'de>>(input: D) -> Result<Color, D::Error> {
    match Color::deserialize(input)? {
        Color::FromSvg => Err(D::Error::custom("only materials and `emit` can use `FromSvg`")),
        color => Ok(color),
    }
}

fn css<'de, D: Deserializer<'de>>(input: D) -> Result<[u8; 3], D::Error> {
    let text = String::deserialize(input)?;
    let color: svgtypes::Color =
        text.parse().map_err(|_| D::Error::custom(format!("{text:?} is not a CSS colour")))?;
    Ok([color.red, color.green, color.blue])
}

fn temperature<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    checked::number(input, "500 to 1000000 kelvins", |value| (500.0..=1e6).contains(&value))
}

fn wavelength<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    checked::number(input, "380 to 780 nanometres", |value| (380.0..=780.0).contains(&value))
}

//! Colorimetry: wavelengths, temperatures and written colours as linear sRGB.

use std::ops::RangeInclusive;

use super::{Color, Rgb};

/// The visible wavelengths, in nanometres.
pub(crate) const VISIBLE: RangeInclusive<u16> = 380..=780;

/// A colour as light. Temperatures and wavelengths have luminance 1.
pub(crate) fn of_light(color: Color, from_svg: Option<[u8; 3]>) -> Rgb {
    let unit_luminance = |color: Rgb| color * color.luminance().recip();
    let decode = |bytes: [u8; 3]| Rgb::new(bytes.map(|byte| decoded(f32::from(byte) / 255.0)));
    match color {
        Color::Grey(value) => Rgb::grey(value as f32),
        Color::Rgb(red, green, blue) => Rgb::new([red as f32, green as f32, blue as f32]),
        Color::Css(bytes) => decode(bytes),
        Color::FromSvg => from_svg.map_or(Rgb::WHITE, decode),
        Color::Wavelength(nanometres) => unit_luminance(response(nanometres)),
        Color::Blackbody(kelvins) => {
            let mut sum = [0.0; 3];
            for nanometres in VISIBLE.map(f64::from) {
                signed_response(nanometres).add_to(&mut sum, planck(nanometres, kelvins));
            }
            let largest = sum.into_iter().fold(0.0, f64::max);
            unit_luminance(Rgb::new(sum.map(|channel| (channel / largest).max(0.0) as f32)))
        }
    }
}

/// A colour as a filter. Temperatures and wavelengths have a largest channel of 1.
pub(crate) fn of_filter(color: Color, from_svg: Option<[u8; 3]>) -> Rgb {
    let rgb = of_light(color, from_svg);
    match color {
        Color::Blackbody(_) | Color::Wavelength(_) => rgb.map(|channel| channel / rgb.peak()),
        _ => rgb,
    }
}

/// A black body's power by wavelength, up to a constant.
pub(crate) fn planck(nanometres: f64, kelvins: f64) -> f64 {
    const SECOND_RADIATION_CONSTANT: f64 = 1.438_776_9e7;
    (560.0 / nanometres).powi(5) / (SECOND_RADIATION_CONSTANT / (nanometres * kelvins)).exp_m1()
}

/// The colour of one wavelength, clipped to what sRGB can show.
pub(crate) fn response(nanometres: f64) -> Rgb {
    signed_response(nanometres).map(|channel| channel.max(0.0))
}

fn signed_response(nanometres: f64) -> Rgb {
    // The fit's tails have the wrong hue, where the eye's hue hardly changes: hold it there.
    let held = observer(nanometres.clamp(410.0, 650.0));
    let fade = observer(nanometres).iter().sum::<f64>() / held.iter().sum::<f64>();
    let [x, y, z] = held.map(|value| (value * fade) as f32);
    Rgb::new([
        3.2406 * x - 1.5372 * y - 0.4986 * z,
        -0.9689 * x + 1.8758 * y + 0.0415 * z,
        0.0557 * x - 0.2040 * y + 1.0570 * z,
    ])
}

/// The CIE 1931 observer, by the multi-lobe fit of Wyman, Sloan and Shirley (2013).
fn observer(nanometres: f64) -> [f64; 3] {
    let lobe = |center: f64, below: f64, above: f64| {
        let width = if nanometres < center { below } else { above };
        (-0.5 * ((nanometres - center) / width).powi(2)).exp()
    };
    [
        1.056 * lobe(599.8, 37.9, 31.0) + 0.362 * lobe(442.0, 16.0, 26.7)
            - 0.065 * lobe(501.1, 20.4, 26.2),
        0.821 * lobe(568.8, 46.9, 40.5) + 0.286 * lobe(530.9, 16.3, 31.1),
        1.217 * lobe(437.0, 11.8, 36.0) + 0.681 * lobe(459.0, 26.0, 13.8),
    ]
}

/// Undoes sRGB's transfer curve.
pub(crate) fn decoded(encoded: f32) -> f32 {
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

/// Applies sRGB's transfer curve.
pub(crate) fn encoded(linear: f32) -> f32 {
    if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn black_bodies_have_their_published_colours() {
        // Illuminant A is a black body of 2856 K, at x = 0.4476 and y = 0.4074.
        let found = of_light(Color::Blackbody(2856.0), None).channels();
        for (found, expected) in found.into_iter().zip([1.845, 0.826, 0.233]) {
            assert!((found - expected).abs() < 0.03, "{found} for {expected}");
        }
    }

    #[test]
    fn the_spectrum_runs_from_blue_through_green_to_red() {
        for (range, channel) in [(380..=480, 2), (500..=560, 1), (590..=780, 0)] {
            for nanometres in range {
                let color = of_light(Color::Wavelength(f64::from(nanometres)), None);
                assert_eq!(color.channels()[channel], color.peak(), "{nanometres}");
                assert!((color.luminance() - 1.0).abs() < 1e-5);
            }
        }
    }
}

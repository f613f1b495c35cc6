//! From fluence to the colours of a screen.

use image::RgbImage;
use rayon::prelude::*;

use super::Picture;
use super::false_color::{Scale, sorted_sample};
use super::floor::Paper;
use crate::optics::Rgb;
use crate::optics::color::{encoded, of_filter};
use crate::scene::settings::{Image, Tone};

/// Automatic exposure brings the typical lit pixel to this level, and contrast turns about it.
const KEY: f32 = 0.4;
/// A colour whose least channel is under this share of its largest is nearly one of the spectrum's.
const SPECTRAL: f32 = 0.1;

/// What is measured from a picture to develop it. Holding it keeps a series from flickering.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Grade {
    Film {
        exposure: f64,
        contrast: f64,
        /// Of the floor, where that is to be made up for.
        darkness: Option<f32>,
    },
    FalseColor(Scale),
}

impl Grade {
    pub fn of(picture: &Picture, settings: &Image, floor: &[[u8; 3]]) -> Self {
        if settings.tone == Tone::FalseColor {
            return Self::FalseColor(Scale::logarithmic(&luminances(picture)));
        }
        let levels = lit_levels(picture);
        let exposure = settings.exposure.unwrap_or_else(|| automatic_exposure(&levels));
        let contrast =
            if settings.fit_contrast { fitting_contrast(&levels) } else { settings.contrast };
        // With an exposure of the scene's own, colours stay as they are.
        let darkness =
            settings.exposure.is_none().then(|| Paper::darkness(picture, floor, exposure));
        Self::Film { exposure, contrast, darkness }
    }

    /// Keeps what was measured, and takes what these settings state.
    pub fn under(self, settings: &Image) -> Self {
        let Self::Film { exposure, contrast, darkness } = self else { return self };
        let contrast = if settings.fit_contrast { contrast } else { settings.contrast };
        Self::Film { exposure: settings.exposure.unwrap_or(exposure), contrast, darkness }
    }

    /// To four digits, as `image.exposure` takes it. False colour has none.
    pub fn exposure(self) -> Option<f64> {
        let Self::Film { exposure, .. } = self else { return None };
        format!("{exposure:.3e}").parse().ok()
    }
}

fn luminances(picture: &Picture) -> Vec<f32> {
    picture.pixels.iter().map(|&pixel| Rgb::new(pixel).luminance()).collect()
}

/// Tone-maps a picture, on its `floor` unless that is empty.
/// In false colour a legend, which names `quantity`, makes it taller.
pub(crate) fn develop(
    picture: &Picture,
    settings: &Image,
    floor: &[[u8; 3]],
    grade: Grade,
    quantity: &str,
) -> RgbImage {
    let (exposure, contrast, darkness) = match grade {
        Grade::FalseColor(scale) => {
            return scale.paint(&luminances(picture), picture.width, quantity);
        }
        Grade::Film { exposure, contrast, darkness } => (exposure, contrast, darkness),
    };
    let (tint, settings) =
        (of_filter(settings.tint, None), &Image { contrast, ..settings.clone() });
    let paper = (floor.len() == picture.pixels.len()).then(|| Paper::new(darkness, settings.tone));
    let exposure = exposure * settings.brightness.exp2();
    let mut image = RgbImage::new(picture.width as u32, picture.height as u32);
    let rows =
        image.par_chunks_mut(3 * picture.width).zip(picture.pixels.par_chunks(picture.width));
    rows.enumerate().for_each(|(y, (bytes, pixels))| {
        for (x, (bytes, pixel)) in bytes.chunks_mut(3).zip(pixels).enumerate() {
            let exposed =
                Rgb::new(pixel.map(|value| (f64::from(value) * exposure).min(1e8) as f32));
            let light = graded(exposed * tint, settings);
            let color = match &paper {
                Some(paper) => {
                    let (light, ink) = paper.reflect(light, floor[y * picture.width + x]);
                    shown(light, settings) * ink
                }
                None => shown(light, settings),
            };
            let threshold = dither(x, y);
            for (byte, value) in bytes.iter_mut().zip(color.channels()) {
                *byte = (encoded(value) * 255.0 + threshold) as u8;
            }
        }
    });
    image
}

/// Applies the contrast to the largest channel and scales the others with it, so that hues stay.
fn graded(exposed: Rgb, settings: &Image) -> Rgb {
    let peak = exposed.peak();
    if peak < 1e-30 {
        return Rgb::BLACK;
    }
    exposed * (KEY * (peak / KEY).powf(settings.contrast as f32).min(1e6) / peak)
}

/// Compresses the highlights, likewise.
fn shown(exposed: Rgb, settings: &Image) -> Rgb {
    let level = exposed.peak();
    if level < 1e-30 || settings.tone == Tone::Linear {
        return exposed;
    }
    let compress = |value: f32| value / (1.0 + value * value.sqrt()).powf(2.0 / 3.0);
    let (shoulder, compressed) = (level * level.sqrt(), compress(level));
    let (mut color, mut pales_at) = (exposed * (compressed / level), 12.0);
    let white = exposed.channels().into_iter().fold(level, f32::min) / level;
    let purity = (1.0 - white / SPECTRAL).max(0.0).powi(2);
    if purity > 0.0 {
        // Yellow and cyan share their light between two channels, and would look dull beside their neighbours.
        color = color * (1.0 - 0.65 * purity) + exposed.map(compress) * (0.65 * purity);
        // A rainbow would be pastel.
        pales_at *= 40_f32.powf(purity);
    }
    // The brightest light pales, as on film, or it could not look brighter than its surroundings.
    let paling = 0.9 * shoulder / (shoulder + pales_at);
    color * (1.0 - paling) + Rgb::grey(compressed * paling)
}

fn lit_levels(picture: &Picture) -> Vec<f32> {
    let mut levels = sorted_sample(picture.pixels.iter().map(|&pixel| Rgb::new(pixel).peak()));
    levels.retain(|&level| level > 0.0);
    levels
}

/// Spreads one evenly lit room, or squeezes a maze of ever dimmer ones, into a few stops.
fn fitting_contrast(levels: &[f32]) -> f64 {
    let at =
        |percent: usize| levels.get(levels.len() * percent / 100).map_or(1.0, |&l| f64::from(l));
    (6.0 / (at(95) / at(30)).log2()).clamp(0.6, 1.6)
}

/// Keys on a median in which pixels count by the root of their brightness, so that neither a dark
/// surround nor the few pixels around a lamp decide it.
fn automatic_exposure(levels: &[f32]) -> f64 {
    let weight = |level: f32| f64::from(level).sqrt();
    let mut remaining = levels.iter().map(|&level| weight(level)).sum::<f64>() / 2.0;
    let median = levels.iter().copied().find(|&level| {
        remaining -= weight(level);
        remaining <= 0.0
    });
    median.map_or(1.0, |median| f64::from(KEY) / f64::from(median))
}

/// A threshold between 0 and 1 from a 4 × 4 Bayer matrix, which compresses better than noise.
pub(super) fn dither(x: usize, y: usize) -> f32 {
    let digit = |bit: usize| (((x ^ y) >> bit) & 1) * 2 + ((y >> bit) & 1);
    ((digit(0) * 4 + digit(1)) as f32 + 0.5) / 16.0
}

#[cfg(test)]
mod tests {
    use super::*;

    fn picture(pixel: impl Fn(usize) -> [f32; 3]) -> Picture {
        Picture { width: 64, height: 64, pixels: (0..64 * 64).map(pixel).collect() }
    }

    #[test]
    fn exposure_ignores_units_darkness_and_a_few_bright_pixels() {
        let plain = automatic_exposure(&lit_levels(&picture(|_| [2e-9; 3])));
        let awkward = picture(|index| match index {
            0..3 => [2e-6; 3],
            3..400 => [2e-9; 3],
            _ => [0.0; 3],
        });
        assert_eq!(automatic_exposure(&lit_levels(&awkward)), plain);
        assert!((plain * 2e-9 / f64::from(KEY) - 1.0).abs() < 1e-6);
    }

    #[test]
    fn highlights_keep_their_hue_and_their_order() {
        let mut last = 0.0;
        for stops in -10..8 {
            let exposed = Rgb::new([1.0, 0.4, 0.1]) * 2_f32.powi(stops);
            let [red, green, blue] = shown(exposed, &Image::default()).channels();
            assert!(((green - blue) / (red - blue) - 1.0 / 3.0).abs() < 1e-3);
            assert!(last < red && red < 1.0);
            last = red;
        }
    }

    #[test]
    fn a_bright_spectrum_stays_saturated_and_a_laser_still_pales() {
        let shown = |color, level| shown(Rgb::new(color) * level, &Image::default()).channels();
        for color in [[1.0, 0.0, 0.0], [1.0, 0.2, 0.0], [1.0, 1.0, 0.0]] {
            let [red, _, blue] = shown(color, 4.0);
            assert!(red > 0.9 && blue < 0.02, "{color:?}");
            assert!(shown(color, 200.0)[2] > 0.7, "{color:?}");
        }
    }

    #[test]
    fn dithering_keeps_levels_between_two_bytes() {
        let settings = Image { exposure: Some(1.0), tone: Tone::Linear, ..Image::default() };
        let picture = picture(|_| [0.01; 3]);
        let image = develop(&picture, &settings, &[], Grade::of(&picture, &settings, &[]), "");
        let mean = image.iter().map(|&byte| f32::from(byte)).sum::<f32>() / image.len() as f32;
        assert!((mean - encoded(0.01) * 255.0).abs() < 0.04);
    }
}

//! How light looks on a floor: a drawing under lamps, at dusk.

use super::Picture;
use crate::optics::Rgb;
use crate::optics::color::decoded;
use crate::scene::settings::Tone;

/// What unlit paper gets, so that it can still be read.
const DUSK: [f32; 3] = [0.024, 0.034, 0.062];
/// Typical light is shown this much brighter on paper than on its own.
const BRIGHTER: f32 = 2.6;
/// Paper at least this light is left as it is.
const LIGHT_ENOUGH: f32 = 0.45;

pub(super) struct Paper {
    /// The linear value of each byte.
    linear: [f32; 256],
    brighter: f32,
    /// How much dark colours are raised, and the grey that is added to them first.
    lift: f32,
    haze: f32,
    dusk: Rgb,
}

impl Paper {
    /// Without a `darkness` to make up for, colours stay as they are.
    pub fn new(darkness: Option<f32>, tone: Tone) -> Self {
        let linear = std::array::from_fn(|byte| decoded(byte as f32 / 255.0));
        let dusk = if tone == Tone::Linear { Rgb::BLACK } else { Rgb::new(DUSK) };
        let plain = Self { linear, brighter: 1.0, lift: 1.0, haze: 0.0, dusk };
        let Some(darkness) = darkness else { return plain };
        // Dark artwork comes most of the way up, and still looks dark.
        let haze = 0.012 * (1.0 - darkness.recip());
        Self { brighter: BRIGHTER, lift: darkness.powf(0.7), haze, ..plain }
    }

    /// How many times too dark the lit floor is; at least 1.
    pub fn darkness(picture: &Picture, floor: &[[u8; 3]], exposure: f64) -> f32 {
        let typical = Self::new(None, Tone::Linear).typical(picture, floor, exposure);
        LIGHT_ENOUGH / typical.clamp(0.004, LIGHT_ENOUGH)
    }

    /// The lightness that most of the lit floor stays under. Lines and walls are darker than paper.
    fn typical(&self, picture: &Picture, floor: &[[u8; 3]], exposure: f64) -> f32 {
        let step = (floor.len() >> 16) | 1;
        let sample = |(&light, &color): (&[f32; 3], &[u8; 3])| {
            let (color, light) = (self.color(color), f64::from(Rgb::new(light).peak()) * exposure);
            (0.75 * color.luminance() + 0.25 * color.peak(), light.clamp(1e-9, 1.0))
        };
        let mut samples: Vec<_> =
            picture.pixels.iter().zip(floor).step_by(step).map(sample).collect();
        samples.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut left = 0.65 * samples.iter().map(|sample| sample.1).sum::<f64>();
        let found = samples.iter().find(|sample| {
            left -= sample.1;
            left <= 0.0
        });
        found.map_or(1.0, |sample| sample.0)
    }

    fn color(&self, bytes: [u8; 3]) -> Rgb {
        Rgb::new(bytes.map(|byte| self.linear[usize::from(byte)]))
    }

    /// Two factors, whose product is the light times the floor's colour. Only the first is to be
    /// compressed, so that bright light washes out neither hues nor ink.
    pub fn reflect(&self, light: Rgb, floor: [u8; 3]) -> (Rgb, Rgb) {
        let color = self.color(floor) * (1.0 - self.haze) + Rgb::grey(self.haze);
        // White stays white, so that pale lines on dark artwork do not glare.
        let color = color * (self.lift / (1.0 + (self.lift - 1.0) * color.peak()));
        let light = light * self.brighter;
        // The dusk gives way to the light, whose colour stays clean.
        let unlit = DUSK[2] / (DUSK[2] + light.peak());
        let share = color.peak().sqrt().max(1e-9);
        ((light + self.dusk * unlit) * share, color * share.recip())
    }
}

//! Paths of light, with an arrow on each long stretch.

use super::page::{Page, path};
use crate::geometry::{Point, Segment};
use crate::integrators::Trail;
use crate::optics::Rgb;
use crate::optics::color::encoded;

/// White light would not show on paper.
const AMBER: &str = "#e08a00";
/// The most luminance that ink may have.
const PALEST: f32 = 0.42;
/// Short steps are parts of one curve if the cosine of their turn is above this.
const GENTLE: f64 = 0.99;
/// A stretch shorter than this has no room for an arrow.
const ROOMY: f64 = 60.0;
/// Lines that stay this near look like one. The hues of one path lie among so many trails.
const NEAR: f64 = 3.0;
const SIBLINGS: usize = 64;

/// A trail on the paper, or several hues that run together.
struct Stroke {
    runs: Vec<Vec<Point>>,
    light: Rgb,
    strength: f32,
    wavelengths: Vec<f32>,
}

pub(super) fn draw(trails: &[Trail], page: &Page) -> String {
    let mut strokes: Vec<Stroke> = Vec::new();
    for &Trail { ref points, color, strength, wavelength } in trails {
        let placed: Vec<_> = points.iter().map(|&point| page.place(point)).collect();
        let (runs, wavelengths) = (page.clip(&placed), wavelength.into_iter().collect());
        let new = Stroke { runs, light: color * strength, strength, wavelengths };
        match strokes.iter_mut().rev().take(SIBLINGS).find(|old| old.hides(&new)) {
            Some(old) => {
                (old.light, old.strength) = (old.light + new.light, old.strength.max(strength));
                old.wavelengths.extend(wavelength);
            }
            None => strokes.push(new),
        }
    }
    // The strongest lie on top.
    strokes.sort_by(|a, b| a.strength.total_cmp(&b.strength));
    strokes.iter().map(Stroke::markup).collect()
}

impl Stroke {
    /// Whether the other is another hue on the same way. Drawn apart, only the last would show.
    fn hides(&self, other: &Self) -> bool {
        let is_near = |(own, other): (&Vec<Point>, &Vec<Point>)| {
            own.len() == other.len()
                && own.iter().zip(other).all(|(&a, &b)| (a - b).length() < NEAR)
        };
        !self.wavelengths.is_empty()
            && other.wavelengths.iter().any(|hue| !self.wavelengths.contains(hue))
            && self.runs.len() == other.runs.len()
            && self.runs.iter().zip(&other.runs).all(is_near)
    }

    fn markup(&self) -> String {
        let ink = ink(self.light * self.light.peak().recip());
        let opacity = 0.15 + 0.85 * self.strength.clamp(0.0, 1.0).sqrt();
        let label = match self.wavelengths[..] {
            [nanometres] => format!(" data-wavelength=\"{nanometres}\""),
            _ => String::new(),
        };
        let line = format!("stroke=\"{ink}\"{label} stroke-width=\"1.3\" opacity=\"{opacity:.2}\"");
        let heads: Vec<_> = self.runs.iter().flat_map(|run| arrows(run)).collect();
        path(&line, &self.runs)
            + &path(&format!("class=\"arrow\" fill=\"{ink}\" opacity=\"{opacity:.2}\""), &heads)
    }
}

/// A colour of light, whose largest channel is 1, as it is printed.
pub(super) fn ink(color: Rgb) -> String {
    let least = color.channels().into_iter().fold(1.0, f32::min);
    if least > 0.5 {
        return AMBER.into();
    }
    let pure = color.map(|channel| (channel - least) / (1.0 - least));
    let dark = pure * (PALEST / pure.luminance()).min(0.8);
    let [red, green, blue] =
        dark.channels().map(|channel| (encoded(channel) * 255.0).round() as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn arrows(run: &[Point]) -> Vec<Vec<Point>> {
    let steps: Vec<_> = run.array_windows().map(|&[a, b]| Segment::new(a, b)).collect();
    let arrow = |stretch: &[Segment]| {
        let length: f64 = stretch.iter().map(Segment::length).sum();
        // Short of the middle, where rays often cross.
        let mut left = 0.4 * length;
        let step = stretch.iter().filter(|_| length >= ROOMY).find(|step| {
            left -= step.length();
            left <= 0.0
        })?;
        let ahead = step.vector().normalized();
        let (at, aside) = (step.b + ahead * left, ahead.left() * 3.2);
        let barb = at - ahead * 4.5;
        Some(vec![at + ahead * 5.5, barb + aside, at - ahead * 2.5, barb - aside])
    };
    let is_curve = |a: &Segment, b: &Segment| {
        a.length().max(b.length()) < ROOMY
            && a.vector().dot(b.vector()) > GENTLE * a.length() * b.length()
    };
    steps.chunk_by(is_curve).filter_map(arrow).collect()
}

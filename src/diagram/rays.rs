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

pub(super) fn draw(trails: &[Trail], page: &Page) -> String {
    // The strongest lie on top.
    let mut order: Vec<_> = trails.iter().collect();
    order.sort_by(|a, b| a.strength.total_cmp(&b.strength));
    let draw = |trail: &Trail| {
        let placed: Vec<_> = trail.points.iter().map(|&point| page.place(point)).collect();
        let (runs, ink) = (page.clip(&placed), ink(trail.color));
        let opacity = 0.15 + 0.85 * trail.strength.clamp(0.0, 1.0).sqrt();
        let heads: Vec<_> = runs.iter().flat_map(|run| arrows(run)).collect();
        let label = trail
            .wavelength
            .map(|nanometres| format!(" data-wavelength=\"{nanometres}\""))
            .unwrap_or_default();
        path(
            &format!("stroke=\"{ink}\"{label} stroke-width=\"1.3\" opacity=\"{opacity:.2}\""),
            &runs,
        ) + &path(&format!("class=\"arrow\" fill=\"{ink}\" opacity=\"{opacity:.2}\""), &heads)
    };
    order.into_iter().map(draw).collect()
}

/// A colour of light, whose largest channel is 1, as it is printed.
pub(super) fn ink(color: Rgb) -> String {
    let least = color.channels().into_iter().fold(1.0, f32::min);
    if least > 0.6 {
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

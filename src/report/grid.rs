//! Where the lines of a grid go, and its SVG.

use std::fmt::Write;

use crate::geometry::{Bounds, Point};

/// The round values of x and of y in `view`, with labels that have room at this size of `pixel`.
pub(crate) fn grid_lines(view: Bounds, pixel: f64) -> [Vec<(f64, String)>; 2] {
    let spaced = |least: f64| {
        let decade = 10_f64.powf(least.log10().floor());
        let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * decade);
        let step = steps.find(|&step| step >= least).unwrap_or(10.0 * decade);
        let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
        [0, 1].map(|axis| {
            let first = (view.min.on_axis(axis) / step).ceil();
            let values = (0..2000).map(|index| (first + f64::from(index)) * step + 0.0);
            let shown = values.take_while(|&value| value < view.max.on_axis(axis));
            shown.map(|value| (value, format!("{value:.decimals$}"))).collect::<Vec<_>>()
        })
    };
    let longest = spaced(40.0 * pixel)[0].iter().map(|(_, label)| label.len()).max().unwrap_or(0);
    spaced((7.0 * longest as f64 + 12.0).max(40.0) * pixel)
}

/// `frame` and `pixel` are in the file's units, to which `place` leads.
pub(super) fn grid_markup(
    bounds: Bounds,
    place: impl Fn(Point) -> Point,
    frame: Bounds,
    pixel: f64,
    decimals: usize,
) -> String {
    let (mut lines, mut labels) = (String::new(), String::new());
    for (axis, values) in grid_lines(bounds, bounds.longer_side() / 1000.0).iter().enumerate() {
        for (value, label) in values {
            let at = place(Point::new(*value, *value));
            let (x, y, way) = [(at.x, frame.min.y, 'V'), (frame.min.x, at.y, 'H')][axis];
            let _ = write!(
                lines,
                "M{x:.decimals$} {y:.decimals$}{way}{:.decimals$}",
                frame.max.on_axis(1 - axis)
            );
            // In pixels, since viewers round very small fonts.
            let (x, y) = (x / pixel + 2.0, y / pixel + [0.0, 11.0][axis]);
            let _ = writeln!(labels, "<text x=\"{x:.1}\" y=\"{y:.1}\">{label}</text>");
        }
    }
    format!(
        "<g class=\"grid\">\n<path stroke=\"#1a9a6c\" stroke-opacity=\"0.5\" stroke-width=\"{}\" d=\"{lines}\"/>\n\
         <g transform=\"scale({pixel})\" fill=\"#0b6644\" font-family=\"sans-serif\" font-size=\"11\">\n{labels}</g>\n</g>\n",
        0.7 * pixel as f32,
    )
}

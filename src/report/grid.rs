//! Where the lines of a grid go.

use crate::geometry::Bounds;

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

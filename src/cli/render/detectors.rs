//! `--detectors`: a row of CSV for each bin.

use std::path::Path;

use serde::Serialize;

use crate::error::Result;
use crate::film::Readings;
use crate::geometry::{Point, Segment};
use crate::output;
use crate::scene::settings::Detector;

#[derive(Serialize)]
struct Row<'a> {
    detector: &'a str,
    bin: usize,
    x: f64,
    y: f64,
    position: f64,
    irradiance: f64,
    irradiance_error: Option<f64>,
    red: f64,
    green: f64,
    blue: f64,
    power: f64,
    power_error: Option<f64>,
    total_power: f64,
    total_power_error: Option<f64>,
}

pub(super) fn write(path: &Path, detectors: &[Detector], readings: &Readings) -> Result<()> {
    output::write(path, |file| {
        let mut table = csv::Writer::from_writer(file);
        let mut first = 0;
        for (number, detector) in (1..).zip(detectors) {
            let (line, bins) = (Segment::new(detector.from, detector.to), detector.bins as usize);
            let mut name = detector.name.clone().unwrap_or_else(|| format!("detector {number}"));
            // A spreadsheet would run such a name as a formula.
            if name.starts_with(['=', '+', '-', '@', '\t', '\r']) {
                name.insert(0, '\'');
            }
            let (total, width) =
                (readings.estimate(first..first + bins), line.length() / bins as f64);
            for bin in 0..bins {
                let power = readings.estimate(first + bin..first + bin + 1);
                let Point { x, y } = line.at((bin as f64 + 0.5) / bins as f64);
                let [red, green, blue] = power.channels.map(|channel| channel / width);
                table.serialize(Row {
                    detector: &name,
                    bin,
                    x,
                    y,
                    position: (bin as f64 + 0.5) * width,
                    irradiance: power.luminance / width,
                    irradiance_error: power.standard_error.map(|error| error / width),
                    red,
                    green,
                    blue,
                    power: power.luminance,
                    power_error: power.standard_error,
                    total_power: total.luminance,
                    total_power_error: total.standard_error,
                })?;
            }
            first += bins;
        }
        table.flush()
    })
}

//! What the scene's detectors have measured.

use std::path::Path;

use serde::Serialize;

use super::Job;
use crate::error::Result;
use crate::geometry::{Point, Segment};
use crate::output;

/// The light that crosses one detector. Powers are luminances.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// As the scene gives it, or `detector 1` and so on.
    pub name: String,
    /// Through the whole detector.
    pub power: f64,
    /// Its standard error; `None` with too few paths to tell.
    pub power_error: Option<f64>,
    /// Its parts, in order.
    pub bins: Vec<Bin>,
}

/// One part of a detector.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bin {
    /// Its middle.
    pub center: Point,
    /// Its length.
    pub width: f64,
    /// Through it.
    pub power: f64,
    /// Its standard error; `None` with too few paths to tell.
    pub power_error: Option<f64>,
    /// The power in red, green and blue.
    pub channels: [f64; 3],
}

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
    #[serde(skip_serializing_if = "Option::is_none")]
    frame: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a str>,
}

impl Job {
    /// What each of the scene's detectors has measured so far.
    pub fn detectors(&self) -> Vec<Reading> {
        let (readings, mut first, mut all) = (&self.film.readings, 0, Vec::new());
        let measured =
            self.scene.description.detectors.iter().filter(|_| !readings.sums.is_empty());
        for (number, detector) in (1..).zip(measured) {
            let (line, count) =
                (Segment::new(detector.from, detector.to), detector.bins() as usize);
            let bin = |bin: usize| {
                let power = readings.estimate(first + bin..first + bin + 1);
                let (span, start) = (detector.span(), bin as f64);
                let part = (span - start).min(1.0);
                Bin {
                    center: line.at((start + part / 2.0) / span),
                    width: line.length() * part / span,
                    power: power.luminance,
                    power_error: power.standard_error,
                    channels: power.channels,
                }
            };
            let total = readings.estimate(first..first + count);
            all.push(Reading {
                name: detector.name.clone().unwrap_or_else(|| format!("detector {number}")),
                power: total.luminance,
                power_error: total.standard_error,
                bins: (0..count).map(bin).collect(),
            });
            first += count;
        }
        all
    }
}

/// As CSV, with a row for each bin. The frames of a sweep each come with their value.
pub(super) fn write(path: &Path, frames: Vec<(Option<String>, Vec<Reading>)>) -> Result<()> {
    output::write(path, |file| {
        let mut table = csv::Writer::from_writer(file);
        for (frame, (value, readings)) in frames.into_iter().enumerate() {
            for mut reading in readings {
                // A spreadsheet would run such a name as a formula.
                if reading.name.starts_with(['=', '+', '-', '@', '\t', '\r']) {
                    reading.name.insert(0, '\'');
                }
                for (bin, &Bin { center, width, power, power_error, channels }) in
                    reading.bins.iter().enumerate()
                {
                    let [red, green, blue] = channels.map(|channel| channel / width);
                    table.serialize(Row {
                        detector: &reading.name,
                        bin,
                        x: center.x,
                        y: center.y,
                        position: bin as f64 * reading.bins[0].width + width / 2.0,
                        irradiance: power / width,
                        irradiance_error: power_error.map(|error| error / width),
                        red,
                        green,
                        blue,
                        power,
                        power_error,
                        total_power: reading.power,
                        total_power_error: reading.power_error,
                        frame: value.is_some().then_some(frame),
                        value: value.as_deref(),
                    })?;
                }
            }
        }
        table.flush()
    })
}

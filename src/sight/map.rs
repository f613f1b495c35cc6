//! The visible area at each pixel of a plan.

use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::accel::Tracer;
use crate::error::{Error, Result};
use crate::film::{Frame, Look, MOST_PIXELS, Picture, Scale, draw_walls, wall_coverage, write_png};
use crate::geometry::{Bounds, Point};
use crate::input::files::extension;
use crate::optics::Color;
use crate::output;
use crate::plugin::Monitor;
use crate::report::Drawing;
use crate::scene::Scene;
use crate::scene::settings::Outline;

/// The longer side of a PNG whose width is left open, at most.
const USUAL_SIDE: usize = 1024;
/// A map whose width is left open has about this much work, in corners of polygons.
const USUAL_WORK: f64 = 2e7;
/// The work of a polygon apart from its corners.
const OVERHEAD: usize = 20;

pub(crate) struct AreaMap {
    pub frame: Frame,
    /// At the pixels' centres, in the order of a picture's.
    pub areas: Vec<f64>,
    /// A PNG has so many pixels along each of the map's.
    zoom: usize,
}

impl AreaMap {
    pub fn measure(
        scene: &Scene,
        tracer: &Tracer,
        radius: Option<f64>,
        width: Option<usize>,
        monitor: &(dyn Monitor + Sync),
    ) -> Result<Self> {
        let view = scene
            .description
            .view
            .map_or_else(|| Drawing::page_of(scene, tracer.bounds()), |view| view.0);
        let (width, zoom) = match width {
            Some(width) => (width, 1),
            None => usual_size(view, tracer, radius)?,
        };
        let frame = Frame { y_up: scene.y_up, ..Frame::new(view, width) };
        if frame.width.saturating_mul(frame.height) > MOST_PIXELS {
            return Err(Error::limit(format_args!(
                "cannot make a map of {width} by {} pixels: the limit is {MOST_PIXELS} in all",
                frame.height
            )));
        }
        let (mut areas, done) = (vec![0.0; frame.pixels()], AtomicUsize::new(0));
        areas.par_chunks_mut(width).enumerate().try_for_each(|(row, areas)| {
            for (column, area) in areas.iter_mut().enumerate() {
                *area = tracer.visible(center(&frame, column, row), radius)?.area();
            }
            let rows = done.fetch_add(1, Ordering::Relaxed) + 1;
            monitor.progress(rows as f64 / frame.height as f64, f64::NAN);
            tracer.check()
        })?;
        Ok(Self { frame, areas, zoom })
    }

    /// Writes the format that the name asks for: `.png` in false colour, or `.csv`, `.exr` or `.pfm`.
    pub fn write(&self, path: &Path, scene: &Scene, logarithmic: Option<bool>) -> Result<()> {
        match &extension(path)[..] {
            "png" => write_png(
                path,
                &self.painted(scene, logarithmic.unwrap_or_else(|| self.is_lopsided())),
            ),
            "csv" => output::write(path, |file| self.write_csv(file)),
            _ => {
                let pixels = self.areas.iter().map(|&area| [area as f32; 3]).collect();
                let Frame { width, height, .. } = self.frame;
                Picture { width, height, pixels }.write(path, &Look::default(), None).map(drop)
            }
        }
    }

    pub fn largest(&self) -> f64 {
        self.areas.iter().copied().fold(0.0, f64::max)
    }

    pub fn mean(&self) -> f64 {
        self.areas.iter().sum::<f64>() / self.areas.len() as f64
    }

    fn write_csv(&self, file: &mut impl Write) -> io::Result<()> {
        writeln!(file, "x,y,area")?;
        self.areas.iter().enumerate().try_for_each(|(index, area)| {
            let Point { x, y } =
                center(&self.frame, index % self.frame.width, index / self.frame.width);
            writeln!(file, "{x:?},{y:?},{area:?}")
        })
    }

    /// Whether a linear scale would leave much of the plan dark, as when its outside sees far more.
    fn is_lopsided(&self) -> bool {
        let dark = self.largest() / 16.0;
        3 * self.areas.iter().filter(|&&area| area < dark).count() > self.areas.len()
    }

    fn painted(&self, scene: &Scene, logarithmic: bool) -> image::RgbImage {
        let (Frame { width, height, pitch, .. }, zoom) = (self.frame, self.zoom);
        let fine = Frame {
            width: width * zoom,
            height: height * zoom,
            pitch: pitch / zoom as f64,
            ..self.frame
        };
        // A linear legend's labels are short, whatever the units.
        let mean = self.mean().max(f64::MIN_POSITIVE);
        let is_plain = logarithmic || (0.5..1e4).contains(&mean);
        let exponent = if is_plain { 0 } else { 3 * (mean.log10() / 3.0).floor() as i32 };
        let title = match exponent {
            0 => "visible area".into(),
            _ => format!("visible area, in units of 1e{exponent}"),
        };
        let unit = 10_f64.powi(exponent);
        let area = |index: usize| {
            self.areas[index / fine.width / zoom * width + index % fine.width / zoom]
        };
        let values: Vec<_> = (0..fine.pixels()).map(|index| (area(index) / unit) as f32).collect();
        let scale = if logarithmic { Scale::logarithmic(&values) } else { Scale::linear(&values) };
        let mut image = scale.paint(&values, fine.width, &title);
        // Rooms are bright on a logarithmic scale, and dark on a linear one.
        let color = if logarithmic { Color::Grey(0.0) } else { Color::Rgb(0.1, 0.75, 0.9) };
        let style = Outline { color, opacity: 0.9, width: 1.0 };
        let coverage = wall_coverage(&fine, scene.segments().into_iter(), &style);
        draw_walls(&mut image, &coverage, fine.width, &style);
        image
    }
}

/// Rows are counted from the top of the picture.
fn center(frame: &Frame, column: usize, row: usize) -> Point {
    let row = if frame.y_up { frame.height - 1 - row } else { row };
    frame.in_scene(Point::new(column as f64 + 0.5, row as f64 + 0.5))
}

/// A width and a zoom, by the work of a few polygons. It is counted, so that each run chooses alike.
fn usual_size(view: Bounds, tracer: &Tracer, radius: Option<f64>) -> Result<(usize, usize)> {
    const PROBES: usize = 12;
    let size = view.size();
    let work = (0..PROBES * PROBES).into_par_iter().map(|index| {
        let [x, y] =
            [index % PROBES, index / PROBES].map(|step| (step as f64 + 0.5) / PROBES as f64);
        let seen = tracer.visible(view.min + Point::new(x * size.x, y * size.y), radius)?;
        Ok(seen.corners().len() + OVERHEAD)
    });
    let pixels = USUAL_WORK * (PROBES * PROBES) as f64 / work.sum::<Result<usize>>()? as f64;
    let pitch = view.longer_side() / USUAL_SIDE as f64;
    let zoom = ((size.x * size.y / pixels).sqrt() / pitch).ceil().clamp(1.0, 16.0);
    Ok((((size.x / pitch / zoom) as usize).max(1), zoom as usize))
}

//! A finished render.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use flatlight::{Job, Reading, Watcher};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::options::{render_options, tracer_options};
use crate::threads::{Threads, supervise};

/// A name, the power and its error, and for each bin its x, y, width, power and error.
type Detector = (String, f64, f64, Vec<[f64; 5]>);

#[pyclass(frozen, module = "flatlight._native")]
pub struct Render {
    job: Arc<Job>,
    threads: Threads,
    notes: Vec<String>,
    warnings: Vec<String>,
}

#[pymethods]
impl Render {
    #[staticmethod]
    fn run(
        path: PathBuf,
        plain: bool,
        options: &Bound<'_, PyDict>,
        tracer: &Bound<'_, PyDict>,
        threads: Threads,
    ) -> PyResult<Self> {
        let options = render_options(options, tracer_options(tracer)?)?;
        supervise(tracer.py(), threads, move |link| {
            let start = Instant::now();
            let mut job = Job::open(path, plain, &options, link)?;
            match options.time {
                Some(time) => job.run_for(time.saturating_sub(start.elapsed()), link)?,
                None => job.run(link)?,
            }
            job.advice().for_each(|advice| link.warn(&advice));
            Ok(Self { job: Arc::new(job), threads, notes: link.notes(), warnings: link.warnings() })
        })
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }

    /// The pixels' channels in one row, and the picture's width.
    fn fluence<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyArray1<f32>>, usize)> {
        let job = Arc::clone(&self.job);
        let picture = supervise(py, self.threads, move |_| Ok(job.picture()))?;
        Ok((PyArray1::from_slice(py, picture.pixels().as_flattened()), picture.width()))
    }

    fn view(&self) -> [[f64; 2]; 2] {
        let view = self.job.view();
        [view.min.into(), view.max.into()]
    }

    fn samples(&self) -> f64 {
        self.job.samples()
    }

    /// The rays, and their operations if those were counted.
    fn cost(&self) -> (u64, Vec<(String, u64)>) {
        let statistics = self.job.statistics();
        (statistics.rays, statistics.operations)
    }

    fn detectors(&self) -> Vec<Detector> {
        let or_nan = |error: Option<f64>| error.unwrap_or(f64::NAN);
        let detector = |Reading { name, power, power_error, bins, .. }| {
            let bins = (bins.iter()).map(|bin| {
                [bin.center.x, bin.center.y, bin.width, bin.power, or_nan(bin.power_error)]
            });
            (name, power, or_nan(power_error), bins.collect())
        };
        self.job.detectors().into_iter().map(detector).collect()
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let job = Arc::clone(&self.job);
        supervise(py, self.threads, move |_| job.save(path))
    }
}

//! The queries, cut into chunks. Each fills arrays that NumPy has allocated.

use std::ops::Range;
use std::path::PathBuf;

use flatlight::{HitColumns, Point, Ray, Segment};
use numpy::{PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::built::Built;
use crate::errors::exception;
use crate::options::tracer_options;
use crate::rows::{PointArray, share};
use crate::threads::{Threads, spread, supervise};

/// A chunk outlasts the start of a thread, and is still far too short to delay Ctrl-C.
const RAYS: usize = 1 << 13;
/// More, since a scan takes the sines of its angles once for each chunk.
const BEAMS: usize = 1 << 16;
const POLYGONS: usize = 32;

type Flat<'py, T> = Bound<'py, PyArray1<T>>;

#[pyclass(frozen, module = "flatlight._native")]
pub struct Tracer(Built);

#[pymethods]
impl Tracer {
    #[staticmethod]
    fn build(
        ends: PyReadonlyArray1<f64>,
        options: &Bound<'_, PyDict>,
        threads: Threads,
    ) -> PyResult<Self> {
        let segment = |&[ax, ay, bx, by]: &[f64; 4]| Segment::new((ax, ay), (bx, by));
        let segments = ends.as_slice()?.as_chunks().0.iter().map(segment).collect();
        let (py, options) = (options.py(), tracer_options(options)?);
        supervise(py, threads, move |link| Built::new(segments, &options, link)).map(Self)
    }

    #[staticmethod]
    fn load(path: PathBuf, options: &Bound<'_, PyDict>, threads: Threads) -> PyResult<Self> {
        let (py, options) = (options.py(), tracer_options(options)?);
        supervise(py, threads, move |link| Built::load(&path, &options, link)).map(Self)
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings.clone()
    }

    fn name(&self) -> &str {
        self.0.tracer.name()
    }

    fn counters(&self) -> Vec<&str> {
        self.0.tracer.counters()
    }

    fn bounds(&self) -> [[f64; 2]; 2] {
        let bounds = self.0.tracer.bounds();
        [bounds.min.into(), bounds.max.into()]
    }

    fn ends<'py>(&self, py: Python<'py>) -> Flat<'py, f64> {
        coordinates(py, self.0.segments.iter().flat_map(|segment| [segment.a, segment.b]))
    }

    fn cast(
        &self,
        py: Python<'_>,
        rays: (PointArray, PointArray, PyReadonlyArray1<f64>),
        mut distances: PyReadwriteArray1<f64>,
        mut segments: PyReadwriteArray1<i64>,
        mut normals: PyReadwriteArray1<f64>,
        threads: Threads,
    ) -> PyResult<()> {
        let (origins, directions, limits) = (rays.0.view(), rays.1.view(), rays.2.as_slice()?);
        let chunks = numbered(distances.as_slice_mut()?, RAYS)
            .zip(segments.as_slice_mut()?.chunks_mut(RAYS))
            .zip(normals.as_slice_mut()?.as_chunks_mut().0.chunks_mut(RAYS));
        spread(py, threads, chunks.len(), chunks, |(((rows, distances), segments), normals)| {
            self.0.tracer.cast_columns(
                &origins.get(rows.clone()),
                &directions.get(rows.clone()),
                share(limits, rows),
                HitColumns::new(distances).with_segments(segments).with_normals(normals),
            );

            self.0.tracer.check()
        })
    }

    /// `counts` has a row for each ray, and in it the total and then each counter.
    fn count(
        &self,
        py: Python<'_>,
        rays: (PointArray, PointArray, PyReadonlyArray1<f64>),
        mut counts: PyReadwriteArray1<i64>,
        threads: Threads,
    ) -> PyResult<()> {
        let (origins, directions, limits) = (rays.0.view(), rays.1.view(), rays.2.as_slice()?);
        let width = 1 + self.0.tracer.counters().len();
        let chunks = numbered(counts.as_slice_mut()?, RAYS * width);
        spread(py, threads, chunks.len(), chunks, |(places, counts)| {
            let rows = places.start / width..places.end / width;
            let (origins, directions) = (origins.get(rows.clone()), directions.get(rows.clone()));
            let rays = origins.iter().zip(&*directions).zip(share(limits, rows).iter().cycle());
            let rays: Vec<_> = rays
                .map(|((&from, &along), &limit)| Ray::new(from, along).with_limit(limit))
                .collect();
            for (row, hit) in counts.chunks_mut(width).zip(self.0.tracer.cast_counted(&rays)?) {
                row[0] = hit.total() as i64;
                row[1..]
                    .iter_mut()
                    .zip(hit.operations())
                    .for_each(|(to, &count)| *to = count.into());
            }
            Ok(())
        })
    }

    fn occluded(
        &self,
        py: Python<'_>,
        starts: PointArray,
        ends: PointArray,
        mut blocked: PyReadwriteArray1<bool>,
        threads: Threads,
    ) -> PyResult<()> {
        let (starts, ends, tracer) = (starts.view(), ends.view(), &self.0.tracer);
        let chunks = numbered(blocked.as_slice_mut()?, RAYS);
        spread(py, threads, chunks.len(), chunks, |(rows, blocked)| {
            tracer.occluded_columns(&starts.get(rows.clone()), &ends.get(rows), blocked);
            tracer.check()
        })
    }

    fn scan(
        &self,
        poses: PyReadonlyArray1<f64>,
        angles: PyReadonlyArray1<f64>,
        limit: f64,
        mut distances: PyReadwriteArray1<f64>,
        threads: Threads,
    ) -> PyResult<()> {
        let (py, tracer) = (poses.py(), &self.0.tracer);
        let (poses, angles) = (poses.as_slice()?.as_chunks().0, angles.as_slice()?);
        let (distances, beams) = (distances.as_slice_mut()?, angles.len().max(1));
        let (length, rows) = (distances.len().div_ceil(BEAMS), (BEAMS / beams).max(1));
        // A chunk is some whole rows, or else a part of one long row.
        let chunks = poses.chunks(rows).zip(distances.chunks_mut(rows * beams));
        let chunks = chunks.flat_map(|(poses, distances)| {
            angles.chunks(BEAMS).zip(distances.chunks_mut(BEAMS)).map(move |part| (poses, part))
        });
        spread(py, threads, length, chunks, |(poses, (angles, distances))| {
            tracer.scan(poses, angles, limit, distances);
            tracer.check()
        })
    }

    /// The corners, the segment under each edge, and the area.
    fn visible<'py>(
        &self,
        py: Python<'py>,
        point: [f64; 2],
        radius: f64,
    ) -> PyResult<(Flat<'py, f64>, Flat<'py, i64>, f64)> {
        let seen =
            py.detach(|| self.0.tracer.visible(point, bounded(radius))).map_err(exception)?;
        let number = |wall: &Option<usize>| wall.map_or(-1, |wall| wall as i64);
        let corners = coordinates(py, seen.corners().iter().copied());
        Ok((corners, PyArray1::from_iter(py, seen.segments().iter().map(number)), seen.area()))
    }

    fn visible_areas(
        &self,
        py: Python<'_>,
        points: PointArray,
        radii: PyReadonlyArray1<f64>,
        mut areas: PyReadwriteArray1<f64>,
        threads: Threads,
    ) -> PyResult<()> {
        let (points, radii) = (points.view(), radii.as_slice()?);
        let chunks = numbered(areas.as_slice_mut()?, POLYGONS);
        spread(py, threads, chunks.len(), chunks, |(rows, areas)| {
            let (points, radii) = (points.get(rows.clone()), share(radii, rows).iter().cycle());
            for ((area, &point), &radius) in areas.iter_mut().zip(&*points).zip(radii) {
                *area = if Point::from(point).is_finite() {
                    self.0.tracer.visible(point, bounded(radius))?.area()
                } else {
                    f64::NAN
                };
            }
            Ok(())
        })
    }
}

/// Chunks of `values`, each with its place among them.
fn numbered<T>(
    values: &mut [T],
    size: usize,
) -> impl ExactSizeIterator<Item = (Range<usize>, &mut [T])> {
    let chunks = values.chunks_mut(size).enumerate();
    chunks.map(move |(index, chunk)| (index * size..index * size + chunk.len(), chunk))
}

fn bounded(radius: f64) -> Option<f64> {
    (radius != f64::INFINITY).then_some(radius)
}

fn coordinates(py: Python<'_>, points: impl Iterator<Item = Point>) -> Flat<'_, f64> {
    PyArray1::from_iter(py, points.flat_map(|point| [point.x, point.y]))
}

//! Rays and hits as plain arrays of numbers, and scans.
#![warn(missing_docs)]

use super::faces::{Face, MIXED, against};
use super::sheaf::{SHEAF, Sheaf};
use super::simd::{prefetch, with_best};
use super::{Cell, Hit, Query, Tracer};
use crate::geometry::Point;

/// The arrays that [`Tracer::cast_columns`] fills, each with one entry a ray.
#[derive(Debug)]
pub struct HitColumns<'a> {
    distances: &'a mut [f64],
    segments: Option<&'a mut [i64]>,
    normals: Option<&'a mut [[f64; 2]]>,
}

impl<'a> HitColumns<'a> {
    /// Asks for the distances, which are infinite for a miss.
    pub fn new(distances: &'a mut [f64]) -> Self {
        Self { distances, segments: None, normals: None }
    }

    /// Also asks for what [`Tracer::segment`] gives; -1 for a miss.
    #[must_use]
    pub fn with_segments(self, segments: &'a mut [i64]) -> Self {
        Self { segments: Some(segments), ..self }
    }

    /// Also asks for what [`Tracer::normal`] gives; zeros for a miss.
    #[must_use]
    pub fn with_normals(self, normals: &'a mut [[f64; 2]]) -> Self {
        Self { normals: Some(normals), ..self }
    }
}

impl Tracer {
    /// The nearest hits of the rays from `origins` along `directions`, as [`Self::cast`] gives
    /// them. This is the fastest way to cast rays whose cells are not known. `limits` has no
    /// entry, one for all rays, or one for each.
    ///
    /// ```
    /// use flatlight_rays::{HitColumns, Segment, Tracer};
    ///
    /// let tracer = Tracer::new(&[Segment::new((2.0, -1.0), (2.0, 1.0))])?;
    /// let (mut distances, mut segments) = ([0.0; 2], [0; 2]);
    /// let hits = HitColumns::new(&mut distances).with_segments(&mut segments);
    /// tracer.cast_columns(&[[0.0, 0.0]; 2], &[[1.0, 0.0], [0.0, 1.0]], &[], hits);
    /// assert_eq!((distances, segments), ([2.0, f64::INFINITY], [0, -1]));
    /// # Ok::<(), flatlight_rays::Error>(())
    /// ```
    ///
    /// # Panics
    /// If the arrays' lengths differ.
    pub fn cast_columns(
        &self,
        origins: &[[f64; 2]],
        directions: &[[f64; 2]],
        limits: &[f64],
        hits: HitColumns<'_>,
    ) {
        let HitColumns { distances, mut segments, mut normals } = hits;
        let lengths = [
            Some(directions.len()),
            Some(limits.len()).filter(|&length| length > 1),
            Some(distances.len()),
            segments.as_deref().map(<[_]>::len),
            normals.as_deref().map(<[_]>::len),
        ];
        assert!(lengths.iter().flatten().all(|&length| length == origins.len()), "{UNEQUAL}");
        let mut sheaf = Sheaf::new(limits.first().copied().unwrap_or(f64::INFINITY));
        // Stands in for a column that is not wanted.
        let spare_rays = if segments.is_some() == normals.is_some() { 0 } else { SHEAF };
        let mut spare = (vec![0; spare_rays], vec![[0.0; 2]; spare_rays]);
        sheaf.is_limited |= limits.len() > 1;
        self.for_each_sheaf(
            (Query::Nearest, &mut sheaf, origins.len()),
            #[inline(always)]
            |first, sheaf| {
                split(&origins[first..], &mut sheaf.x, &mut sheaf.y);
                split(&directions[first..], &mut sheaf.dx, &mut sheaf.dy);
                if limits.len() > 1 {
                    sheaf.limits[..sheaf.len].copy_from_slice(&limits[first..][..sheaf.len]);
                }
            },
            #[inline(always)]
            |first, sheaf, hits| {
                let range = first..first + hits.len();
                if segments.is_none() && normals.is_none() {
                    return write_distances(hits, &mut distances[range]);
                }
                let segments =
                    segments.as_mut().map_or(&mut spare.0[..], |all| &mut all[range.clone()]);
                let normals =
                    normals.as_mut().map_or(&mut spare.1[..], |all| &mut all[range.clone()]);
                let coming = [origins, directions].map(|all| all.as_ptr().wrapping_add(range.end));
                self.describe(sheaf, hits, &mut distances[range], segments, normals, coming);
            },
        );
    }

    /// Meanwhile, the `coming` origins and directions are fetched from memory.
    #[inline(always)]
    fn describe(
        &self,
        sheaf: &Sheaf,
        hits: &[Hit],
        distances: &mut [f64],
        segments: &mut [i64],
        normals: &mut [[f64; 2]],
        coming: [*const [f64; 2]; 2],
    ) {
        let (face, count) = (self.faces.by_line(), hits.len());
        let (distances, segments, normals) =
            (&mut distances[..count], &mut segments[..count], &mut normals[..count]);
        for index in 0..count {
            prefetch(coming[index % 2].wrapping_add(index));
            let Face { normal, label } = face(hits[index].place.line);
            (distances[index], segments[index], normals[index]) =
                (hits[index].distance, label, normal.into());
        }
        // In a loop of its own, this vectorizes.
        for (normal, (&x, &y)) in normals.iter_mut().zip(sheaf.dx.iter().zip(&sheaf.dy)) {
            *normal = against((*normal).into(), Point::new(x, y)).into();
        }
        if self.faces.has_mixed {
            for (index, segment) in
                segments.iter_mut().enumerate().filter(|(_, segment)| **segment == MIXED)
            {
                *segment =
                    self.segment(&sheaf.ray(index), &hits[index]).map_or(-1, |label| label as i64);
            }
        }
    }

    /// Whether a wall stands between each start and its end, as for [`Ray::between`](crate::Ray::between).
    ///
    /// # Panics
    /// If the arrays' lengths differ.
    pub fn occluded_columns(&self, starts: &[[f64; 2]], ends: &[[f64; 2]], blocked: &mut [bool]) {
        assert!(starts.len() == ends.len() && starts.len() == blocked.len(), "{UNEQUAL}");
        self.for_each_sheaf(
            (Query::Any, &mut Sheaf::new(0.0), starts.len()),
            #[inline(always)]
            |first, sheaf| {
                split(&starts[first..], &mut sheaf.x, &mut sheaf.y);
                for (index, &end) in ends[first..].iter().take(SHEAF).enumerate() {
                    let sight = Point::from(end) - Point::new(sheaf.x[index], sheaf.y[index]);
                    [sheaf.dx[index], sheaf.dy[index]] = sight.into();
                    sheaf.limits[index] = sight.length();
                }
            },
            #[inline(always)]
            |first, _, hits| {
                hits.iter().zip(&mut blocked[first..]).for_each(|(hit, is)| *is = hit.is_hit());
            },
        );
    }

    /// Casts a beam at each of `angles` from each pose: an x, a y and a heading. Angles are in
    /// radians, from +x toward +y. `distances` gets a row for each pose, infinite where no wall is
    /// within `limit`.
    ///
    /// ```
    /// use flatlight_rays::{Segment, Tracer};
    ///
    /// let tracer = Tracer::new(&[Segment::new((2.0, -1.0), (2.0, 1.0))])?;
    /// let mut distances = [0.0; 4];
    /// tracer.scan(&[[0.0, 0.0, 0.0], [1.0, 0.0, -3.0]], &[0.0, 3.0], 10.0, &mut distances);
    /// assert_eq!(distances.map(f64::round), [2.0, f64::INFINITY, f64::INFINITY, 1.0]);
    /// # Ok::<(), flatlight_rays::Error>(())
    /// ```
    ///
    /// # Panics
    /// Unless `distances` has one entry for each pose and angle.
    pub fn scan(&self, poses: &[[f64; 3]], angles: &[f64], limit: f64, distances: &mut [f64]) {
        assert!(poses.len().checked_mul(angles.len()) == Some(distances.len()), "{UNEQUAL}");
        let (sines, cosines): (Vec<_>, Vec<_>) = angles.iter().map(|angle| angle.sin_cos()).unzip();
        let (mut heading, mut cell) = (Point::default(), Cell::UNKNOWN);
        self.for_each_sheaf(
            (Query::Nearest, &mut Sheaf::new(limit), distances.len()),
            #[inline(always)]
            |first, sheaf| {
                let (mut pose, mut beam, mut at) = (first / angles.len(), first % angles.len(), 0);
                while at < sheaf.len {
                    let [x, y, angle] = poses[pose];
                    if beam == 0 {
                        (heading, cell) =
                            (Point::from_angle(angle), self.cell_at(Point::new(x, y), cell));
                    }
                    let end = sheaf.len.min(at + angles.len() - beam);
                    sheaf.x[at..end].fill(x);
                    sheaf.y[at..end].fill(y);
                    sheaf.cells[at..end].fill(cell);
                    let beams = cosines[beam..].iter().zip(&sines[beam..]);
                    let directions = sheaf.dx[at..end].iter_mut().zip(&mut sheaf.dy[at..end]);
                    for ((dx, dy), (&cosine, &sine)) in directions.zip(beams) {
                        [*dx, *dy] = (heading * cosine + heading.left() * sine).into();
                    }
                    (pose, beam, at) = (pose + 1, 0, end);
                }
            },
            #[inline(always)]
            |first, _, hits| write_distances(hits, &mut distances[first..]),
        );
    }

    /// Casts `count` rays. `fill` and `take` are told the number of the first ray in the sheaf.
    #[inline(always)]
    fn for_each_sheaf(
        &self,
        (query, sheaf, count): (Query, &mut Sheaf, usize),
        mut fill: impl FnMut(usize, &mut Sheaf),
        mut take: impl FnMut(usize, &Sheaf, &[Hit]),
    ) {
        let mut hits = [Hit::MISS; SHEAF];
        with_best(
            self.frame.simd,
            #[inline(always)]
            || {
                for first in (0..count).step_by(SHEAF) {
                    sheaf.len = SHEAF.min(count - first);
                    fill(first, sheaf);
                    sheaf.normalize();
                    let hits = &mut hits[..sheaf.len];
                    self.accelerator.intersect_sheaf(query, sheaf, hits);
                    take(first, sheaf, hits);
                }
            },
        );
    }
}

const UNEQUAL: &str = "every array must have one entry for each ray";

#[inline(always)]
fn split(points: &[[f64; 2]], xs: &mut [f64; SHEAF], ys: &mut [f64; SHEAF]) {
    for (point, (x, y)) in points.iter().zip(xs.iter_mut().zip(ys)) {
        [*x, *y] = *point;
    }
}

#[inline(always)]
fn write_distances(hits: &[Hit], distances: &mut [f64]) {
    hits.iter().zip(distances).for_each(|(hit, distance)| *distance = hit.distance);
}

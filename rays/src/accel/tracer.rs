//! Walls with an accelerator over them.
#![warn(missing_docs)]

use std::sync::OnceLock;

use super::accelerator::Accelerator;
use super::departure::Departure;
use super::faces::{Faces, MIXED, against};
use super::frame::Frame;
use super::ray::unit;
use super::triangulation::Triangulation;
use super::{AcceleratorKind, Cell, Hit, Operations, Query, Ray, Structure, TracerOptions};
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Lines, Point, Segment, Walls, check_range, repair};
use crate::mesh::Domain;
use crate::plugin::{Monitor, Unwatched, Wishes};

/// Answers ray queries against a set of segments.
///
/// ```
/// use flatlight_rays::{Ray, Segment, Tracer};
///
/// let tracer = Tracer::new(&[
///     Segment::new((0.0, 0.0), (4.0, 0.0)),
///     Segment::new((4.0, 0.0), (0.0, 4.0)),
///     Segment::new((0.0, 4.0), (0.0, 0.0)),
/// ])?;
/// let ray = Ray::new((1.0, 1.0), (1.0, 0.0));
/// let hit = tracer.cast(&ray);
/// assert_eq!(hit.distance(), 2.0);
/// assert_eq!(tracer.segment(&ray, &hit), Some(1));
///
/// // The next ray starts in the cell where this one ended, and needs no offset.
/// let next = tracer.bounce(&ray, &hit, (0.0, -1.0));
/// assert_eq!(tracer.segment(&next, &tracer.cast(&next)), Some(0));
/// # Ok::<(), flatlight_rays::Error>(())
/// ```
pub struct Tracer {
    pub(super) accelerator: Box<dyn Accelerator>,
    pub(super) lines: Lines,
    pub(super) faces: Faces,
    pub(super) frame: Frame,
    departures: Vec<Departure>,
    /// For visibility polygons, where the accelerator is no mesh.
    pub(super) spare_mesh: OnceLock<Result<Triangulation>>,
}

impl Tracer {
    /// Builds the default accelerator. Segments may cross, touch and overlap.
    ///
    /// Whatever is closer than a billionth of their extent is welded, so keep "endless" walls to a few
    /// thousand times the size of what matters. Coordinates must be within ±10¹⁵.
    pub fn new(segments: &[Segment]) -> Result<Self> {
        Self::with_kind(segments, AcceleratorKind::default())
    }

    /// Builds an accelerator of this kind.
    pub fn with_kind(segments: &[Segment], kind: AcceleratorKind) -> Result<Self> {
        Self::with_options(segments, &kind.into())
    }

    /// Builds the accelerator that `options` ask for, which may be a plugin's.
    ///
    /// ```
    /// use flatlight_rays::{Segment, Tracer, TracerOptions};
    ///
    /// let mut options = TracerOptions::default();
    /// options.accelerator = Some("kd-tree".into());
    /// let tracer = Tracer::with_options(&[Segment::new((2.0, -1.0), (2.0, 1.0))], &options)?;
    /// assert_eq!(tracer.name(), "kd-tree");
    /// # Ok::<(), flatlight_rays::Error>(())
    /// ```
    pub fn with_options(segments: &[Segment], options: &TracerOptions) -> Result<Self> {
        Self::with_monitor(segments, options, &Unwatched)
    }

    /// The same, with progress, warnings and cancelling.
    #[doc(hidden)]
    pub fn with_monitor(
        segments: &[Segment],
        options: &TracerOptions,
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        if let Some(index) = segments.iter().position(|s| !(s.a.is_finite() && s.b.is_finite())) {
            return Err(Error::new(format_args!("segment {index} is not finite")));
        }
        check_range(segments.iter().flat_map(|segment| [segment.a, segment.b]))?;
        let structure = options.structure(&Wishes::default(), &options.registry(monitor)?)?;
        let walls = repair(segments, &[], 0.0)?;
        let tracer = Self::build(&walls, Lines::merge(&walls, &|_, _| true), &structure, monitor)?;
        let last_source = |wall| walls.sources(wall).last().map_or(0, |source| source.segment);
        let faces = Faces::new(&tracer.lines, (0..walls.len()).map(last_source).collect());
        Ok(Self { faces, ..tracer })
    }

    /// A tracer that numbers walls as `walls` does.
    #[doc(hidden)]
    pub fn build(
        walls: &Walls,
        lines: Lines,
        structure: &Structure,
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        let frame = Frame::new(Domain::bounds_of(walls));
        Ok(Self {
            accelerator: structure.build(walls, &lines, frame, monitor)?,
            departures: Departure::for_each_line(&lines, frame.resolution),
            faces: Faces::new(&lines, Vec::new()),
            lines,
            frame,
            spare_mesh: OnceLock::new(),
        })
    }

    /// Whether [`Self::build`] would give the same hits and numbers for these.
    #[doc(hidden)]
    pub fn holds(&self, walls: &Walls, lines: &Lines) -> bool {
        self.faces.numbers_walls()
            && self.bounds() == Domain::bounds_of(walls)
            && self.lines == *lines
    }

    /// The nearest hit of one ray. [`Self::cast_batch`] is several times as fast.
    #[inline]
    pub fn cast(&self, ray: &Ray) -> Hit {
        self.accelerator.cast(ray)
    }

    /// Replaces `hits` with the nearest hit of each ray. A few hundred rays reach full speed.
    ///
    /// ```
    /// use flatlight_rays::{Ray, Segment, Tracer};
    ///
    /// let tracer = Tracer::new(&[Segment::new((2.0, -1.0), (2.0, 1.0))])?;
    /// let fan: Vec<_> = (0..100).map(|i| Ray::new((0.0, 0.0), (1.0, i as f64 / 99.0))).collect();
    /// let mut hits = Vec::new();
    /// tracer.cast_batch(&fan, &mut hits);
    /// assert_eq!(hits.iter().filter(|hit| hit.is_hit()).count(), 50);
    /// # Ok::<(), flatlight_rays::Error>(())
    /// ```
    #[inline]
    pub fn cast_batch(&self, rays: &[Ray], hits: &mut Vec<Hit>) {
        self.query(Query::Nearest, rays, hits, None);
    }

    /// Replaces `blocked` with whether each ray meets any wall within its limit.
    ///
    /// ```
    /// use flatlight_rays::{Ray, Segment, Tracer};
    ///
    /// let tracer = Tracer::new(&[Segment::new((2.0, -1.0), (2.0, 1.0))])?;
    /// let sights = [Ray::between((0.0, 0.0), (1.0, 0.0)), Ray::between((0.0, 0.0), (3.0, 0.0))];
    /// let mut blocked = Vec::new();
    /// tracer.occluded_batch(&sights, &mut blocked);
    /// assert_eq!(blocked, [false, true]);
    /// # Ok::<(), flatlight_rays::Error>(())
    /// ```
    pub fn occluded_batch(&self, rays: &[Ray], blocked: &mut Vec<bool>) {
        blocked.clear();
        let mut hits = [Hit::MISS; 256];
        for rays in rays.chunks(hits.len()) {
            let hits = &mut hits[..rays.len()];
            self.accelerator.intersect(Query::Any, rays, hits);
            blocked.extend(hits.iter().map(Hit::is_hit));
        }
    }

    /// Replaces `hits`, and `counts` if operations are wanted.
    #[inline]
    #[doc(hidden)]
    pub fn query(
        &self,
        query: Query,
        rays: &[Ray],
        hits: &mut Vec<Hit>,
        counts: Option<&mut Vec<Operations>>,
    ) {
        hits.resize(rays.len(), Hit::MISS);
        match counts {
            None => self.accelerator.intersect(query, rays, hits),
            Some(counts) => {
                counts.resize(rays.len(), Operations::default());
                self.accelerator.intersect_counted(query, rays, hits, counts);
            }
        }
    }

    /// The same ray, knowing its start cell. Rays without one are located at every cast; use
    /// [`Ray::toward`] to share one search among the rays from a point.
    #[must_use]
    #[inline]
    pub fn locate(&self, ray: &Ray) -> Ray {
        Ray { cell: self.cell_at(ray.origin, ray.cell), ..*ray }
    }

    /// The cell of any point. With a cell `near` it, this is a short walk rather than a search.
    #[inline]
    #[doc(hidden)]
    pub fn cell_at(&self, point: Point, near: Cell) -> Cell {
        self.accelerator.locate(point, near)
    }

    /// The ray that leaves a hit along `direction`, on either side of the wall. It knows its cell,
    /// never hits that wall again, and cannot slip into another room. Along the wall, it stays on the side
    /// that it came from. After a miss it hits nothing.
    #[inline]
    pub fn bounce(&self, ray: &Ray, hit: &Hit, direction: impl Into<Point>) -> Ray {
        let (line, direction) = (hit.place.line, unit(direction.into()));
        let Some(departure) = self.departures.get(line as usize) else {
            return Ray::new(ray.origin, Point::default());
        };
        let direction = departure.steer(direction, ray.direction);
        let (origin, side, moved) = departure.origin(ray.at(hit.distance), direction);
        let cell = if moved {
            self.accelerator.cell_beside(line, side, origin)
        } else {
            hit.place.cells[side]
        };
        Ray { line, ..Ray::from_cell(origin, direction, cell) }
    }

    /// The ray that leaves `wall` at `point`, with the guarantees of [`Self::bounce`].
    #[inline]
    #[doc(hidden)]
    pub fn leave_wall(&self, wall: usize, point: Point, direction: Point) -> Ray {
        let line = self.lines.line_of_wall[wall];
        let departure = &self.departures[line as usize];
        let direction = departure.steer(direction, -direction);
        let (origin, side, _) = departure.origin(point, direction);
        Ray {
            line,
            ..Ray::from_cell(origin, direction, self.accelerator.cell_beside(line, side, origin))
        }
    }

    /// The index of the segment that was hit; of the last one, where segments overlap.
    #[inline]
    pub fn segment(&self, ray: &Ray, hit: &Hit) -> Option<usize> {
        match self.faces.by_line()(hit.place.line).label {
            MIXED => Some(
                self.faces
                    .of_wall(self.lines.wall_at(hit.place.line as usize, ray.at(hit.distance))),
            ),
            label => label.try_into().ok(),
        }
    }

    /// The unit normal of the wall that was hit, on the side that the ray came from.
    #[inline]
    pub fn normal(&self, ray: &Ray, hit: &Hit) -> Option<Point> {
        hit.is_hit().then(|| against(self.faces.by_line()(hit.place.line).normal, ray.direction))
    }

    /// The wall that was hit, or one just like it further along the same straight line. Walls that
    /// emit or curve are never merged, so for them it is the very wall.
    #[inline]
    #[doc(hidden)]
    pub fn like_wall(&self, hit: &Hit) -> Option<usize> {
        self.lines.lowest_wall.get(hit.place.line as usize).map(|&wall| wall as usize)
    }

    /// The box that holds all segments, widened if it would have no area.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        self.frame.bounds
    }

    /// The accelerator's name, as [`TracerOptions::accelerator`] takes it.
    pub fn name(&self) -> &str {
        self.accelerator.name()
    }

    /// The names of the kinds of operation that [`Self::cast_counted`] counts.
    pub fn counters(&self) -> Vec<&str> {
        self.accelerator.counters()
    }

    /// The operations of all these rays by the paper's count, if that is not the counters' sum.
    #[doc(hidden)]
    pub fn paper_operations(&self, rays: &[Ray]) -> Option<f64> {
        self.accelerator.paper_operations(rays)
    }

    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        self.accelerator.bytes()
    }

    /// The corners of each cell that a ray visits; none for a plugin.
    #[doc(hidden)]
    pub fn visits(&self, ray: &Ray) -> Vec<Vec<Point>> {
        self.accelerator.visits(ray)
    }

    #[doc(hidden)]
    pub fn outlines(&self) -> Vec<Segment> {
        self.accelerator.outlines()
    }

    /// Fails if a plugin's accelerator has failed a query, after which all rays miss. Call it before
    /// trusting any result. The built-in accelerators never fail.
    pub fn check(&self) -> Result<()> {
        self.accelerator.check()
    }
}

impl std::fmt::Debug for Tracer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tracer").field("accelerator", &self.name()).finish_non_exhaustive()
    }
}

//! Lines that measure the light that crosses them.

use crate::accel::Ray;
use crate::geometry::{Point, Segment};
use crate::scene::settings::Detector;

#[derive(Default)]
pub(crate) struct Detectors {
    lines: Vec<Line>,
    pub bins: usize,
}

struct Line {
    segment: Segment,
    /// A normal on the one side that counts light, or zero for both.
    front: Point,
    /// Light from behind counts too, as negative.
    net: bool,
    first_bin: usize,
    bins: usize,
    /// Its length, in whole bins.
    span: f64,
    /// A detector may lie on a wall. It then counts the light that arrives, not that which leaves.
    margin: f64,
}

impl Detectors {
    pub fn new(written: &[Detector]) -> Self {
        let mut all = Self::default();
        for detector in written {
            let segment = Segment::new(detector.from, detector.to);
            let normal = segment.vector().left();
            let side = |degrees: f64| normal.dot(Point::from_angle(degrees.to_radians())).signum();
            let front = normal * detector.facing.map_or(0.0, side);
            let margin = 1e-7 * segment.length() + 64.0 * segment.bounds().resolution();
            let (bins, span, net) = (detector.bins() as usize, detector.span(), detector.net);
            all.lines.push(Line { segment, front, net, first_bin: all.bins, bins, span, margin });
            all.bins += bins;
        }
        all
    }

    /// Calls `count(bin, distance, sign)` for each detector within `length` along the ray. A detector on
    /// the ray's very origin counts it only if it `starts_a_beam`.
    #[inline]
    pub fn for_each_crossing(
        &self,
        ray: &Ray,
        length: f64,
        starts_a_beam: bool,
        mut count: impl FnMut(usize, f64, f64),
    ) {
        for line in &self.lines {
            let (offset, along) = (line.segment.a - ray.origin, line.segment.vector());
            let slant = ray.direction.cross(along);
            let (distance, share) =
                (offset.cross(along) / slant, offset.cross(ray.direction) / slant);
            let is_in_front = ray.direction.dot(line.front) <= 0.0;
            if (0.0..1.0).contains(&share)
                && distance > if starts_a_beam { -line.margin } else { line.margin }
                && distance <= length + line.margin
                && (is_in_front || line.net)
            {
                let bin = ((share * line.span) as usize).min(line.bins - 1);
                count(
                    line.first_bin + bin,
                    distance.max(0.0),
                    if is_in_front { 1.0 } else { -1.0 },
                );
            }
        }
    }
}

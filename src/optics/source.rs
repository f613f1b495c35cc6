//! The shapes of lights: where their paths start, and what they send to a given point.

use std::f64::consts::TAU;

use crate::geometry::{Bounds, Point, Segment};

#[derive(Clone, Copy)]
pub(crate) enum Source {
    /// A point or a spot: `spread` radians about `axis`.
    Fan {
        position: Point,
        axis: Point,
        spread: f64,
    },
    /// A beam, or the sun as a beam that covers everything.
    Beam {
        center: Point,
        direction: Point,
        width: f64,
    },
    /// A fan from each point of a line: even in angle, or by the cosine.
    Flood {
        line: Segment,
        axis: Point,
        spread: f64,
        lambertian: bool,
    },
    Wall {
        wall: u32,
        segment: Segment,
    },
    /// Shines inward from a box around everything.
    Sky(Bounds),
}

/// The start of a path from a light.
pub(crate) struct Emission {
    pub origin: Point,
    pub direction: Point,
}

/// A way from a point to a light, if nothing is between.
pub(crate) struct Connection {
    pub direction: Point,
    pub distance: f64,
    /// The fluence that arrives, as a share of the light's power.
    pub share: f64,
}

impl Source {
    /// The power that unit radiance sends out, if a ray can hit it by chance.
    #[inline]
    pub fn extent(&self) -> Option<f64> {
        match self {
            Self::Wall { segment, .. } => Some(4.0 * segment.length()),
            Self::Sky(stage) => Some(4.0 * (stage.size().x + stage.size().y)),
            Self::Fan { .. } | Self::Beam { .. } | Self::Flood { .. } => None,
        }
    }

    /// The point whose cell is worth knowing in advance.
    pub fn middle(&self) -> Option<Point> {
        match *self {
            Self::Fan { position: middle, .. } | Self::Beam { center: middle, .. } => Some(middle),
            Self::Flood { line, .. } => Some(line.at(0.5)),
            Self::Wall { .. } | Self::Sky(_) => None,
        }
    }

    /// Samples the emitted power. Only extended sources need a second number.
    #[inline]
    pub fn emit(&self, u: f64, v: impl FnOnce() -> f64) -> Emission {
        let lambertian = |edge: Segment, share: f64, sin: f64, side: f64| {
            let along = edge.vector().normalized();
            let direction = along * sin + along.left() * (1.0 - sin * sin).sqrt().copysign(side);
            Emission { origin: edge.at(share), direction }
        };
        match *self {
            Self::Fan { position, axis, spread } => {
                let turn = Point::from_angle((u - 0.5) * spread);
                Emission { origin: position, direction: axis * turn.x + axis.left() * turn.y }
            }
            Self::Beam { center, direction, width } => {
                Emission { origin: center + direction.left() * ((u - 0.5) * width), direction }
            }
            Self::Flood { line, axis, spread, lambertian } => {
                let share = 2.0 * v() - 1.0;
                let turn = Point::from_angle(if lambertian {
                    (share * (spread / 2.0).sin()).asin()
                } else {
                    share * spread / 2.0
                });
                Emission { origin: line.at(u), direction: axis * turn.x + axis.left() * turn.y }
            }
            Self::Wall { segment, .. } => {
                let signed = 2.0 * v() - 1.0;
                lambertian(segment, u, 2.0 * signed.abs() - 1.0, signed)
            }
            Self::Sky(stage) => {
                let (corners, size) = (stage.corners(), stage.size());
                let (half, along) = ((u * 2.0) as usize, (u * 2.0).fract() * (size.x + size.y));
                let (corner, share) = if along < size.x {
                    (2 * half, along / size.x)
                } else {
                    (2 * half + 1, (along - size.x) / size.y)
                };
                let edge = Segment::new(corners[corner], corners[(corner + 1) % 4]);
                lambertian(edge, share, 2.0 * v() - 1.0, 1.0)
            }
        }
    }

    /// `None` if the light does not shine that way. `u` picks the place on a wall.
    #[inline]
    pub fn connect(&self, from: Point, u: f64) -> Option<Connection> {
        let toward = |target: Point| {
            let distance = (target - from).length();
            ((target - from) / distance, distance)
        };
        let ((direction, distance), share) = match *self {
            Self::Fan { position, axis, spread } => {
                let (direction, distance) = toward(position);
                let lit = spread >= TAU || -direction.dot(axis) >= (spread / 2.0).cos();
                ((direction, distance), lit.then(|| 1.0 / (spread * distance))?)
            }
            Self::Beam { center, direction, width } => {
                let offset = from - center;
                let lit = offset.cross(direction).abs() < width / 2.0;
                ((-direction, offset.dot(direction)), lit.then(|| 1.0 / width)?)
            }
            Self::Flood { line, axis, spread, lambertian } => {
                let (direction, distance) = toward(line.at(u));
                let cos = -direction.dot(axis);
                let density =
                    if lambertian { cos / (2.0 * (spread / 2.0).sin()) } else { spread.recip() };
                (
                    (direction, distance),
                    (cos >= (spread / 2.0).cos()).then_some(density / distance)?,
                )
            }
            Self::Wall { segment, .. } => {
                let (direction, distance) = toward(segment.at(u));
                let cos = direction.cross(segment.vector()).abs() / segment.length();
                ((direction, distance), cos / (4.0 * distance))
            }
            Self::Sky(_) => return None,
        };
        (distance > 0.0 && share > 0.0).then_some(Connection { direction, distance, share })
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::super::chi_square::assert_follows;
    use super::*;

    fn assert_directions(source: Source, density: impl Fn(f64) -> f64) {
        let sample = |[u, v, _]: [f64; 3]| {
            let direction = source.emit(u, || v).direction;
            Some(direction.y.atan2(direction.x))
        };
        assert_follows("directions", -PI..PI, sample, density);
    }

    #[test]
    fn lights_emit_in_the_right_directions() {
        let (position, axis) = (Point::default(), Point::new(0.0, 1.0));
        assert_directions(Source::Fan { position, axis, spread: TAU }, |_| 1.0 / TAU);
        let spot = Source::Fan { position, axis, spread: PI };
        assert_directions(spot, |angle| if angle > 0.0 { 1.0 / PI } else { 0.0 });
        let segment = Segment::new((0.0, 0.0), (3.0, 0.0));
        assert_directions(Source::Wall { wall: 0, segment }, |angle| angle.sin().abs() / 4.0);
        let flood = |spread, lambertian| Source::Flood { line: segment, axis, spread, lambertian };
        assert_directions(flood(PI, false), |angle| if angle > 0.0 { 1.0 / PI } else { 0.0 });
        let is_lit = |angle: f64| f64::from((angle - PI / 2.0).abs() < PI / 4.0);
        assert_directions(flood(PI / 2.0, true), |angle| {
            is_lit(angle) * angle.sin() / 2_f64.sqrt()
        });
        let stage = Bounds { min: position, max: Point::new(3.0, 1.0) };
        assert_directions(Source::Sky(stage), |a| (3.0 * a.sin().abs() + a.cos().abs()) / 16.0);
    }

    #[test]
    fn beams_and_walls_emit_evenly_along_their_length() {
        let (center, direction) = (Point::new(1.5, 0.0), Point::new(0.0, 1.0));
        let segment = Segment::new((0.0, 0.0), (3.0, 0.0));
        for source in [
            Source::Beam { center, direction, width: 3.0 },
            Source::Wall { wall: 0, segment },
            Source::Flood { line: segment, axis: direction, spread: 1.0, lambertian: false },
        ] {
            let place = |[u, v, _]: [f64; 3]| Some(source.emit(u, || v).origin.x);
            assert_follows("places", 0.0..3.0, place, |_| 1.0 / 3.0);
        }
    }
}

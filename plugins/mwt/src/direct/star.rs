//! The best place for one vertex among its neighbours.

use kurbo::{Point, Vec2};

use crate::shape::{MIN_SLOPE, Shape};
use crate::triangulation::{Freedom, Triangulation, next, previous};

/// The far side of one of the vertex's triangles.
struct Side {
    from: Point,
    to: Point,
    /// The least slope that the triangle may have: that of 179°, or its own if it is flatter.
    slope: f64,
}

/// A vertex's surroundings, copied out so that places can be tried without touching the mesh.
#[derive(Default)]
pub(super) struct Star {
    sides: Vec<Side>,
    /// The far ends of the open edges. Edges along a wall add up to the same wherever it is.
    ends: Vec<Point>,
}

/// A symmetric 2 × 2 matrix: how far the vertex gives to a force.
struct Mobility([f64; 3]);

impl Mobility {
    fn times(&self, force: Vec2) -> Vec2 {
        let [xx, xy, yy] = self.0;
        Vec2::new(xx * force.x + xy * force.y, xy * force.x + yy * force.y)
    }
}

impl Star {
    pub fn clear(&mut self) {
        self.sides.clear();
        self.ends.clear();
    }

    /// Adds the triangle between a side and the vertex, which is at `center`. The edge to `from`
    /// counts if it is `open`.
    #[inline]
    pub fn push(&mut self, center: Point, from: Point, to: Point, open: bool) {
        let shape = Shape::of(from, to, center);
        let flat = shape.is_obtuse() && shape.area > 0.0;
        let slope = if flat { shape.area / shape.spread() } else { MIN_SLOPE };
        self.sides.push(Side { from, to, slope });
        if open {
            self.ends.push(from);
        }
    }

    /// Copies the surroundings of a movable vertex.
    pub fn load(&mut self, mesh: &Triangulation, vertex: u32) {
        self.clear();
        let center = mesh.vertex(vertex).at;
        for spoke in mesh.star(vertex) {
            let (from, to) = (mesh.tail(next(spoke)), mesh.tail(previous(spoke)));
            self.push(center, from, to, mesh.edge(spoke).is_open());
        }
    }

    /// Allows no angle over 179°, not even one that is there now.
    pub fn tighten(&mut self) {
        self.sides.iter_mut().for_each(|side| side.slope = MIN_SLOPE);
    }

    pub fn degree(&self) -> usize {
        self.sides.len()
    }

    /// The length of the open edges with the vertex at `point`.
    pub fn weight(&self, point: Point) -> f64 {
        self.ends.iter().map(|end| end.distance(point)).sum()
    }

    /// The weight at `point`, the edges' pull there, and the inverse of the weight's curvature.
    fn survey(
        &self,
        mesh: &Triangulation,
        freedom: Freedom,
        point: Point,
    ) -> (f64, Vec2, Mobility) {
        let (mut weight, mut pull) = (0.0, Vec2::ZERO);
        let (mut xx, mut xy, mut yy) = (0.0, 0.0, 0.0);
        for &end in &self.ends {
            let length = end.distance(point);
            let stiffness = 1.0 / length;
            let along = (end - point) * stiffness;
            weight += length;
            pull += along;
            xx += along.y * along.y * stiffness;
            xy -= along.x * along.y * stiffness;
            yy += along.x * along.x * stiffness;
        }
        // Damping keeps the step finite where the edges are all but parallel.
        let damping = 0.03 * (xx + yy);
        let (xx, yy) = (xx + damping, yy + damping);
        let (matrix, divisor) = if let Freedom::Along(line) = freedom {
            let Vec2 { x, y } = mesh.line(line).run;
            ([x * x, x * y, y * y], xx * x * x + 2.0 * xy * x * y + yy * y * y)
        } else {
            ([yy, -xy, xx], xx * yy - xy * xy)
        };
        let scale = 1.0 / divisor;
        (weight, pull, Mobility([matrix[0] * scale, matrix[1] * scale, matrix[2] * scale]))
    }

    /// Pushes `point` off each side that it is too near to, in the way that costs least weight.
    fn admit(
        &self,
        mesh: &Triangulation,
        freedom: Freedom,
        mobility: &Mobility,
        mut point: Point,
    ) -> Option<Point> {
        for _ in 0..4 {
            point = mesh.confine(freedom, point);
            let (mut pushed, mut stands) = (false, true);
            for &Side { from, to, slope } in &self.sides {
                let shape = Shape::of(from, to, point);
                let spread = shape.spread();
                if shape.area >= slope * spread && shape.area > 0.0 {
                    stands &= shape.stands(mesh.frame.gauge.min_height);
                    continue;
                }
                let run = to - from;
                let lean = match shape.dots {
                    [dot, _, _] if dot == -spread => run,
                    [_, dot, _] if dot == -spread => -run,
                    _ => (point - from) + (point - to),
                };
                let normal = run.turn_90() + slope * lean;
                let way = mobility.times(normal);
                point += way * ((1.002 * slope * spread.abs() - shape.area) / way.dot(normal));
                pushed = true;
            }
            if !pushed {
                return stands.then_some(point);
            }
        }
        None
    }

    /// One Newton step from `point`, if it saves more than `tolerance`: the place and the saving.
    pub fn step(
        &self,
        mesh: &Triangulation,
        freedom: Freedom,
        point: Point,
        tolerance: f64,
    ) -> Option<(Point, f64)> {
        let (weight, pull, mobility) = self.survey(mesh, freedom, point);
        let mut step = mobility.times(pull);
        for _ in 0..3 {
            if step.dot(pull) <= 2.0 * tolerance {
                break;
            }
            if let Some(place) = self.admit(mesh, freedom, &mobility, point + step) {
                if (place - point).dot(pull) <= tolerance {
                    break;
                }
                let saving = weight - self.weight(place);
                if saving > 0.0 {
                    return Some((place, saving));
                }
            }
            step *= 0.35;
        }
        None
    }

    /// An allowed place near `wish`, if one is found.
    pub fn rescue(&self, mesh: &Triangulation, freedom: Freedom, wish: Point) -> Option<Point> {
        let (_, _, mobility) = self.survey(mesh, freedom, wish);
        self.admit(mesh, freedom, &mobility, wish)
    }
}

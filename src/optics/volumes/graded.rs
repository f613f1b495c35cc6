//! Glass whose index is a formula of the place.

use std::sync::Arc;

use kurbo::Affine;
use serde::de::Error;
use serde::{Deserialize, Deserializer};

use crate::geometry::{Bounds, Point};
use crate::optics::formula::{Dual, Formula};
use crate::optics::photon::Photon;

const VARIABLES: [&str; 4] = ["x", "y", "r", "wavelength"];
/// In radians: the most that a ray turns in one step.
const TURN: f64 = 0.02;
/// A step is at most this share of the length over which the bending changes.
const CHANGE: f64 = 0.08;
/// The places on each side of the grid on which a formula is examined.
const GRID: u32 = 32;

pub(crate) fn some_formula<'de, D: Deserializer<'de>>(
    input: D,
) -> Result<Option<Arc<Formula>>, D::Error> {
    let formula =
        Formula::parse(&String::deserialize(input)?, &VARIABLES).map_err(D::Error::custom)?;
    Ok(Some(Arc::new(formula)))
}

/// A product of formulas, each with the way from the scene's coordinates to its own.
#[derive(Clone, Debug)]
pub(crate) struct Graded {
    factors: Vec<(Arc<Formula>, Affine)>,
    longest_step: f64,
}

impl Graded {
    /// For a shape within `bounds`. Fails if the formula gives no index somewhere that `is_inside`.
    pub fn new(
        (formula, step): (Arc<Formula>, Option<f64>),
        placement: Affine,
        bounds: Bounds,
        is_inside: impl Fn(Point) -> bool,
    ) -> Result<Self, String> {
        let size = bounds.longer_side();
        let mut graded = Self { factors: vec![(formula, placement.inverse())], longest_step: size };
        let (mut changes, hair) = (Vec::new(), 1e-6 * size);
        for square in 0..GRID * GRID {
            // Off the middle, where a formula is often infinite.
            let [x, y] = [square % GRID, square / GRID]
                .map(|step| (f64::from(step) + 0.47) / f64::from(GRID));
            let at = bounds.min + Point::new(x * bounds.size().x, y * bounds.size().y);
            let (index, bending) = graded.at(at, &Photon::FORWARD);
            if !is_inside(at) {
                continue;
            }
            if !(index > 0.0 && index.is_finite()) {
                return Err(format!(
                    "`graded` gives an index of {index:.3} at ({:.4}, {:.4}); it must be above 0 in the whole shape",
                    at.x, at.y
                ));
            }
            let change =
                |step: Point| (graded.at(at + step, &Photon::FORWARD).1 - bending).length() / hair;
            changes.push(change(Point::new(hair, 0.0)).max(change(Point::new(0.0, hair))));
        }
        changes.retain(|change| change.is_finite());
        changes.sort_by(f64::total_cmp);
        let step_for = |percent: usize| {
            changes
                .get(changes.len().saturating_sub(1) * percent / 100)
                .map_or(size, |change| CHANGE / change.sqrt())
        };
        // A thin layer shortens all steps, but a pole must not shorten them without end.
        let fitting = step_for(95).min(step_for(100).max(size / 400.0)).min(size / 48.0);
        graded.longest_step = step.unwrap_or(fitting).max(size / 5000.0);
        Ok(graded)
    }

    pub fn times(&self, other: &Self) -> Self {
        Self {
            factors: [&self.factors[..], &other.factors].concat(),
            longest_step: self.longest_step.min(other.longest_step),
        }
    }

    pub fn disperses(&self) -> bool {
        self.factors.iter().any(|(formula, _)| formula.uses(3))
    }

    /// The index, and the gradient of its logarithm.
    pub fn at(&self, place: Point, photon: &Photon) -> (f64, Point) {
        let (mut index, mut bending) = (1.0, Point::default());
        for (formula, to_own) in &self.factors {
            let [xx, yx, xy, yy, x, y] = to_own.as_coeffs();
            let [x, y] = [(Point::new(xx, xy), x), (Point::new(yx, yy), y)]
                .map(|(slope, shift)| Dual { value: slope.dot(place) + shift, slope });
            let Dual { value, slope } = formula.evaluate(|variable| match variable {
                0 => x,
                1 => y,
                2 => {
                    let value = Point::new(x.value, y.value).length();
                    Dual {
                        value,
                        slope: (x.slope * x.value + y.slope * y.value) / value.max(1e-300),
                    }
                }
                _ => Dual::constant(photon.nanometres()),
            });
            (index, bending) = (index * value, bending + slope / value);
        }
        (index, bending)
    }

    /// How far to go between two turns, where the bending is this.
    pub fn step(&self, bending: Point) -> f64 {
        (TURN / bending.length()).min(self.longest_step).max(self.longest_step / 64.0)
    }
}

/// A ray's direction after `length`, as if all of its bending happened in the middle.
pub(crate) fn turned(direction: Point, bending: Point, length: f64) -> Point {
    let turn = |angle: f64| {
        let turn = Point::from_angle(angle);
        direction * turn.x + direction.left() * turn.y
    };
    let halfway = turn(0.5 * length * direction.cross(bending));
    turn(length * halfway.cross(bending)).normalized()
}

//! Follows a parametric curve with cubics, and finds its jumps, corners and gaps.
//!
//! Each step goes as far as one cubic fits. That is found by bisection, so a step ends right before a
//! jump or a corner, and the next starts right after it.

use kurbo::{BezPath, PathEl};

use crate::drawing::curves::from_kurbo;
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point};
use crate::input::limits;

/// How far the cubics may stray, as a share of the curve's size.
const ERROR: f64 = 1e-7;
/// As shares of a piece's range.
const LONGEST_STEP: f64 = 1.0 / 64.0;
const NUDGE: f64 = 1e-10;
const BISECTIONS: u32 = 40;
/// Where a step is checked. They are uneven, so that no period passes between them.
const PROBES: [f64; 4] = [0.4719, 0.1373, 0.7057, 0.9119];

/// One piece of a curve.
pub(super) struct Track<'a> {
    /// The point and the velocity, a share of the way along.
    pub at: Box<dyn Fn(f64) -> [Point; 2] + 'a>,
    /// Of each call, in operations.
    pub cost: usize,
}

#[derive(Clone, Copy)]
struct Sample {
    share: f64,
    /// Not finite where the curve has no value.
    point: Point,
    heading: Point,
}

enum Step {
    Gap,
    Straight,
    /// With these slopes at its ends, toward the left of its chord.
    Bent([f64; 2]),
}

struct Pen<'a> {
    path: BezPath,
    /// `None` while it is lifted.
    at: Option<Point>,
    tolerance: f64,
    spent: &'a mut usize,
}

/// The tracks in turn, joined by straight lines. `spent` counts the operations.
pub(super) fn follow(tracks: &[Track], is_closed: bool, spent: &mut usize) -> Result<BezPath> {
    let mut pen = Pen { path: BezPath::new(), at: None, tolerance: 0.0, spent };
    let mut bounds = Bounds::EMPTY;
    for (track, step) in tracks.iter().flat_map(|track| (0..=61).map(move |step| (track, step))) {
        let point = pen.sample(track, f64::from(step) / 61.0)?.point;
        bounds = bounds.union(Bounds::around(point.is_finite().then_some(point)));
    }
    if !bounds.size().is_finite() {
        return Err(Error::new("the curve has no value anywhere"));
    }
    pen.tolerance = ERROR * bounds.longer_side() + 64.0 * bounds.resolution();
    tracks.iter().try_for_each(|track| pen.draw(track, is_closed))?;
    pen.finish(is_closed);
    Ok(pen.path)
}

impl Pen<'_> {
    fn draw(&mut self, track: &Track, is_closed: bool) -> Result<()> {
        let mut from = self.sample(track, 0.0)?;
        while from.share < 1.0 {
            let mut beyond = self.sample(track, (from.share + LONGEST_STEP).min(1.0))?;
            let (mut to, mut step) = (beyond, self.fit(track, from, beyond)?);
            if step.is_none() {
                to = from;
                for _ in 0..BISECTIONS {
                    let middle = self.sample(track, (to.share + beyond.share) / 2.0)?;
                    match self.fit(track, from, middle)? {
                        None => beyond = middle,
                        fitting => (to, step) = (middle, fitting),
                    }
                }
            }
            match step {
                Some(Step::Gap) if to.share - from.share < NUDGE => {}
                Some(Step::Gap) if is_closed => {
                    return Err(Error::new(
                        "the curve has no value along part of it, so it cannot close",
                    ));
                }
                Some(Step::Gap) => self.at = None,
                Some(step) => self.add(from.point, to.point, step),
                None => {}
            }
            from = beyond;
        }
        if from.point.is_finite() {
            self.reach(from.point);
        }
        Ok(())
    }

    fn sample(&mut self, track: &Track, share: f64) -> Result<Sample> {
        *self.spent += 16 + track.cost;
        if *self.spent > limits::CURVE_STEPS {
            return Err(Error::limit("following the curves takes more work than the limit"));
        }
        let [point, velocity] = (track.at)(share);
        let mut heading = velocity.normalized();
        if !heading.is_finite() {
            // It stands still here, or runs infinitely fast.
            heading = (track.at)(share + NUDGE.copysign(0.5 - share))[1].normalized();
        }
        Ok(Sample { share, point, heading })
    }

    fn fit(&mut self, track: &Track, from: Sample, to: Sample) -> Result<Option<Step>> {
        let chord = to.point - from.point;
        let (length, along) = (chord.length(), chord.normalized());
        let slope = |heading: Point| along.cross(heading) / along.dot(heading);
        let [start, end] = [from.heading, to.heading]
            .map(slope)
            .map(|slope| if slope.is_nan() { 0.0 } else { slope });
        let is_gap = !from.point.is_finite();
        if is_gap == to.point.is_finite() || start.abs().max(end.abs()) > 0.3 {
            return Ok(None);
        }
        for probe in PROBES {
            let point = self.sample(track, from.share + probe * (to.share - from.share))?.point;
            let offset = point - from.point;
            let share =
                if length > 0.0 { (offset.dot(along) / length).clamp(0.0, 1.0) } else { 0.0 };
            let height = share * (1.0 - share) * (start * (1.0 - share) - end * share);
            let miss = (offset - chord * share - chord.left() * height).length();
            let fits = if is_gap { !point.is_finite() } else { miss <= self.tolerance };
            if !fits {
                return Ok(None);
            }
        }
        Ok(Some(match [start, end] {
            _ if is_gap => Step::Gap,
            _ if start.abs().max(end.abs()) < 1e-9 => Step::Straight,
            slopes => Step::Bent(slopes),
        }))
    }

    fn add(&mut self, from: Point, to: Point, step: Step) {
        self.reach(from);
        let chord = to - from;
        match step {
            Step::Bent([start, end]) if chord.length() > self.tolerance => {
                let arm = |slope: f64| (chord + chord.left() * slope) / 3.0;
                self.path.curve_to(xy(from + arm(start)), xy(to - arm(end)), xy(to));
                self.at = Some(to);
            }
            _ => self.reach(to),
        }
    }

    /// By a straight line, which lengthens the last one if it can.
    fn reach(&mut self, to: Point) {
        match self.at {
            None => self.path.move_to(xy(to)),
            Some(at) if (to - at).length() <= self.tolerance => return,
            Some(at) => {
                if let [.., before, PathEl::LineTo(_)] = self.path.elements()
                    && let Some(last) = before.end_point().map(|start| at - from_kurbo(start))
                    && last.cross(to - at).abs() < 1e-10 * last.dot(to - at)
                {
                    self.path.pop();
                }
                self.path.line_to(xy(to));
            }
        }
        self.at = Some(to);
    }

    fn finish(&mut self, is_closed: bool) {
        if let [PathEl::MoveTo(start), _, .., PathEl::LineTo(end) | PathEl::CurveTo(_, _, end)] =
            self.path.elements_mut()
            && start.distance(*end) <= 4.0 * self.tolerance
        {
            *end = *start;
        }
        if is_closed && self.at.is_some() {
            self.path.close_path();
        }
    }
}

fn xy(point: Point) -> (f64, f64) {
    (point.x, point.y)
}

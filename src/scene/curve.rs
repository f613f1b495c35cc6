//! A curve of one or more pieces, each with formulas for `x` and `y` over a range of `t`.
//!
//! ```ron
//! Curve(pieces: [(x: "3 * cos(t)", y: "2 * sin(t)", t: (0, 3.1416))], closed: true)
//! ```

use serde::Deserialize;

use super::track::Track;
use crate::geometry::Point;
use crate::optics::Formula;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CurvePiece {
    /// Without it, x is t.
    x: Option<OfT>,
    y: OfT,
    t: (f64, f64),
}

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
struct OfT(Formula);

impl TryFrom<String> for OfT {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Formula::parse(&text, &["t"]).map(Self)
    }
}

impl CurvePiece {
    pub(super) fn track(&self) -> Track<'_> {
        let (from, to) = self.t;
        let at = move |share: f64| {
            let t = from * (1.0 - share) + to * share;
            let [(x, across), (y, down)] = [self.x.as_ref(), Some(&self.y)].map(|formula| {
                formula.map_or((t, Point::new(1.0, 0.0)), |formula| formula.0.with_slopes(&[t]))
            });
            [Point::new(x, y), Point::new(across.x, down.x) * (to - from)]
        };
        let cost = self.y.0.size() + self.x.as_ref().map_or(0, |x| x.0.size());
        Track { at: Box::new(at), cost }
    }
}

//! A straight line that reflects as a perfect curved mirror: concave on both sides, or convex if the
//! focal length is negative.
//!
//! ```ron
//! "objective": IdealMirror(focal_length: 100)
//! ```

use serde::Deserialize;

use super::{Paint, Substance};
use crate::optics::surfaces::focus::{self, Focus};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct IdealMirror {
    #[serde(deserialize_with = "focus::focal_length")]
    pub focal_length: f64,
}

impl Substance for IdealMirror {
    type Surface = Focus;

    fn surface(&self, _: Paint) -> Focus {
        Focus { focal_length: self.focal_length, reflects: true }
    }
}

//! A straight line that focuses perfectly, about its middle. A negative focal length spreads the light.
//!
//! ```ron
//! "objective": IdealLens(focal_length: 100)
//! ```

use serde::Deserialize;

use super::{Paint, Substance};
use crate::optics::surfaces::focus::{self, Focus};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct IdealLens {
    #[serde(deserialize_with = "focus::focal_length")]
    pub focal_length: f64,
}

impl Substance for IdealLens {
    type Surface = Focus;

    fn surface(&self, _: Paint) -> Focus {
        Focus { focal_length: self.focal_length, reflects: false }
    }
}

//! The optimizer's options, for the plugin and its host alike.

use std::ffi::CStr;

use flatlight_plugin::Failure;
use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::{Deserialize, Serialize};

/// What `flatlight plugins` lists.
pub(crate) const SUMMARY: &CStr = c"\
level: Direct   or Cdt, Refined, Polish, Flip, Contract, Full
effort: 1       a factor on the counted work
time: SECONDS   spend this long instead
steiner: true   whether vertices may be added, moved and removed
rounds: 1       how often Full subdivides";

/// Far more than ever helps: a third round seldom does.
const MAX_ROUNDS: u32 = 100;

/// How the mesh is optimized. From `Refined` to `Full` these are the paper's levels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[non_exhaustive]
pub enum Level {
    /// The constrained Delaunay triangulation.
    Cdt,
    /// The lightest quality mesh over minimum angle and maximum area.
    Refined,
    /// `Refined`, with annealed vertex positions.
    Polish,
    /// `Polish`, with edge flips.
    Flip,
    /// `Flip`, then the paper's fuzzy contraction.
    Contract,
    /// `Contract`, again after subdivision.
    Full,
    /// Annealing that adds and removes vertices outright: the lightest and the quickest.
    #[default]
    Direct,
}

impl Level {
    #[doc(hidden)]
    pub const ALL: [Self; 7] = [
        Self::Cdt,
        Self::Refined,
        Self::Polish,
        Self::Flip,
        Self::Contract,
        Self::Full,
        Self::Direct,
    ];

    /// Its name in flags and reports.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// A line of help.
    #[doc(hidden)]
    pub fn summary(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Cdt => ("cdt", "The constrained Delaunay triangulation"),
            Self::Refined => {
                ("refined", "The lightest quality mesh over minimum angle and maximum area")
            }
            Self::Polish => ("polish", "`refined`, with annealed vertex positions"),
            Self::Flip => ("flip", "`polish`, with edge flips"),
            Self::Contract => ("contract", "`flip`, then the paper's fuzzy contraction"),
            Self::Full => ("full", "`contract`, again after subdivision"),
            Self::Direct => (
                "direct",
                "Annealing that adds and removes vertices outright: the lightest and the quickest",
            ),
        }
    }
}

/// The options, each of which may be left out. Their text is part of a cached mesh's key, so
/// another order of fields would orphan those meshes.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub level: Option<Level>,
    /// A factor on the counted work.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub effort: Option<f64>,
    /// Whether vertices may be added, moved and removed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steiner: Option<bool>,
    /// How often `Full` subdivides.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounds: Option<u32>,
    /// Seconds to spend, in place of counted work.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<f64>,
}

impl Options {
    pub fn level(&self) -> Level {
        self.level.unwrap_or_default()
    }

    /// How often the meshes of this level have changed. It is part of their key in the cache.
    pub fn revision(&self) -> u32 {
        match self.level() {
            Level::Cdt | Level::Refined | Level::Direct => 0,
            Level::Polish | Level::Flip | Level::Contract | Level::Full => 1,
        }
    }

    pub(crate) fn effort(&self) -> f64 {
        self.effort.unwrap_or(1.0)
    }

    pub(crate) fn steiner(&self) -> bool {
        self.steiner.unwrap_or(true)
    }

    pub(crate) fn rounds(&self) -> u32 {
        self.rounds.unwrap_or(1)
    }

    /// These options, and `other`'s where these are left out.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self {
            level: self.level.or(other.level),
            effort: self.effort.or(other.effort),
            steiner: self.steiner.or(other.steiner),
            rounds: self.rounds.or(other.rounds),
            time: self.time.or(other.time),
        }
    }

    /// The text that crosses the plugin boundary.
    pub fn to_ron(&self) -> String {
        let one_line = PrettyConfig::new().compact_structs(true);
        dialect().to_string_pretty(self, one_line).expect("numbers and names always serialize")
    }

    /// Reads the text, without checking the values' ranges.
    pub fn from_ron(text: &str) -> Result<Self, Failure> {
        dialect().from_str(text).map_err(|error| {
            let place = error.span.start;
            Failure::BadOptions(format!("{}:{}: {}", place.line, place.col, error.code))
        })
    }

    pub(crate) fn parse(text: &str) -> Result<Self, Failure> {
        let options = Self::from_ron(text)?;
        for (name, value) in [("time", options.time.unwrap_or(0.0)), ("effort", options.effort())] {
            if !(value.is_finite() && value >= 0.0) {
                let reason = format!("`{name}` must be a finite number, 0 or more, not {value}");
                return Err(Failure::BadOptions(reason));
            }
        }
        if options.rounds() > MAX_ROUNDS {
            return Err(Failure::BadOptions(format!(
                "`rounds` must be {MAX_ROUNDS} or fewer, not {}",
                options.rounds()
            )));
        }
        Ok(options)
    }
}

fn dialect() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

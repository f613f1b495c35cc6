//! The plugin's options.

use std::ffi::CStr;

use flatlight_plugin::Failure;
use ron::extensions::Extensions;
use serde::Deserialize;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub(crate) enum Level {
    Cdt,
    Refined,
    Polish,
    Flip,
    Contract,
    Full,
    Direct,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Options {
    pub level: Level,
    /// Seconds to spend, in place of counted work.
    pub time: Option<f64>,
    /// A factor on the counted work.
    pub effort: f64,
    /// Whether vertices may be added, moved and removed.
    pub steiner: bool,
    /// How often `Full` subdivides.
    pub rounds: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self { level: Level::Direct, time: None, effort: 1.0, steiner: true, rounds: 1 }
    }
}

impl Options {
    pub fn parse(text: &str) -> Result<Self, Failure> {
        let options: Self = ron::Options::default()
            .with_default_extension(Extensions::IMPLICIT_SOME)
            .from_str(text)
            .map_err(|error| {
                let place = error.span.start;
                Failure::BadOptions(format!("{}:{}: {}", place.line, place.col, error.code))
            })?;
        for (name, value) in [("time", options.time.unwrap_or(0.0)), ("effort", options.effort)] {
            if !(value.is_finite() && value >= 0.0) {
                let reason = format!("`{name}` must be a finite number, 0 or more, not {value}");
                return Err(Failure::BadOptions(reason));
            }
        }
        if options.rounds > MAX_ROUNDS {
            return Err(Failure::BadOptions(format!(
                "`rounds` must be {MAX_ROUNDS} or fewer, not {}",
                options.rounds
            )));
        }
        Ok(options)
    }
}

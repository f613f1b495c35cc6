//! `PATH=FROM..TO`: two values that differ only in their numbers, and those between them.

use super::Change;
use crate::scene::tokens::scan;

impl Change {
    pub fn is_sweep(&self) -> bool {
        self.between(0.0).is_some()
    }

    /// The change a `share` of the way through its sweep; itself if it is none.
    pub fn at(&self, share: f64) -> Self {
        self.between(share).map_or_else(|| self.clone(), |value| Self { value, ..self.clone() })
    }

    fn between(&self, share: f64) -> Option<String> {
        // `0...5` could be read in two ways.
        let (from, to) = self.value.split_once("..").filter(|_| !self.value.contains("..."))?;
        let [from, to] = [from, to].map(|end| scan(end).map(|span| &end[span]).collect::<Vec<_>>());
        let number = |token: &str| token.parse().ok().filter(|value: &f64| value.is_finite());
        if from.len() != to.len() || from.iter().all(|token| number(token).is_none()) {
            return None;
        }
        let blended = from.into_iter().zip(to).map(|(from, to)| match (number(from), number(to)) {
            (Some(from), Some(to)) => Some(blend(from, to, share).to_string()),
            _ => (from == to).then(|| from.into()),
        });
        blended.collect()
    }
}

/// Rounded to twelve digits of the span, so that what should be whole, or zero, is.
fn blend(from: f64, to: f64, share: f64) -> f64 {
    if from == to {
        return from;
    }
    let value = from * (1.0 - share) + to * share;
    let decimals = (12.0 - (to - from).abs().log10().ceil()).max(0.0) as usize;
    format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0
}

//! `PATH=VALUE`: a change to one value of a scene, as a user types it.

mod path;
mod sweep;

use std::fmt;
use std::str::FromStr;

use self::path::Path;
use super::tokens::Tokens;
use super::{Scene, Text, parse, quoted};
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
pub(crate) struct Change {
    path: Path,
    pub value: String,
}

impl FromStr for Change {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let (path, value) = text
            .split_once('=')
            .filter(|(_, value)| !value.trim().is_empty())
            .ok_or("expected PATH=VALUE, such as lights[0].direction=30")?;
        Ok(Self { path: path.parse()?, value: value.trim().into() })
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}={}", self.path.typed, self.value)
    }
}

impl Change {
    /// Whether it changes this field of the scene, or something inside it.
    pub fn is_under(&self, field: &str) -> bool {
        self.path.steps[0] == field
    }

    fn apply(&self, text: &mut Text) -> std::result::Result<(), String> {
        let place = self.path.prepare(text)?;
        let with = |value: &str| {
            let mut text = text.clone();
            text.set(&place, value).map(|()| text).ok_or("there is no such value to set")
        };
        // A shell takes quotes away, and brackets need them.
        let is_text = parse::wants_quotes(&with("0")?.0);
        let is_quoted = is_one_value(&self.value) && self.value.ends_with('"');
        let pair = format!("({})", self.value);
        *text = if is_text && !is_quoted && self.value != "None" {
            with(&quoted(&self.value))?
        } else if self.value.contains("..") && !self.value.contains('"') {
            return Err("the two ends of a sweep must differ only in their numbers".into());
        } else if is_one_value(&self.value) {
            with(&self.value)?
        } else if self.value.contains(',') && is_one_value(&pair) {
            with(&pair)?
        } else {
            return Err("expected one value, such as 30, (1, 2) or Glass(ior: 1.5)".into());
        };
        Ok(())
    }
}

/// Whether the text would neither spill out of its place, nor hide what follows in a comment.
fn is_one_value(text: &str) -> bool {
    let tokens = Tokens::new(text);
    let count = tokens.spans.len();
    count > 0 && tokens.end_of_value(0) == count && tokens.spans[count - 1].end == text.len()
}

impl Scene {
    /// This scene, which must have a text, with each change made in turn.
    pub(crate) fn with(&self, changes: &[Change]) -> Result<Self> {
        let attempt = |changes: &mut dyn Iterator<Item = &Change>| {
            let mut text = Text(self.text().unwrap_or_default().into());
            for change in changes {
                change.apply(&mut text).map_err(Error::new)?;
            }
            self.revised(&text)
        };
        attempt(&mut changes.iter()).map_err(|error| {
            // Changes may be right only together. The one at fault is the last without which it goes otherwise.
            let cause = self.cause_of(&error);
            let matters = |change: &&Change| {
                let mut others = changes.iter().filter(|other| !std::ptr::eq(*other, *change));
                !attempt(&mut others).is_err_and(|other| self.cause_of(&other) == cause)
            };
            let culprit = changes.iter().rfind(matters).or(changes.first());
            let culprit = culprit.map(Change::to_string).unwrap_or_default();
            let hint = self
                .proposal
                .as_ref()
                .map_or("", |_| "\n`flatlight init` writes out the scene that is changed");
            Error::in_file(&self.path, format_args!("--set {culprit}: {cause}{hint}"))
                .with_kind(error.kind())
        })
    }

    /// Without its place in this scene's changed text, which is in no file.
    fn cause_of(&self, error: &Error) -> String {
        let message = error.to_string();
        let Some(rest) = message.strip_prefix(&format!("{}:", self.path.display())) else {
            return message;
        };
        let cause = rest.split_once(' ').map_or(rest, |(_, cause)| cause);
        cause.lines().next().unwrap_or_default().into()
    }
}

#[cfg(test)]
mod tests;

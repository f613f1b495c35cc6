//! Custom properties, and the functions that stand for other values.

use std::borrow::Cow;

use cssparser::{CowRcStr, Delimiter, Parser, Token};

use super::selector::Steps;
use super::{Parsed, invalid, rest};

/// For one value. These end definitions that go round in a circle, or double at each step.
const MOST_LOOKUPS: usize = 64;
const MOST_BYTES: usize = 1 << 20;

/// The custom properties of each open element, outermost first; within one, the strongest is last.
pub(super) type Scopes<'a> = [Vec<(CowRcStr<'a>, &'a str)>];

/// `value` without comments, and with `var()` and `light-dark()` replaced; `None` if a variable has
/// no value.
pub(super) fn expand<'a>(value: &'a str, scopes: &Scopes, steps: &Steps) -> Option<Cow<'a, str>> {
    if !(uses_variables(value) || value.contains("/*") || value.contains("light-dark(")) {
        return Some(value.trim().into());
    }
    let mut expansion = Expansion { text: String::new(), lookups: 0, steps };
    expansion.copy(&mut Parser::new(value), scopes).ok()?;
    Some(expansion.text.trim().to_owned().into())
}

pub(super) fn uses_variables(value: &str) -> bool {
    value.contains("var(")
}

struct Expansion<'s> {
    text: String,
    lookups: usize,
    steps: &'s Steps,
}

impl Expansion<'_> {
    fn copy(&mut self, input: &mut Parser, scopes: &Scopes) -> Parsed<()> {
        loop {
            let start = input.position();
            let Ok(token) = input.next_including_whitespace_and_comments().cloned() else {
                return Ok(());
            };
            let written = input.slice_from(start);
            if !self.steps.take(1 + written.len() / 8) || self.text.len() > MOST_BYTES {
                return invalid();
            }
            match token {
                Token::Comment(_) => self.text.push(' '),
                Token::Function(name) if name == "var" => {
                    input.parse_nested_block(|input| self.variable(input, scopes))?;
                }
                // draw.io writes every paint like this.
                Token::Function(name) if name == "light-dark" => {
                    input.parse_nested_block(|input| {
                        input.parse_until_after(Delimiter::Comma, |light| {
                            self.copy(light, scopes)
                        })?;
                        rest(input);
                        Ok(())
                    })?;
                }
                Token::Function(_) | Token::ParenthesisBlock => {
                    self.text += written;
                    input.parse_nested_block(|input| self.copy(input, scopes))?;
                    self.text.push(')');
                }
                _ => self.text += written,
            }
        }
    }

    fn variable(&mut self, input: &mut Parser, scopes: &Scopes) -> Parsed<()> {
        let name = input.expect_ident_cloned()?;
        let before = self.text.len();
        if self.look_up(&name, scopes).is_some() {
            rest(input);
            return Ok(());
        }
        self.text.truncate(before);
        input.expect_comma()?;
        self.copy(input, scopes)
    }

    /// A variable's own variables are those of the element that sets it.
    fn look_up(&mut self, name: &str, scopes: &Scopes) -> Option<()> {
        self.lookups += 1;
        let (depth, value) = scopes.iter().enumerate().rev().find_map(|(depth, scope)| {
            self.steps.take(1 + scope.len());
            let value = scope.iter().rfind(|variable| *variable.0 == *name)?.1;
            (!matches!(value, "inherit" | "unset")).then_some((depth, value))
        })?;
        if self.lookups > MOST_LOOKUPS || value == "initial" {
            return None;
        }
        self.copy(&mut Parser::new(value), &scopes[..=depth]).ok()
    }
}

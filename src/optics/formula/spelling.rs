//! Respells a formula so that `exmex` reads it as people do, and names any slip in their own terms.
//!
//! To `exmex`, `-x^2` is `(-x)^2`, powers group from the left, `min_y` begins with `min`, and nested
//! commas get mixed up. So signs and exponents get brackets, variables get numbers, and `f(a, b)`
//! becomes `((a) f (b))`.

use super::dual::{FUNCTIONS, NEGATION, OF_TWO, SIGNS};
use crate::input::suggest::suggestion;

const DEEPEST: usize = 200;
const CONSTANTS: [(&str, f64); 2] = [("pi", std::f64::consts::PI), ("e", std::f64::consts::E)];

/// A bracket that is open.
#[derive(PartialEq)]
enum Open {
    Written,
    /// The first argument of this function of two; then its second.
    First(&'static str),
    Second,
    /// Around a sign's or a power's operand. It ends at the next operator that is no power.
    Tight,
}

/// The text, and the number of its words.
pub(super) fn for_exmex(text: &str, variables: &[&str]) -> Result<(String, usize), String> {
    let (mut rest, mut spelled, mut open) = (text.trim(), String::new(), Vec::new());
    let (mut wants_value, mut words) = (true, 0);
    loop {
        let word = first_word(rest);
        rest = rest[word.len()..].trim_start();
        while !wants_value && word != "^" && open.pop_if(|last| *last == Open::Tight).is_some() {
            spelled += ") ";
        }
        let (new, opens) = match (wants_value, word) {
            (true, "") => return Err("the formula ends where a value should follow".into()),
            (false, "") if open.is_empty() => return Ok((spelled, words)),
            (false, "") => return Err("the formula lacks a `)`".into()),
            (true, "+") => (String::new(), None),
            (true, "-") => (format!("{NEGATION}("), Some(Open::Tight)),
            (true, "(") => ("(".into(), Some(Open::Written)),
            (true, _) => {
                let (new, opens) = value(word, variables)?;
                if opens.is_some() {
                    rest = rest
                        .strip_prefix('(')
                        .ok_or(format!("`{word}` needs a `(` after it"))?
                        .trim_start();
                }
                wants_value = opens.is_some();
                (new, opens)
            }
            (false, ")") => match open.pop() {
                Some(Open::First(name)) => return Err(format!("`{name}` takes two values")),
                Some(Open::Second) => ("))".into(), None),
                Some(_) => (")".into(), None),
                None => return Err("the formula has a `)` too many".into()),
            },
            (false, _) => {
                wants_value = true;
                match (word, open.pop_if(|last| word == "," && matches!(last, Open::First(_)))) {
                    (_, Some(Open::First(name))) => (format!(") {name} ("), Some(Open::Second)),
                    ("^", _) => ("^ (".into(), Some(Open::Tight)),
                    _ if SIGNS.iter().any(|sign| sign.0 == word) => (word.into(), None),
                    _ => {
                        return Err(format!(
                            "expected an operator such as `*` in the formula, found `{word}`"
                        ));
                    }
                }
            }
        };
        open.extend(opens);
        if open.len() > DEEPEST {
            return Err(format!("the formula is nested more than {DEEPEST} deep"));
        }
        (spelled, words) = (spelled + &new + " ", words + 1);
    }
}

/// A number, a variable or a function, with the bracket that it opens.
fn value(word: &str, variables: &[&str]) -> Result<(String, Option<Open>), String> {
    let constant = CONSTANTS.iter().find(|constant| constant.0 == word).map(|constant| constant.1);
    if let Some(place) = variables.iter().position(|variable| *variable == word) {
        Ok((format!("{{{place}}}"), None))
    } else if let Some(number) =
        word.parse().ok().or(constant).filter(|number: &f64| number.is_finite())
    {
        Ok((format!("{number:e}"), None))
    } else if FUNCTIONS.iter().any(|function| function.0 == word) {
        Ok((format!("{word}("), Some(Open::Written)))
    } else if let Some((name, _)) = OF_TWO.iter().find(|function| function.0 == word) {
        Ok(("((".into(), Some(Open::First(name))))
    } else if word.starts_with(char::is_alphabetic) {
        let functions =
            FUNCTIONS.iter().map(|function| function.0).chain(OF_TWO.map(|function| function.0));
        let known =
            variables.iter().copied().chain(CONSTANTS.map(|constant| constant.0)).chain(functions);
        Err(format!("the formula has no `{word}`; {}", suggestion(word, known)))
    } else {
        Err(format!("expected a value in the formula, found `{word}`"))
    }
}

fn first_word(text: &str) -> &str {
    let run = |from: usize, is_in: fn(char) -> bool| {
        text[from..].find(|c| !is_in(c)).map_or(text.len(), |length| from + length)
    };
    let Some(first) = text.chars().next() else { return "" };
    if first.is_ascii_digit() || first == '.' {
        let digits = run(0, |c| c.is_ascii_digit() || c == '.');
        let exponent = ["e-", "e+", "E-", "E+", "e", "E"]
            .iter()
            .find(|mark| text[digits..].starts_with(**mark));
        let start = digits + exponent.map_or(0, |mark| mark.len());
        let end = run(start, |c| c.is_ascii_digit());
        return &text[..if end > start { end } else { digits }];
    }
    if first.is_alphabetic() || first == '_' {
        return &text[..run(0, |c| c.is_alphanumeric() || c == '_')];
    }
    SIGNS
        .iter()
        .map(|sign| sign.0)
        .find(|sign| text.starts_with(sign))
        .unwrap_or(&text[..first.len_utf8()])
}

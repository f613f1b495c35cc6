//! Cuts the format's two notations into the same tokens.

use crate::error::{Error, Result};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(f64),
    Name(String),
    Sign(&'static str),
}

const SIGNS: [&str; 17] =
    ["<=", ">=", "==", "!=", "<", ">", "+", "-", "*", "/", "%", "^", "(", ")", ",", "?", ":"];

/// Those that `Formula` has under the same name.
pub(super) const FUNCTIONS: [&str; 32] = [
    "sqrt", "cbrt", "abs", "sign", "floor", "ceil", "round", "trunc", "exp", "ln", "log", "log10",
    "log2", "sin", "cos", "tan", "sec", "csc", "cot", "asin", "acos", "atan", "sinh", "cosh",
    "tanh", "asinh", "acosh", "atanh", "atan2", "min", "max", "pow",
];

/// The notation of modules, which is that of math.js.
pub(super) fn plain(mut text: &str) -> Result<Vec<Token>> {
    let mut tokens = Vec::new();
    loop {
        text = text.trim_start();
        let Some(first) = text.chars().next() else { return Ok(tokens) };
        tokens.push(if first.is_alphabetic() || first == '_' {
            Token::Name(take(&mut text, |letter| letter.is_alphanumeric() || letter == '_').into())
        } else {
            number_or_sign(&mut text, true)?
        });
    }
}

/// What stands between backticks here is in the other notation.
pub(super) fn latex(mut text: &str) -> Result<Vec<Token>> {
    let (mut tokens, mut bars) = (Vec::new(), 0);
    let name = |name: &str| Token::Name(name.into());
    let [open, close] = ["(", ")"].map(Token::Sign);
    loop {
        text = text.trim_start();
        if skip(&mut text, "\\left|") {
            tokens.extend([name("abs"), open.clone()]);
        } else if skip(&mut text, "\\right|") {
            tokens.push(close.clone());
        } else if skip(&mut text, "|") {
            let after_value = !matches!(tokens.last(), Some(&Token::Sign(sign)) if sign != ")");
            if bars > 0 && after_value {
                bars -= 1;
                tokens.push(close.clone());
            } else {
                bars += 1;
                tokens.extend([name("abs"), open.clone()]);
            }
        } else if skip(&mut text, "\\sqrt[") {
            tokens.extend([name("root"), open.clone()]);
        } else if skip(&mut text, "\\operatorname{") || skip(&mut text, "\\mathrm{") {
            tokens.push(name(take(&mut text, |letter| letter != '}').trim()));
            skip(&mut text, "}");
        } else if skip(&mut text, "\\") {
            match take(&mut text, |letter| letter.is_ascii_alphabetic()) {
                "" => _ = [",", ";", ":", "!"].iter().any(|space| skip(&mut text, space)),
                "left" | "right" => {}
                "cdot" | "times" => tokens.push(Token::Sign("*")),
                "div" => tokens.push(Token::Sign("/")),
                command => tokens.push(name(command)),
            }
        } else if skip(&mut text, "`") {
            tokens.push(open.clone());
            tokens.extend(plain(take(&mut text, |letter| letter != '`'))?);
            tokens.push(close.clone());
            skip(&mut text, "`");
        } else if skip(&mut text, "{") || skip(&mut text, "[") {
            tokens.push(open.clone());
        } else if skip(&mut text, "}") || skip(&mut text, "]") {
            tokens.push(close.clone());
        } else if let Some(first) = text.chars().next() {
            if first.is_alphabetic() {
                match take(&mut text, char::is_alphabetic) {
                    word if FUNCTIONS.contains(&word) || word.eq_ignore_ascii_case("pi") => {
                        tokens.push(name(word));
                    }
                    letters => tokens.extend(letters.chars().map(|one| Token::Name(one.into()))),
                }
            } else if let (Some(digit), Some(Token::Sign("^"))) =
                (first.to_digit(10), tokens.last())
            {
                text = &text[1..];
                tokens.push(Token::Number(digit.into()));
            } else {
                tokens.push(number_or_sign(&mut text, false)?);
            }
        } else {
            return Ok(tokens);
        }
    }
}

fn number_or_sign(text: &mut &str, exponents: bool) -> Result<Token> {
    if let Some(sign) = SIGNS.into_iter().find(|sign| skip(text, sign)) {
        return Ok(Token::Sign(sign));
    }
    let whole = *text;
    take(text, |digit| digit.is_ascii_digit() || digit == '.');
    if let Some(rest) = text.strip_prefix(['e', 'E']).filter(|_| exponents) {
        let mut rest = rest.strip_prefix(['+', '-']).unwrap_or(rest);
        if !take(&mut rest, |digit| digit.is_ascii_digit()).is_empty() {
            *text = rest;
        }
    }
    whole[..whole.len() - text.len()].parse().map(Token::Number).map_err(|_| {
        Error::new(format_args!("cannot read `{}`", &whole[..whole.floor_char_boundary(12)]))
    })
}

fn take<'a>(text: &mut &'a str, belongs: impl Fn(char) -> bool) -> &'a str {
    let taken;
    (taken, *text) = text.split_at(text.find(|letter| !belongs(letter)).unwrap_or(text.len()));
    taken
}

fn skip(text: &mut &str, start: &str) -> bool {
    text.strip_prefix(start).map(|rest| *text = rest).is_some()
}

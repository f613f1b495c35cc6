//! The conditions of `@media` and `@supports`, for a screen with a light colour scheme.
//!
//! `None` is an answer that cannot be known here, such as the width of the window.

use cssparser::{Parser, Token};

use super::property::Property;
use super::selector::Selector;
use super::{Parsed, invalid, rest};

type Answer = Option<bool>;
/// Answers `(name: value)`.
type Test = fn(&str, &str) -> Answer;

pub(super) fn media(text: &str) -> Answer {
    if text.trim().is_empty() {
        return Some(true);
    }
    let answers = Parser::new(text).parse_comma_separated(|input| {
        let answer = input.parse_entirely(query).ok().flatten();
        rest(input);
        Parsed::Ok(answer)
    });
    answers.ok()?.into_iter().fold(Some(false), either)
}

pub(super) fn supports(text: &str) -> Answer {
    // A browser reads more than this reader does, so nothing is known to be unsupported.
    let test: Test = |name, value| {
        (name.starts_with("--") || Property::named(name)?.read(value).is_some()).then_some(true)
    };
    Parser::new(text).parse_entirely(|input| condition(input, test)).ok()?
}

fn query(input: &mut Parser) -> Parsed<Answer> {
    if let Ok(answer) = input.try_parse(|input| condition(input, feature)) {
        return Ok(answer);
    }
    let negated = !word(input, "only") && word(input, "not");
    let medium = input.expect_ident()?.to_ascii_lowercase();
    let mut answer = Some(matches!(&medium[..], "all" | "screen"));
    if word(input, "and") {
        answer = both(answer, condition(input, feature)?);
    }
    Ok(answer.map(|answer| answer != negated))
}

fn feature(name: &str, value: &str) -> Answer {
    let ours = match name {
        "prefers-color-scheme" => "light",
        "prefers-reduced-motion" | "prefers-contrast" => "no-preference",
        "forced-colors" => "none",
        _ => return None,
    };
    Some(value.eq_ignore_ascii_case(ours))
}

fn condition(input: &mut Parser, test: Test) -> Parsed<Answer> {
    if word(input, "not") {
        return Ok(term(input, test)?.map(|answer| !answer));
    }
    let mut answer = term(input, test)?;
    for (joint, join) in [("and", both as fn(_, _) -> _), ("or", either)] {
        while word(input, joint) {
            answer = join(answer, term(input, test)?);
        }
    }
    Ok(answer)
}

fn term(input: &mut Parser, test: Test) -> Parsed<Answer> {
    let function = match input.next()? {
        Token::ParenthesisBlock => None,
        Token::Function(name) => Some(name.to_ascii_lowercase()),
        _ => return invalid(),
    };
    input.parse_nested_block(|input| {
        if let Some(function) = function {
            let argument = rest(input);
            return Ok(
                (function == "selector" && Selector::parse(argument).is_some()).then_some(true)
            );
        }
        let name = input.try_parse(|input| {
            let name = input.expect_ident()?.to_ascii_lowercase();
            input.expect_colon().map(|()| name)
        });
        if let Ok(name) = name {
            return Ok(test(&name, rest(input)));
        }
        let answer = input.parse_entirely(|input| condition(input, test));
        rest(input);
        Ok(answer.ok().flatten())
    })
}

fn word(input: &mut Parser, word: &str) -> bool {
    input.try_parse(|input| input.expect_ident_matching(word)).is_ok()
}

fn both(a: Answer, b: Answer) -> Answer {
    if a == Some(false) || b == Some(false) { Some(false) } else { a.and(b) }
}

fn either(a: Answer, b: Answer) -> Answer {
    if a == Some(true) || b == Some(true) { Some(true) } else { a.and(b) }
}

//! Finds the spelling that a faulty scene was meant to have.
//!
//! Likely mends near the error are tried in turn, and the first that the parser gets past is
//! suggested. So nothing here needs to know what type a field has.

use std::ops::Range;

use ron::error::SpannedError;

use super::from_ron;
use crate::error::Error;
use crate::input::text::TextFile;
use crate::scene::tokens::{Tokens, scan};

/// Each try parses the scene again, and longer ones are not typed by hand.
const LONGEST_SCENE: usize = 1 << 20;
const COLOUR: &str = "expected a colour";

struct Mend {
    span: Range<usize>,
    text: String,
    cause: &'static str,
}

pub(super) fn explain(file: &TextFile, error: &SpannedError) -> Option<Error> {
    use ron::Error::{DuplicateStructField, ExceededRecursionLimit, Message, MissingStructField};
    let is_well_spelled = matches!(
        error.code,
        Message(_)
            | MissingStructField { .. }
            | DuplicateStructField { .. }
            | ExceededRecursionLimit
    );
    if is_well_spelled || file.text.len() > LONGEST_SCENE {
        return None;
    }
    let tokens = Tokens::new(&file.text);
    let stop = offset(&file.text, error);
    let at = tokens.spans.partition_point(|span| span.end <= stop).min(tokens.spans.len() - 1);
    let near = (at.saturating_sub(6)..=at).rev();
    let mut all = near.flat_map(|first| mends(&file.text, &tokens, first));
    let Mend { span, text, cause } = all.find(|mend| mend.helps(&file.text, stop))?;
    Some(if text.len() > 80 || text.contains('\n') {
        file.error(span, cause)
    } else {
        file.error(span, format_args!("{cause}; did you mean `{text}`?"))
    })
}

fn offset(text: &str, error: &SpannedError) -> usize {
    let ron::error::Position { line, col } = error.span.end;
    let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
    start + text[start..].chars().take(col - 1).map(char::len_utf8).sum::<usize>()
}

impl Mend {
    /// Whether the parser, which stopped at `stop`, gets past that and the mend.
    fn helps(&self, scene: &str, stop: usize) -> bool {
        let (before, after) = (&scene[..self.span.start], &scene[self.span.end..]);
        let mended = [before, &self.text, after].concat();
        let Err(error) = from_ron(&mended) else { return true };
        let left = mended.len() - offset(&mended, &error);
        if matches!(error.code, ron::Error::MissingStructField { .. }) {
            return left <= after.len();
        }
        let next = scan(after).next().map_or(0, |token| token.end);
        left < after.len() - next && left < scene.len() - stop
    }
}

/// What the text from the token `first` on may stand for, likeliest first.
fn mends(scene: &str, tokens: &Tokens, first: usize) -> Vec<Mend> {
    let span = |last: usize| tokens.spans[first].start..tokens.spans[last].end;
    let mut mends = Vec::new();
    let mut offer = |last, cause, text: String| mends.push(Mend { span: span(last), text, cause });
    let [word, second, third] = [0, 1, 2].map(|step| tokens.text(first + step));
    let is_number = |text: &str| text.parse::<f64>().is_ok_and(f64::is_finite);

    match word {
        "=" => offer(first, "a field's name is followed by `:`, not `=`", ":".into()),
        ";" => offer(first, "items are separated by `,`, not `;`", ",".into()),
        "#" if !second.is_empty() => offer(first + 1, COLOUR, format!("Css(\"#{second}\")")),
        "'" | "“" | "‘" | "„" => {
            let closes = |&token: &usize| matches!(tokens.text(token), "'" | "”" | "’" | "“");
            if let Some(last) = (first + 1..first + 40).find(closes) {
                let text = &scene[tokens.spans[first].end..tokens.spans[last].start];
                offer(last, "expected text in straight double quotes", format!("\"{text}\""));
                offer(last, COLOUR, format!("Css(\"{text}\")"));
            }
        }
        _ => {}
    }
    if let Some(text) = word.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
        let number = text.replace(',', ".");
        if is_number(&number) {
            offer(first, "expected a number, without quotes", number.clone());
            offer(first, COLOUR, format!("Grey({number})"));
        } else if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_') {
            offer(first, "expected a name without quotes", text.into());
        }
        offer(first, COLOUR, format!("Css({word})"));
    } else if let Some(digits) = word.strip_prefix("0x") {
        offer(first, COLOUR, format!("Css(\"#{digits}\")"));
    } else if word.starts_with(char::is_alphabetic) && !matches!(second, "(" | ":") {
        offer(first, "expected `true` or `false`", word.to_lowercase());
        offer(first, "expected brackets after the name", format!("{word}()"));
        offer(first, "expected text in straight double quotes", format!("\"{word}\""));
        offer(first, COLOUR, format!("Css(\"{word}\")"));
    }

    let decimal = format!("{word}.{third}");
    if second == ","
        && is_number(third)
        && is_number(&decimal)
        && span(first + 2).len() == decimal.len()
    {
        offer(first + 2, "a number takes a decimal point, not a comma", decimal.clone());
        offer(first + 2, COLOUR, format!("Grey({decimal})"));
    }
    let digits = word.trim_end_matches(char::is_alphabetic);
    if let Some(number) = digits.parse().ok().filter(|_| is_number(digits)) {
        let is_unit =
            |text: &str| matches!(text, "°" | "%") || text.starts_with(char::is_alphabetic);
        match &word[digits.len()..] {
            "" if is_unit(second) && third != ":" => {
                without_unit(number, second).for_each(|(cause, text)| offer(first + 1, cause, text))
            }
            "" if number > 1000.0 => offer(first, COLOUR, format!("Blackbody({word})")),
            "" => offer(first, COLOUR, format!("Grey({word})")),
            unit => without_unit(number, unit).for_each(|(cause, text)| offer(first, cause, text)),
        }
        if number.fract() == 0.0 && word.ends_with(".0") {
            offer(first, "expected a whole number", number.to_string());
        }
    }

    if matches!(word, "(" | "[" | "{") {
        let last = tokens.end_of_value(first) - 1;
        if last < tokens.spans.len() {
            let inside = scene[tokens.spans[first].end..tokens.spans[last].start].trim();
            offer(last, COLOUR, colour_of(inside));
            offer(last, "expected round brackets", format!("({inside})"));
            offer(last, "expected a list in square brackets", format!("[{inside}]"));
            offer(last, "expected curly brackets", format!("{{{inside}}}"));
            offer(last, "these brackets are not needed", inside.into());
        }
    }
    if first > 0 && tokens.text(first - 1) == ":" {
        // All the values up to the next field.
        let mut end = tokens.end_of_value(first);
        while tokens.text(end) == ","
            && !matches!(tokens.text(end + 1), "" | ")" | "]" | "}")
            && tokens.text(end + 2) != ":"
        {
            end = tokens.end_of_value(end + 1);
        }
        if end <= tokens.spans.len() {
            let values = &scene[span(end - 1)];
            offer(end - 1, "expected round brackets", format!("({values})"));
            offer(end - 1, "expected a list in square brackets", format!("[{values}]"));
            offer(end - 1, COLOUR, colour_of(values));
            offer(end - 1, COLOUR, format!("Css(\"{values}\")"));
        }
    }
    mends
}

fn without_unit(number: f64, unit: &str) -> impl Iterator<Item = (&'static str, String)> {
    let (cause, plain) = match unit {
        "%" => ("expected a plain number", number / 100.0),
        "°" | "deg" | "degree" | "degrees" => ("angles are in degrees, with no unit", number),
        "rad" | "radians" => {
            ("angles are in degrees, with no unit", (number.to_degrees() * 1e3).round() / 1e3)
        }
        _ => ("expected a number with no unit", number),
    };
    let colour = match unit {
        "K" | "k" => "Blackbody",
        "nm" => "Wavelength",
        _ => "Grey",
    };
    [(cause, plain.to_string()), (COLOUR, format!("{colour}({plain})"))].into_iter()
}

/// Whole numbers that reach well above 1 are the bytes of a colour picker.
fn colour_of(channels: &str) -> String {
    let bytes: Option<Vec<u8>> = channels.split(',').map(|part| part.trim().parse().ok()).collect();
    if bytes.is_some_and(|bytes| bytes.iter().any(|&byte| byte > 10)) {
        format!("Css(\"rgb({channels})\")")
    } else {
        format!("Rgb({channels})")
    }
}

//! Reads a scene file's RON, and says where and why it is wrong.

mod slips;

use std::ops::Range;

use ron::error::SpannedError;
use ron::extensions::Extensions;

use super::Description;
use super::tokens::{Tokens, scan};
use crate::error::{Error, ErrorKind, Result};
use crate::input::suggest::suggestion;
use crate::input::text::TextFile;

/// The newest version of the format.
pub(crate) const VERSION: u32 = 1;

/// Also respells Windows paths in `file`, so that later messages show what was parsed.
pub(super) fn parse(file: &mut TextFile) -> Result<Description> {
    respell_paths(file);
    if scan(&file.text).next().is_none() {
        return Err(file.error(0..0, "the file is empty; a scene starts with `Scene(`"));
    }
    check_version(file)?;
    check_numbers(file)?;
    let description = from_ron(&file.text)
        .map_err(|error| slips::explain(file, &error).unwrap_or_else(|| explain(file, &error)))?;
    check_material_names(file)?;
    Ok(description)
}

fn from_ron(text: &str) -> ron::error::SpannedResult<Description> {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME).from_str(text)
}

/// Whether the first thing wrong with a scene is a value that should be in quotes.
pub(super) fn wants_quotes(text: &str) -> bool {
    from_ron(text).is_err_and(|error| error.code == ron::Error::ExpectedString)
}

/// A map would silently keep the last of two with the same name.
fn check_material_names(file: &TextFile) -> Result<()> {
    let mut seen = rustc_hash::FxHashSet::default();
    for span in Tokens::new(&file.text).keys("materials") {
        let name = &file.text[span.clone()];
        if !seen.insert(name) {
            return Err(file.error(span, format_args!("the material {name} is defined twice")));
        }
    }
    Ok(())
}

/// `text` as a RON string.
pub(crate) fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace('\n', "\\u{a}").replace('\r', "\\u{d}"))
}

/// People paste `"plans\new.svg"` as it is, and mean no line feed.
fn respell_paths(file: &mut TextFile) {
    if !file.text.contains('\\') {
        return;
    }
    let mut respelled = String::with_capacity(file.text.len());
    let mut before = ["", ""];
    let mut copied = 0;
    for span in scan(&file.text) {
        let token = &file.text[span.clone()];
        if before == ["path", ":"] && token.starts_with('"') && !token.contains("\\u{") {
            respelled += &file.text[copied..span.start];
            let mut letters = token.chars().peekable();
            while let Some(letter) = letters.next() {
                match (letter, letters.next_if(|next| letter == '\\' && "\\\"'".contains(*next))) {
                    ('\\', None | Some('\\')) => respelled.push('/'),
                    (_, escaped) => respelled.extend([letter].into_iter().chain(escaped)),
                }
            }
            copied = span.end;
        }
        before = [before[1], token];
    }
    file.text = respelled + &file.text[copied..];
}

/// Comes first, since a newer scene would otherwise fail on one of its new fields.
fn check_version(file: &TextFile) -> Result<()> {
    let (span, written) = Tokens::new(&file.text).find("version");
    match file.text[span.clone()].parse::<u32>() {
        Ok(version) if written && !(1..=VERSION).contains(&version) => Err(file.error(
            span,
            format_args!(
                "this scene is version {version}, but this flatlight reads version {VERSION}"
            ),
        )),
        _ => Ok(()),
    }
}

fn check_numbers(file: &TextFile) -> Result<()> {
    for span in scan(&file.text) {
        let token = &file.text[span.clone()];
        let digits =
            token.trim_start_matches(['+', '-']).trim_end_matches("f32").trim_end_matches("f64");
        let overflows = digits.starts_with(|c: char| c.is_ascii_digit() || c == '.')
            && digits.replace('_', "").parse().is_ok_and(f64::is_infinite);
        if overflows || digits == "inf" || digits == "NaN" {
            return Err(file.error(span, format_args!("`{token}` is not a finite number")));
        }
    }
    Ok(())
}

fn explain(file: &TextFile, error: &SpannedError) -> Error {
    use ron::Error as Ron;
    let tokens = Tokens::new(&file.text);
    let end = file.offset_of(error.span.end.line, error.span.end.col);
    let inside = |outer: &Option<String>| {
        outer.as_ref().map_or(String::new(), |name| format!(" in `{name}`"))
    };
    let last_named = |name: &str| -> Range<usize> {
        let mut before = tokens.spans.iter().rev().skip_while(|span| span.start > end);
        before
            .find(|&span| file.text[span.clone()] == *name)
            .cloned()
            .unwrap_or_else(|| tokens.value_before(end))
    };
    match &error.code {
        Ron::NoSuchStructField { expected, found, outer } => {
            let hint = suggestion(found, expected.iter().copied());
            file.error(
                last_named(found),
                format_args!("unknown field `{found}`{}; {hint}", inside(outer)),
            )
        }
        Ron::NoSuchEnumVariant { expected, found, .. } => {
            let hint = suggestion(found, expected.iter().copied());
            file.error(last_named(found), format_args!("unknown name `{found}`; {hint}"))
        }
        Ron::DuplicateStructField { field, outer } => {
            file.error(last_named(field), format_args!("`{field}` is given twice{}", inside(outer)))
        }
        Ron::MissingStructField { field, outer } => {
            let closing = tokens.at(end);
            let end = if &file.text[closing.clone()] == ")" { closing.end } else { end };
            file.error(
                tokens.value_before(end),
                format_args!("the field `{field}` is missing{}", inside(outer)),
            )
        }
        Ron::SuggestRawIdentifier(found) => {
            file.error(last_named(found), format_args!("expected a name, found `{found}`"))
        }
        Ron::ExceededRecursionLimit => file
            .error(tokens.at(end), "brackets are nested deeper than the limit")
            .with_kind(ErrorKind::Limit),
        Ron::Message(cause) => file.error(tokens.value_before(end), cause),
        Ron::ExpectedDifferentStructName { expected, found } => {
            file.error(last_named(found), format_args!("expected `{expected}(`, found `{found}`"))
        }
        code @ (Ron::InvalidValueForType { .. }
        | Ron::ExpectedDifferentLength { .. }
        | Ron::IntegerOutOfBounds
        | Ron::InvalidEscape(_)) => file.error(tokens.value_before(end), lower_first(code)),
        code => {
            let span = tokens.at(end);
            let found = match &file.text[span.clone()] {
                "" => "the end of the file".into(),
                token => format!(
                    "`{}`",
                    token.lines().next().unwrap_or("").chars().take(40).collect::<String>()
                ),
            };
            let token = tokens.spans.partition_point(|other| other.start < span.start);
            let field = token.checked_sub(2).map_or("", |token| tokens.text(token));
            let expected = match code {
                _ if field == "emit" => "fields in brackets, such as `(radiance: 5)`",
                _ if field == "select" => {
                    "a selector, such as `Id(\"lamp\")` or `Layer(\"Walls\")`"
                }
                Ron::ExpectedComma | Ron::ExpectedStructLikeEnd => "`,` or a closing bracket",
                Ron::ExpectedFloat => "a number",
                Ron::ExpectedInteger => "a whole number",
                Ron::ExpectedString => "text in straight double quotes",
                Ron::ExpectedIdentifier => "a name without quotes",
                Ron::ExpectedMapColon => "`:`",
                Ron::ExpectedBoolean => "`true` or `false`",
                _ => return file.error(span, lower_first(code)),
            };
            file.error(span, format_args!("expected {expected}, found {found}"))
        }
    }
}

fn lower_first(code: &ron::Error) -> String {
    let mut text = code.to_string();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    text
}

//! CSS, as a browser applies it. `cssparser` reads the syntax and `selectors` matches.
//!
//! usvg has a cascade of its own, but it knows no custom properties, layers or conditions, and tries
//! every rule on every element. So it is given each element's winning values as plain attributes.

mod cascade;
mod condition;
mod declaration;
mod property;
mod selector;
mod shape;
mod sheet;
mod transform;
mod variables;

pub(super) use cascade::{Cascade, Style};
pub(super) use property::{is_inherited, is_presentation_attribute};
pub(super) use shape::{ClipShape, Reference};
pub(super) use sheet::{Sheet, sources};

/// Why a piece of CSS was not read is never shown, only counted.
type Parsed<T> = Result<T, cssparser::ParseError<()>>;

fn invalid<T>() -> Parsed<T> {
    Err(cssparser::ParseError::unexpected_token())
}

/// What is left of a block or a value.
fn rest<'a>(input: &mut cssparser::Parser<'a>) -> &'a str {
    let start = input.position();
    while input.next().is_ok() {}
    input.slice_from(start).trim()
}

//! Reads the model space of DXF files, as seen from above.
//!
//! `decode` makes text of any DXF, `record` splits that into records, `document` sorts those into
//! layers, blocks and entities, and `expand` places each entity's `outline` through its inserts.
//!
//! The `dxf` crate would skip hatches, and keeps no entity's place in the file for messages.

mod arcs;
mod decode;
mod document;
mod expand;
mod hatch;
mod outline;
mod record;
mod space;
mod spline;
mod style;
#[cfg(test)]
mod tests;
mod text;

pub(super) use decode::decode;
use kurbo::Affine;

use super::Drawing;
use crate::error::Result;
use crate::input::text::TextFile;

pub(super) fn read(file: &TextFile, placement: Affine) -> Result<Drawing> {
    let pairs = record::pairs(file)?;
    expand::expand(file, &document::Document::new(file, &pairs)?, placement)
}

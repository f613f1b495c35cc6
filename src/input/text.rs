//! Reads text files however they were saved, and points at places in them.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, ErrorKind, Result};

/// A decoded file, with `\n` for every line end.
#[derive(Clone, Debug, Default)]
pub(crate) struct TextFile {
    pub path: PathBuf,
    pub text: String,
    /// It is not Unicode and names no encoding, so it was read as Windows-1252.
    pub guessed_encoding: bool,
}

impl TextFile {
    pub fn read(path: &Path, limit: usize) -> Result<Self> {
        Self::decode(path, Self::read_bytes(path, limit)?, limit)
    }

    pub fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>> {
        let unreadable = |cause: io::Error| {
            Error::in_file(path, format_args!("cannot read the file: {cause}"))
                .with_kind(ErrorKind::Read)
        };
        let file = File::open(path).map_err(unreadable)?;
        let length = file.metadata().map_or(0, |found| found.len());
        let bytes = if length > limit as u64 {
            None
        } else {
            read_at_most(file, limit).map_err(unreadable)?
        };
        bytes.ok_or_else(|| {
            Error::in_file(
                path,
                format_args!("the file is larger than {} MiB, the limit", limit >> 20),
            )
            .with_kind(ErrorKind::Limit)
        })
    }

    pub fn decode(path: &Path, mut bytes: Vec<u8>, limit: usize) -> Result<Self> {
        if bytes.starts_with(&[0x1f, 0x8b]) {
            bytes = inflate(&bytes, limit).map_err(|error| error.within(path))?;
        }
        let (mut text, guessed_encoding) = to_unicode(bytes);
        // DOS ends a file with Ctrl-Z, and some tools pad with zeros.
        text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
        text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
        if text.contains('\0') {
            return Err(Error::in_file(path, "this is a binary file, not text"));
        }
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Ok(Self { path: path.into(), text, guessed_encoding })
    }

    /// Points at `part`, a slice of this file's text.
    pub fn error_on(&self, part: &str, cause: impl Display) -> Error {
        self.error(self.span_of(part), cause)
    }

    /// Where `part`, a slice of this file's text, lies in it.
    pub fn span_of(&self, part: &str) -> Range<usize> {
        let start = (part.as_ptr() as usize).wrapping_sub(self.text.as_ptr() as usize);
        start..start.saturating_add(part.len())
    }

    /// `file:line:column: cause`, then the line with carets under `span`.
    pub fn error(&self, span: Range<usize>, cause: impl Display) -> Error {
        const CONTEXT: usize = 60;
        let text = &self.text;
        let start = text.floor_char_boundary(span.start.min(text.trim_end().len()));
        let line_start = text[..start].rfind('\n').map_or(0, |end| end + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
        let end = text.floor_char_boundary(span.end.clamp(start, line_end.min(start + CONTEXT)));
        let from = text.floor_char_boundary(line_start.max(start.saturating_sub(CONTEXT)));
        let to = text.floor_char_boundary(line_end.min(end + CONTEXT));
        let (line, column) = (self.line_at(start), text[line_start..start].chars().count() + 1);
        let snippet = Snippet::source(&text[from..to])
            .line_start(line)
            .annotation(AnnotationKind::Primary.span(start - from..end - from));
        let shown = Renderer::plain()
            .term_width(200)
            .render(&[Group::with_level(Level::ERROR).element(snippet)]);
        Error::at(&self.path, line, column, format_args!("{cause}\n{}", shown.trim_end()))
    }

    pub fn line_at(&self, offset: usize) -> usize {
        self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
    }

    /// The byte offset of a line and a character in it, both counted from 1.
    pub fn offset_of(&self, line: usize, column: usize) -> usize {
        let lines = self.text.split_inclusive('\n').take(line.saturating_sub(1));
        let start: usize = lines.map(str::len).sum();
        let found = self.text[start..].char_indices().nth(column.saturating_sub(1));
        found.map_or(self.text.len(), |(offset, _)| start + offset)
    }

    /// A warning for files whose names could have been misread.
    pub fn encoding_warning(&self) -> Option<String> {
        let cause = "not UTF-8, so read as Windows-1252; save it as UTF-8 if names come out wrong";
        self.guessed_encoding.then(|| format!("{}: {cause}", self.path.display()))
    }
}

fn read_at_most(reader: impl Read, limit: usize) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    let mut reader = reader.take(limit as u64);
    reader.read_to_end(&mut bytes)?;
    Ok((reader.into_inner().read(&mut [0])? == 0).then_some(bytes))
}

fn inflate(packed: &[u8], limit: usize) -> Result<Vec<u8>> {
    let damaged = |cause| Error::new(format_args!("the gzip data is damaged: {cause}"));
    let open = || flate2::read::GzDecoder::new(packed);
    // Measuring first refuses a bomb without holding any of it.
    let length = io::copy(&mut open().take(limit as u64 + 1), &mut io::sink()).map_err(damaged)?;
    if length > limit as u64 {
        return Err(Error::limit(format_args!(
            "the file inflates to more than {} MiB, the limit",
            limit >> 20
        )));
    }
    let mut bytes = Vec::with_capacity(length as usize);
    open().read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

/// The text, and whether its encoding is a guess.
fn to_unicode(bytes: Vec<u8>) -> (String, bool) {
    let decode = |encoding: &'static Encoding, bytes: &[u8]| encoding.decode(bytes).0.into_owned();
    let utf32 = |word: fn([u8; 4]) -> u32| {
        let words = bytes.as_chunks().0.iter();
        words.map(|&four| char::from_u32(word(four)).unwrap_or('\u{fffd}')).collect()
    };
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => (utf32(u32::from_le_bytes), false),
        [0, 0, 0xfe, 0xff, ..] => (utf32(u32::from_be_bytes), false),
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => (decode(UTF_16LE, &bytes), false),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => (decode(UTF_16BE, &bytes), false),
        // Valid UTF-8 is no accident, whatever a stale declaration says.
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(invalid) => {
                let declared = declared_encoding(invalid.as_bytes());
                (decode(declared.unwrap_or(WINDOWS_1252), invalid.as_bytes()), declared.is_none())
            }
        },
    }
}

/// The legacy encoding that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = head.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|found| found.output_encoding() != UTF_8)
}

/// A finite number, also with a Fortran exponent (`1.5D+02`), a decimal comma or a typeset minus.
pub(crate) fn parse_number(field: &str) -> Option<f64> {
    let respelled =
        || field.replace(['d', 'D'], "e").replace(',', ".").replace('\u{2212}', "-").parse();
    field.parse().or_else(|_| respelled()).ok().filter(|number: &f64| number.is_finite())
}

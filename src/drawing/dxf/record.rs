//! A DXF is a list of pairs of lines: a group code, then a value. Code 0 begins a record.

use kurbo::Point;

use super::space::Vec3;
use crate::error::{ErrorKind, Result};
use crate::input::limits;
use crate::input::text::{TextFile, parse_number};

#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub code: i16,
    pub text: &'a str,
    /// NaN if the text is no number, or the code is not one that is read as a number.
    pub number: f64,
}

impl Pair<'_> {
    pub fn wants_number(&self) -> bool {
        matches!(self.code, 10..=99 | 210..=239 | 420 | 450)
    }
}

/// Up to `EOF`, without comments.
pub(super) fn pairs(file: &TextFile) -> Result<Vec<Pair<'_>>> {
    let (mut lines, mut pairs) = (file.text.lines(), Vec::new());
    while let Some(line) = lines.find(|line| !line.trim().is_empty()) {
        let code = line.trim().parse().map_err(|_| {
            let cause = if pairs.is_empty() {
                "this is not a DXF file, which begins with the lines `0` and `SECTION`"
            } else {
                "expected a group code, which is a whole number; a line may be missing above"
            };
            file.error_on(line, cause)
        })?;
        let Some(value) = lines.next() else { break };
        // The blanks around a piece of text count.
        let text = if matches!(code, 1 | 3) { value } else { value.trim() };
        let mut pair = Pair { code, text, number: f64::NAN };
        if pair.wants_number() {
            pair.number = parse_number(text).unwrap_or(f64::NAN);
        }
        match (code, text) {
            (0, "EOF") => break,
            (999, _) => {}
            _ if pairs.len() == limits::DXF_VALUES => {
                let cause = format!("more than {} values, the limit", limits::DXF_VALUES);
                return Err(file.error_on(line, cause).with_kind(ErrorKind::Limit));
            }
            _ => pairs.push(pair),
        }
    }
    Ok(pairs)
}

/// A run of pairs: an entity, an entry of a table, or a part of one. It is never empty.
#[derive(Clone, Copy)]
pub(super) struct Record<'a>(pub &'a [Pair<'a>]);

impl<'a> Record<'a> {
    pub fn kind(self) -> &'a str {
        self.0[0].text
    }

    /// The runs that begin with `code`.
    pub fn split(self, code: i16) -> impl Iterator<Item = Self> {
        let runs = self.0.chunk_by(move |_, next| next.code != code);
        runs.filter(move |run| run[0].code == code).map(Self)
    }

    /// Up to the first later pair with one of these codes.
    pub fn before(self, codes: &[i16]) -> Self {
        let rest = self.0[1..].iter().take_while(|pair| !codes.contains(&pair.code));
        Self(&self.0[..=rest.count()])
    }

    pub fn text(self, code: i16) -> Option<&'a str> {
        self.0.iter().find(|pair| pair.code == code).map(|pair| pair.text)
    }

    pub fn numbers(self, code: i16) -> impl Iterator<Item = f64> {
        self.0.iter().filter(move |pair| pair.code == code).map(|pair| pair.number)
    }

    pub fn number(self, code: i16, default: f64) -> f64 {
        self.numbers(code).next().unwrap_or(default)
    }

    /// 0 if it is missing.
    pub fn whole(self, code: i16) -> i32 {
        self.number(code, 0.0) as i64 as i32
    }

    /// Whether any of `bits` is set in the flags, which have code 70.
    pub fn flag(self, bits: i32) -> bool {
        self.whole(70) & bits != 0
    }

    /// `code` is that of x; y and z are 10 and 20 above.
    pub fn point(self, code: i16) -> Vec3 {
        Vec3([0, 10, 20].map(|axis| self.number(code + axis, 0.0)))
    }

    pub fn flat(self, code: i16) -> Point {
        self.point(code).flat()
    }

    pub fn points(self, code: i16) -> impl Iterator<Item = Vec3> {
        self.split(code).map(move |run| run.point(code))
    }

    pub fn bytes(self) -> usize {
        self.0.iter().map(|pair| pair.text.len() + 3).sum()
    }
}

//! Counts what a drawing shows or holds that does not become walls.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::input::text::TextFile;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Omission {
    BadPathData,
    BadValues,
    BrokenLinks,
    Entities,
    EmptyShapes,
    Text,
    TextWithoutFont,
    Markers,
    Images,
    ForeignObjects,
    Masks,
    Filters,
    Patterns,
    Dashes,
    CssRules,
    Hidden,
    Invisible,
    ClippedAway,
    Background,
    Labels,
    Annotations,
    PatternHatches,
    PaperSpace,
    BlockClips,
    OpenDoors,
}

impl Omission {
    /// What one is called, what several are, and a remark.
    fn words(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::BadPathData => ("stretch of bad path data", "stretches of bad path data", ""),
            Self::BadValues => ("value that cannot be read", "values that cannot be read", ""),
            Self::BrokenLinks => {
                ("broken, circular or external link", "broken, circular or external links", "")
            }
            Self::EmptyShapes => ("shape that draws nothing", "shapes that draw nothing", ""),
            Self::Text => ("text element", "text elements", "`text: true` keeps text"),
            Self::TextWithoutFont => {
                ("text with no font or no letters", "texts with no font or no letters", "")
            }
            Self::Markers => ("set of markers", "sets of markers", "`markers: true` keeps them"),
            Self::Entities => {
                ("entity of an unsupported kind", "entities of unsupported kinds", "")
            }
            Self::Labels => ("text", "texts", ""),
            Self::Annotations => {
                ("dimension or other annotation", "dimensions and other annotations", "")
            }
            Self::PatternHatches => ("pattern hatch", "pattern hatches", ""),
            Self::PaperSpace => ("entity in paper space", "entities in paper space", ""),
            Self::BlockClips => ("clip of a block", "clips of blocks", "the blocks are kept whole"),
            Self::OpenDoors => {
                ("open door", "open doors", "a rule for `Class(\"open\")` shuts them")
            }
            Self::Images => ("image", "images", ""),
            Self::ForeignObjects => ("foreign object", "foreign objects", ""),
            Self::Masks => ("mask", "masks", "the shapes are kept whole"),
            Self::Filters => ("filter", "filters", "the shapes are kept"),
            Self::Patterns => ("pattern", "patterns", "the outlines are kept"),
            Self::Dashes => ("dash pattern", "dash patterns", "the lines are solid"),
            Self::CssRules => ("unsupported CSS rule", "unsupported CSS rules", ""),
            Self::Hidden => ("hidden element", "hidden elements", ""),
            Self::Invisible => ("shape with no visible paint", "shapes with no visible paint", ""),
            Self::ClippedAway => {
                ("shape outside its clip path", "shapes outside their clip paths", "")
            }
            Self::Background => {
                ("page background", "page backgrounds", "`background: true` keeps it")
            }
        }
    }

    fn is_fault(self) -> bool {
        self <= Self::EmptyShapes
    }

    pub fn describe(self, count: usize, line: Option<usize>) -> String {
        let (one, several, remark) = self.words();
        let name = if count == 1 { one } else { several };
        match line.filter(|_| self.is_fault()) {
            Some(line) if count == 1 => format!("1 {name} (line {line})"),
            Some(line) => format!("{count} {name} (from line {line})"),
            None if remark.is_empty() => format!("{count} {name}"),
            None => format!("{count} {name} ({remark})"),
        }
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct LeftOut {
    pub kind: Omission,
    pub count: usize,
    pub first_line: usize,
}

impl std::fmt::Display for LeftOut {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.kind.describe(self.count, Some(self.first_line)))
    }
}

/// For each kind, how many, and the offset in the file of the first.
#[derive(Clone, Default)]
pub(crate) struct Omissions(BTreeMap<Omission, (usize, usize)>);

impl Omissions {
    pub fn add(&mut self, kind: Omission, offset: usize) {
        self.0.entry(kind).or_insert((0, offset)).0 += 1;
    }

    pub fn list(&self, file: &TextFile) -> Vec<LeftOut> {
        self.0
            .iter()
            .map(|(&kind, &(count, first))| LeftOut {
                kind,
                count,
                first_line: file.line_at(first),
            })
            .collect()
    }
}

//! Makes figures of entities, and a group of each insert of a block.

use std::ops::Range;
use std::sync::Arc;

use kurbo::{Affine, Cap, Join};
use rustc_hash::FxHashMap;

use super::document::{Block, Document, Entity, key};
use super::outline::{Outline, outline};
use super::record::Record;
use super::space::{Space, Vec3};
use super::style::Style;
use super::text::{label, unescaped};
use crate::drawing::{Drawing, Element, Figure, Ink, Names, Omission, Stroke};
use crate::error::{Error, Result};
use crate::input::limits;
use crate::input::text::TextFile;

pub(super) fn expand(file: &TextFile, document: &Document, placement: Affine) -> Result<Drawing> {
    let elements = vec![Element::default()];
    let mut expander = Expander {
        file,
        document,
        drawing: Drawing { elements, placement, y_up: true, ..Drawing::default() },
        names: FxHashMap::default(),
        open_blocks: Vec::new(),
        bytes: 0,
        segments: 0,
    };
    let top = Context { parent: 0, space: Space::world(placement), style: Style::TOP };
    for entity in &document.entities {
        let record = entity.record;
        match (record.whole(67), record.kind()) {
            (_, "VIEWPORT") => {}
            (1, _) => expander.omit(Omission::PaperSpace, record),
            _ => expander.add(entity, &top)?,
        }
    }
    document.clips.iter().for_each(|&clip| expander.omit(Omission::BlockClips, clip));
    Ok(expander.drawing)
}

/// What an entity takes from the inserts around it.
struct Context<'a> {
    parent: u32,
    space: Space,
    style: Style<'a>,
}

struct Expander<'a> {
    file: &'a TextFile,
    document: &'a Document<'a>,
    drawing: Drawing,
    /// By layer and block.
    names: FxHashMap<(&'a str, Option<&'a str>), Arc<Names>>,
    open_blocks: Vec<&'a Block<'a>>,
    /// So far, with blocks expanded.
    bytes: usize,
    segments: usize,
}

impl<'a> Expander<'a> {
    fn add(&mut self, entity: &Entity<'a>, context: &Context<'a>) -> Result<()> {
        let record = entity.record;
        self.bytes += entity.parts.iter().chain([&record]).map(|part| part.bytes()).sum::<usize>();
        self.check_size(record)?;
        let style = context.style.of(record, self.document);
        let absence = match record.kind() {
            // A point has no extent, and the inserts of a block have attributes of their own.
            "POINT" | "ATTDEF" => return Ok(()),
            "ATTRIB" if record.flag(1) => return Ok(()),
            _ if style.hidden => Omission::Hidden,
            "INSERT" => return self.insert(entity, &Context { style, ..*context }),
            _ if style.off => Omission::Hidden,
            "TEXT" | "MTEXT" | "ATTRIB" => {
                self.drawing.labels.push(label(record, &context.space, style.rgb));
                Omission::Labels
            }
            "HATCH" if !record.flag(1) => Omission::PatternHatches,
            "LEADER" | "MLEADER" | "MULTILEADER" | "TOLERANCE" | "ACAD_TABLE" | "XLINE" | "RAY" => {
                Omission::Annotations
            }
            kind if kind.ends_with("DIMENSION") => Omission::Annotations,
            "IMAGE" | "PDFUNDERLAY" | "OLE2FRAME" => Omission::Images,
            "WIPEOUT" => Omission::Masks,
            _ => self.draw(entity, &context.space, &style)?,
        };
        self.push(record, context.parent, (style.layer, None), Some(absence));
        Ok(())
    }

    /// Adds the figure of the next element, and gives the reason should there be none.
    fn draw(&mut self, entity: &Entity, space: &Space, style: &Style) -> Result<Omission> {
        let record = entity.record;
        let found = outline(entity, space);
        if !matches!(found, Ok(None)) {
            entity.parts.iter().chain([&record]).try_for_each(|&part| self.check_numbers(part))?;
        }
        let Some(Outline { path, transform, filled, width }) =
            found.map_err(|cause| self.placed(record, cause))?
        else {
            return Ok(Omission::Entities);
        };
        self.segments += path.elements().len().saturating_sub(1);
        self.check_size(record)?;
        if path.segments().next().is_some() {
            let ink = Ink { rgb: style.rgb, solid: record.whole(450) != 1 };
            let pen = kurbo::Stroke::new(width).with_caps(Cap::Butt).with_join(Join::Miter);
            self.drawing.figures.push(Figure {
                element: self.drawing.elements.len() as u32,
                path,
                transform,
                fill: filled.then_some(ink),
                even_odd: filled,
                stroke: (!filled).then(|| Box::new(Stroke { ink, pen, dashed: style.dashed })),
                ..Figure::default()
            });
        }
        Ok(Omission::EmptyShapes)
    }

    /// `context` has the insert's own style.
    fn insert(&mut self, entity: &Entity<'a>, context: &Context<'a>) -> Result<()> {
        let (record, document) = (entity.record, self.document);
        self.check_numbers(record)?;
        let written = record.text(2).unwrap_or("");
        let block = document.blocks.get(&key(written));
        let name = document.origins.get(&key(written)).copied();
        let name = name.or_else(|| block?.record.text(2)).unwrap_or(written);
        let names = (context.style.layer, Some(name));
        let is_usable = |block: &&Block| {
            let is_external = block.record.flag(4) && block.entities.is_empty();
            !is_external && !self.open_blocks.iter().any(|open| std::ptr::eq(*open, *block))
        };
        let Some(block) = block.filter(is_usable) else {
            self.push(record, context.parent, names, Some(Omission::BrokenLinks));
            return Ok(());
        };
        self.check_numbers(block.record)?;
        let placed = context.space.facing(record.point(210)).moved(record.point(10));
        let placed = placed.turned(record.number(50, 0.0));
        let scale = [41, 42, 43].map(|code| record.number(code, 1.0));
        let (base, spacing) =
            (block.record.point(10), [44, 45].map(|code| record.number(code, 0.0)));
        let [columns, rows] = [(70, spacing[0]), (71, spacing[1])]
            .map(|(code, spacing)| if spacing == 0.0 { 1 } else { record.whole(code).max(1) });
        self.open_blocks.push(block);
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let cell = Vec3([f64::from(column) * spacing[0], f64::from(row) * spacing[1], 0.0]);
            let inner = Context {
                parent: self.push(record, context.parent, names, None),
                space: placed.moved(cell).scaled(scale).moved(base.times(-1.0)),
                style: context.style,
            };
            self.check_size(record)?;
            block.entities.iter().try_for_each(|entity| self.add(entity, &inner))?;
        }
        self.open_blocks.pop();
        let mut attributes =
            entity.parts.iter().map(|&record| Entity { record, parts: Vec::new() });
        attributes.try_for_each(|attribute| self.add(&attribute, context))
    }

    fn push(
        &mut self,
        record: Record,
        parent: u32,
        (layer, block): (&'a str, Option<&'a str>),
        if_absent: Option<Omission>,
    ) -> u32 {
        let names = self.names.entry((layer, block)).or_insert_with(|| {
            let own = |name| unescaped(name).into_owned();
            // Else `Layer("0")` would select all that most inserts hold, on whatever layer.
            let layer = Some(layer).filter(|&layer| block.is_none() || layer != "0");
            Arc::new(Names {
                id: None,
                classes: block.map(own).into_iter().collect(),
                layers: layer.map(own).into_iter().collect(),
            })
        });
        let (names, span) = (Some(names.clone()), self.span(record));
        self.drawing.elements.push(Element { parent: Some(parent), names, span, if_absent });
        self.drawing.elements.len() as u32 - 1
    }

    fn omit(&mut self, kind: Omission, record: Record) {
        self.drawing.omissions.add(kind, self.span(record).start);
    }

    fn span(&self, record: Record) -> Range<usize> {
        self.file.span_of(record.kind())
    }

    fn placed(&self, record: Record, cause: Error) -> Error {
        self.file.error(self.span(record), &cause).with_kind(cause.kind())
    }

    fn check_numbers(&self, record: Record) -> Result<()> {
        match record.0.iter().find(|pair| pair.wants_number() && pair.number.is_nan()) {
            Some(pair) => Err(self.file.error_on(
                pair.text,
                format_args!(
                    "code {} of this {} must be a finite number",
                    pair.code,
                    record.kind()
                ),
            )),
            None => Ok(()),
        }
    }

    fn check_size(&self, record: Record) -> Result<()> {
        let sizes = [
            (self.drawing.elements.len(), limits::ELEMENTS, "entities"),
            (self.segments, limits::SEGMENTS, "segments"),
            (self.bytes, 2 * limits::FILE_BYTES, "bytes"),
            (self.open_blocks.len(), limits::NESTING, "levels of blocks"),
        ];
        sizes.iter().find(|(size, most, _)| size > most).map_or(Ok(()), |(_, most, what)| {
            let cause = format!("more than {most} {what} with blocks expanded, the limit");
            Err(self.placed(record, Error::limit(cause)))
        })
    }
}

//! A file's layers, blocks and entities.

use rustc_hash::{FxHashMap, FxHashSet};

use super::record::{Pair, Record};
use super::text::unescaped;
use crate::error::Result;
use crate::input::text::TextFile;

pub(super) struct Entity<'a> {
    pub record: Record<'a>,
    /// A polyline's vertices, or an insert's attributes.
    pub parts: Vec<Record<'a>>,
}

pub(super) struct Block<'a> {
    pub record: Record<'a>,
    pub entities: Vec<Entity<'a>>,
}

/// Names are looked up by their [`key`].
#[derive(Default)]
pub(super) struct Document<'a> {
    pub layers: FxHashMap<String, Record<'a>>,
    pub dashed_line_types: FxHashSet<String>,
    pub blocks: FxHashMap<String, Block<'a>>,
    /// For the nameless copies of a dynamic block, its name.
    pub origins: FxHashMap<String, &'a str>,
    /// Those outside blocks.
    pub entities: Vec<Entity<'a>>,
    /// The boundaries that inserts are clipped to.
    pub clips: Vec<Record<'a>>,
}

/// Names are the same in either case.
pub(super) fn key(name: &str) -> String {
    unescaped(name).to_uppercase()
}

impl<'a> Document<'a> {
    pub fn new(file: &TextFile, pairs: &'a [Pair<'a>]) -> Result<Self> {
        let mut document = Self::default();
        let (mut section, mut is_complete) = ("", false);
        let (mut block, mut block_records) = (None::<Block>, Vec::new());
        let records = (!pairs.is_empty()).then_some(Record(pairs)).into_iter();
        for record in records.flat_map(|all| all.split(0)) {
            let name = || record.text(2).unwrap_or("");
            match (section, record.kind()) {
                (_, "SECTION") => section = name(),
                (_, "ENDSEC") => is_complete |= std::mem::take(&mut section) == "ENTITIES",
                ("TABLES", "LAYER") => _ = document.layers.insert(key(name()), record),
                ("TABLES", "LTYPE") if record.whole(73) > 0 => {
                    document.dashed_line_types.insert(key(name()));
                }
                ("TABLES", "BLOCK_RECORD") => block_records.push(record),
                ("BLOCKS", "BLOCK") => {
                    document.add_block(block.replace(Block { record, entities: Vec::new() }));
                }
                ("BLOCKS", "ENDBLK") => document.add_block(block.take()),
                ("BLOCKS", _) => {
                    block.iter_mut().for_each(|block| add(&mut block.entities, record))
                }
                ("ENTITIES", _) => add(&mut document.entities, record),
                ("OBJECTS", "SPATIAL_FILTER") => document.clips.push(record),
                _ => {}
            }
        }
        if !is_complete || matches!(section, "ENTITIES" | "BLOCKS") {
            let cause = match section {
                "" => "the file has no ENTITIES section, so it is not a whole DXF drawing".into(),
                _ => format!("the file is cut short: its {section} section has no end"),
            };
            return Err(file.error(file.text.len()..file.text.len(), cause));
        }
        document.add_block(block);
        document.find_origins(&block_records);
        Ok(document)
    }

    fn add_block(&mut self, block: Option<Block<'a>>) {
        let Some(block) = block else { return };
        match key(block.record.text(2).unwrap_or("")) {
            name if name == "*MODEL_SPACE" || name == "$MODEL_SPACE" => {
                self.entities.extend(block.entities);
            }
            name => _ = self.blocks.insert(name, block),
        }
    }

    fn find_origins(&mut self, records: &[Record<'a>]) {
        let named = records.iter().filter_map(|record| record.text(5).zip(record.text(2)));
        let by_handle: FxHashMap<_, _> = named.collect();
        self.origins.extend(records.iter().filter_map(|record| {
            let tag = record.split(1001).find(|data| data.kind() == "AcDbBlockRepBTag")?;
            Some((key(record.text(2)?), *by_handle.get(tag.text(1005)?)?))
        }));
    }
}

fn add<'a>(entities: &mut Vec<Entity<'a>>, record: Record<'a>) {
    // What follows these codes is another object's or another program's.
    let record = record.before(&[101, 1001]);
    match (record.kind(), entities.last_mut()) {
        ("SEQEND", _) => {}
        ("VERTEX" | "ATTRIB", Some(owner)) => owner.parts.push(record),
        _ => entities.push(Entity { record, parts: Vec::new() }),
    }
}

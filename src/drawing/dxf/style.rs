//! An entity's layer, colour and line type, which it may take from its layer or its insert.

use super::document::{Document, key};
use super::record::Record;

const BLACK: [u8; 3] = [0; 3];

#[derive(Clone, Copy)]
pub(super) struct Style<'a> {
    /// As the table of layers spells it.
    pub layer: &'a str,
    pub rgb: [u8; 3],
    pub dashed: bool,
    /// Its layer is off, which does not hide what an insert has on other layers.
    pub off: bool,
    /// It is frozen or invisible, with all that it holds.
    pub hidden: bool,
}

impl<'a> Style<'a> {
    pub const TOP: Self = Self { layer: "0", rgb: BLACK, dashed: false, off: false, hidden: false };

    /// The style of `record`, within an insert of this style.
    pub fn of(&self, record: Record<'a>, document: &Document<'a>) -> Self {
        let name = record.text(8).filter(|name| !matches!(*name, "0" | "")).unwrap_or(self.layer);
        let layer = document.layers.get(&key(name)).copied();
        let rgb = match (record.text(420), record.number(62, 256.0) as i32) {
            (None, 0) => self.rgb,
            (None, 256) => layer.map_or(BLACK, own_color),
            _ => own_color(record),
        };
        let is_dashed = |name: &str| document.dashed_line_types.contains(name);
        let dashed = match record.text(6).map(key).as_deref() {
            Some("BYBLOCK") => self.dashed,
            Some("BYLAYER") | None => {
                layer.and_then(|layer| layer.text(6)).is_some_and(|name| is_dashed(&key(name)))
            }
            Some(name) => is_dashed(name),
        };
        let frozen = layer.is_some_and(|layer| layer.flag(1));
        Self {
            layer: layer.and_then(|layer| layer.text(2)).unwrap_or(name),
            rgb,
            dashed,
            off: layer.is_some_and(|layer| layer.whole(62) < 0),
            hidden: frozen || record.whole(60) == 1,
        }
    }
}

fn own_color(record: Record) -> [u8; 3] {
    let [_, red, green, blue] = record.whole(420).to_be_bytes();
    match record.text(420) {
        Some(_) => [red, green, blue],
        None => indexed(record.whole(62).unsigned_abs()),
    }
}

/// The AutoCAD Color Index. 7 is whatever stands out from the background: here, ink on paper.
fn indexed(index: u32) -> [u8; 3] {
    match index {
        1..=6 => indexed(40 * index - 30),
        8 => [128; 3],
        9 => [192; 3],
        // 24 hues, each in five shades, each of those full and pale.
        10..=249 => {
            let value = [255.0, 165.0, 127.0, 76.0, 38.0][index as usize % 10 / 2];
            let saturation = if index.is_multiple_of(2) { 1.0 } else { 0.5 };
            [5.0, 3.0, 1.0].map(|offset: f64| {
                let sector = (offset + f64::from(index / 10 - 1) / 4.0) % 6.0;
                (value * (1.0 - saturation * sector.min(4.0 - sector).clamp(0.0, 1.0))) as u8
            })
        }
        250..=255 => [[0, 101, 102, 153, 204, 255][index as usize - 250]; 3],
        _ => BLACK,
    }
}

//! Sets labels in this machine's sans-serif font.

use std::fmt::Write;

use kurbo::Affine;

use crate::drawing::{Figure, Label, svg};
use crate::error::Result;
use crate::input::text::TextFile;

/// The height of a capital, where the font's size is 100.
const CAPITAL: f64 = 72.0;
/// From one baseline to the next, in capitals.
const LEADING: f64 = 5.0 / 3.0;
/// Shaping is slow, and more than this would be too small to read.
const MOST_BYTES: usize = 100_000;

/// The outlines of their letters. Each line is set at the origin and moved in `f64`.
pub(super) fn outlines(labels: &[Label]) -> Result<Vec<Figure>> {
    let mut text = String::from(
        r#"<svg xmlns="http://www.w3.org/2000/svg" font-family="Arial, sans-serif" font-size="100">"#,
    );
    let (mut places, mut bytes) = (Vec::new(), 0);
    for label in labels {
        bytes += label.text.len();
        if bytes > MOST_BYTES {
            break;
        }
        let anchor = ["start", "middle", "end"][(2.0 * label.anchor.x) as usize];
        let height = 1.0 + LEADING * (label.text.lines().count() as f64 - 1.0);
        for (row, line) in label.text.lines().enumerate() {
            let line = line.replace(|letter: char| letter.is_control() || letter > '\u{fffd}', " ");
            let line = line.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            let (id, [red, green, blue]) = (places.len(), label.rgb);
            _ = write!(
                text,
                r#"<text id="{id}" text-anchor="{anchor}" fill="rgb({red},{green},{blue})">{line}</text>"#
            );
            let baseline = 1.0 + LEADING * row as f64 - label.anchor.y * height;
            places.push(
                label.transform.pre_translate((0.0, baseline).into()).pre_scale(1.0 / CAPITAL),
            );
        }
    }
    if places.is_empty() {
        return Ok(Vec::new());
    }
    let file = TextFile { text: text + "</svg>", ..TextFile::default() };
    let mut set = svg::read(&file, Affine::IDENTITY, svg::Options { text: true, markers: false })?;
    let placed = std::mem::take(&mut set.figures).into_iter().filter_map(|figure| {
        let id: usize = set.lineage(figure.element).next()?.id.as_ref()?.parse().ok()?;
        Some(Figure { transform: places[id] * figure.transform, ..figure })
    });
    Ok(placed.collect())
}

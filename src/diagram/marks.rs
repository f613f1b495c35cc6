//! Lights and detectors.

use super::page::{Page, path, rounded};
use super::rays::ink;
use crate::geometry::Point;
use crate::optics::Source;
use crate::report::markup_text;
use crate::scene::settings::Detector;
use crate::world::Emitter;

const DETECTOR_INK: &str = "#12805c";

/// A dot or a bar, in the colour of its rays. The sun and the sky are off the page.
pub(super) fn lights(emitters: &[Emitter], page: &Page) -> String {
    let draw = |emitter: &Emitter| {
        let ends = match emitter.source {
            Source::Fan { position, .. } => [position; 2],
            Source::Beam { center, direction, width, .. } => {
                [-0.5, 0.5].map(|side| center + direction.left() * (side * width))
            }
            Source::Wall { segment, .. } | Source::Flood { line: segment, .. } => {
                [segment.a, segment.b]
            }
            Source::Sky(_) => return String::new(),
        };
        let (ends, ink) = (ends.map(|end| page.place(end)), ink(emitter.color));
        if ends[0] != ends[1] {
            path(&format!("stroke=\"{ink}\" stroke-width=\"4\""), &page.clip(&ends))
        } else if page.bounds().contains(ends[0]) {
            let Point { x, y } = rounded(ends[0]);
            format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"5\" fill=\"{ink}\" stroke=\"#fff\"/>\n")
        } else {
            String::new()
        }
    };
    emitters.iter().map(draw).collect()
}

/// A dashed line, with its name by the upper end.
pub(super) fn detectors(detectors: &[Detector], page: &Page) -> String {
    let style = format!("stroke=\"{DETECTOR_INK}\" stroke-width=\"2\" stroke-dasharray=\"5 5\"");
    let draw = |detector: &Detector| {
        let runs = page.clip(&[detector.from, detector.to].map(|end| page.place(end)));
        let top = runs.iter().flatten().min_by(|a, b| a.y.total_cmp(&b.y));
        let label = detector.name.as_ref().zip(top).map(|(name, top)| {
            // About half its width, to keep it on the page.
            let room = 4.0 * name.chars().count() as f64;
            let x = top.x.min(page.size.x - room).max(room);
            format!(
                "<text x=\"{x:.1}\" y=\"{:.1}\" fill=\"{DETECTOR_INK}\" font-family=\"sans-serif\" \
                 font-size=\"13\" text-anchor=\"middle\">{}</text>\n",
                (top.y - 7.0).max(14.0),
                markup_text(name),
            )
        });
        path(&style, &runs) + &label.unwrap_or_default()
    };
    detectors.iter().map(draw).collect()
}

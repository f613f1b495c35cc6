//! Paints a drawing with resvg. It goes through the same CSS and limits as the walls, so the two agree.

use resvg::tiny_skia::{self, Pixmap, Transform};
use usvg::roxmltree::Node;

use super::budget::Budget;
use super::rewrite::{Purpose, Rewriter};
use super::{Options, css, on_deep_stack, page, resolve, xml};
use crate::drawing::parse_color;
use crate::error::Result;
use crate::input::text::TextFile;

/// The least width of a line, in pixels.
const FINEST: f64 = 0.6;

/// `transform` leads from user units to pixels. Filters are left out if they would take long.
pub(in crate::drawing) fn paint(
    file: &TextFile,
    canvas: &mut Pixmap,
    transform: Transform,
) -> Result<()> {
    on_deep_stack(file, || {
        let document = xml::parse(file)?;
        let root = document.root_element();
        let sources = css::sources(&document);
        let (sheet, size) = (css::Sheet::new(&sources), page::viewport(root));
        let options = Options { text: true, markers: true };
        let finest = FINEST / f64::from(transform.get_scale().0);
        for filters in [true, false] {
            let purpose = Purpose::Paint { filters, finest };
            let svg = Rewriter::run(file, &document, &sheet, options, purpose, size)?.svg;
            let tree =
                resolve(svg, true).map_err(|cause| file.error_on(xml::opening(root), cause))?;
            if Budget::allows(tree.root(), transform, [canvas.width(), canvas.height()]) {
                paint_background(root, canvas);
                resvg::render(&tree, transform, &mut canvas.as_mut());
                return Ok(());
            }
        }
        Err(crate::error::Error::in_file(&file.path, "its artwork would take too long to paint"))
    })
}

/// Puts the colour that the root's style asks for behind all that there is.
fn paint_background(root: Node, canvas: &mut Pixmap) {
    let declarations = root.attribute("style").unwrap_or("").split(';');
    let color =
        declarations.filter_map(|text| text.split_once(':')).rev().find_map(|(name, value)| {
            parse_color(value.trim())
                .filter(|_| matches!(name.trim(), "background" | "background-color"))
        });
    let all = tiny_skia::Rect::from_xywh(0.0, 0.0, canvas.width() as f32, canvas.height() as f32);
    if let Some(([red, green, blue, alpha], all)) = color.zip(all) {
        let blend_mode = tiny_skia::BlendMode::DestinationOver;
        let mut paint = tiny_skia::Paint { blend_mode, ..Default::default() };
        paint.set_color_rgba8(red, green, blue, alpha);
        canvas.fill_rect(all, &paint, Transform::identity(), None);
    }
}

//! Reads SVG drawings.
//!
//! `rewrite` prepares the XML, usvg resolves styles, units and viewports, `collect` gathers its
//! paths, the rules pick their surfaces, and `trace` cuts them into pieces.

mod collect;
mod css;
mod element;
mod layers;
mod markup;
mod omissions;
mod page;
mod region;
mod rewrite;
mod select;
mod shapes;
mod summary;
mod trace;
mod xml;

use kurbo::{Affine, Rect, Shape};
pub(crate) use select::{Rule, Strokes};
pub(crate) use summary::{Choice, Summary};
use usvg::fontdb::{Database, Family, Query};

use super::builder::Builder;
use super::light::Emit;
use super::text::TextFile;
use super::{curves, limits};
use crate::error::{Error, Result};
use collect::{Clip, Collected, Outline};
use rewrite::Rewriter;

/// What an `Svg` entry asks for.
#[derive(Default)]
pub(super) struct Options<'a> {
    /// The entry's place in the scene file, as in `geometry.0`.
    pub place: &'a str,
    pub material: Option<&'a str>,
    pub emit: Option<&'a Emit>,
    pub transform: Affine,
    pub rules: &'a [Rule],
    pub strokes: Strokes,
    pub text: bool,
    pub markers: bool,
    pub background: bool,
    pub crop: bool,
}

/// Adds a drawing's shapes to the scene.
pub(super) fn read(file: &TextFile, options: &Options, builder: &mut Builder) -> Result<()> {
    // usvg recurses through nested elements, and the caller's stack may be small.
    let thread = std::thread::Builder::new().stack_size(32 << 20);
    std::thread::scope(|scope| {
        let reader = thread.spawn_scoped(scope, || read_here(file, options, builder));
        let reader = reader.map_err(|cause| Error::in_file(&file.path, cause))?;
        reader.join().unwrap_or_else(|_| {
            Err(Error::in_file(&file.path, "the SVG reader failed on this drawing"))
        })
    })
}

fn read_here(file: &TextFile, options: &Options, builder: &mut Builder) -> Result<()> {
    let document = xml::parse(file)?;
    let root = document.root_element();
    let page = page::page(root);
    let sheet_text = css::sheet_text(&document);
    let sheet = css::Sheet::new(&sheet_text);
    let size = page.map_or(kurbo::Size::new(100.0, 100.0), |page| page.size());
    let Rewriter { svg, mut elements, omissions, .. } =
        Rewriter::run(file, &document, &sheet, options, size)?;
    let tree =
        resolve(svg, options.text).map_err(|cause| file.error_on(xml::opening(root), cause))?;
    let crop = page.filter(|_| options.crop).map(|page| page_clip(page, options.transform));
    let collected = Collected::new(&tree, &mut elements, options.transform, crop);
    drop(tree);
    let page = page.map(|page| options.transform.transform_rect_bbox(page));
    shapes::Drawing { file, options, elements, omissions, page }.add_to(builder, &collected)
}

fn resolve(svg: String, text: bool) -> std::result::Result<usvg::Tree, usvg::Error> {
    let image_href = usvg::ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    let font = &usvg::FontdbResolver::new(if text { system_fonts } else { Database::new });
    let options = usvg::Options {
        max_depth: 4 * limits::NESTING as u32,
        font_size: 16.0,
        ..Default::default()
    };
    usvg::Tree::from_str(&svg, &options, &usvg::Resolvers { image_href, font })
}

fn system_fonts() -> Database {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    // The serif family is the last resort, so it has to exist.
    let lacks = |fonts: &Database, family| {
        fonts.query(&Query { families: &[family], ..Query::default() }).is_none()
    };
    let families = fonts.faces().filter_map(|face| Some(face.families.first()?.0.clone()));
    if let Some(family) =
        families.min_by_key(|name| (!name.contains("Sans"), name.len(), name.clone()))
    {
        if lacks(&fonts, Family::SansSerif) {
            fonts.set_sans_serif_family(&family);
        }
        if lacks(&fonts, Family::Serif) {
            fonts.set_serif_family(family);
        }
    }
    fonts
}

fn page_clip(page: Rect, transform: Affine) -> Clip {
    let path = page.to_path(curves::TOLERANCE);
    let page = Outline {
        element: 0,
        path,
        transform,
        fill: None,
        even_odd: false,
        stroke: None,
        dashed: false,
        clip: None,
    };
    Clip { parts: vec![page], within: None }
}

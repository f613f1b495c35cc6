//! Reads SVG drawings.
//!
//! `rewrite` applies the CSS and prepares the XML, usvg resolves inheritance, units and viewports,
//! and `collect` gathers its paths as figures, with their coordinates in full precision again.

mod budget;
mod clip_shape;
mod collect;
mod css;
mod element;
mod markup;
mod page;
mod paint;
mod rewrite;
mod xml;

use kurbo::Affine;
use usvg::fontdb::{Database, Family, Query};

use super::{Artwork, Drawing};
use crate::error::{Error, Result};
use crate::input::limits;
use crate::input::text::TextFile;
use collect::Collected;
pub(super) use paint::paint;
use rewrite::{Purpose, Rewriter};

/// What is costly to read, and so is only counted unless it is asked for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    pub text: bool,
    pub markers: bool,
}

/// `placement` leads from the drawing's user units to the world.
pub(crate) fn read(file: &TextFile, placement: Affine, options: Options) -> Result<Drawing> {
    on_deep_stack(file, || read_here(file, placement, options))
}

/// usvg recurses through nested elements, and the caller's stack may be small.
fn on_deep_stack<T: Send>(file: &TextFile, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let thread = std::thread::Builder::new().stack_size(32 << 20);
    std::thread::scope(|scope| {
        let reader = thread.spawn_scoped(scope, work);
        let reader = reader.map_err(|cause| Error::in_file(&file.path, cause))?;
        reader.join().unwrap_or_else(|_| {
            Err(Error::in_file(&file.path, "the SVG reader failed on this drawing"))
        })
    })
}

fn read_here(file: &TextFile, placement: Affine, options: Options) -> Result<Drawing> {
    let document = xml::parse(file)?;
    let root = document.root_element();
    let page = page::page(root);
    let sources = css::sources(&document);
    let sheet = css::Sheet::new(&sources);

    let Rewriter { svg, elements: mut instances, omissions, .. } =
        Rewriter::run(file, &document, &sheet, options, Purpose::Walls, page::viewport(root))?;
    let tree =
        resolve(svg, options.text).map_err(|cause| file.error_on(xml::opening(root), cause))?;
    let Collected { figures, clips, .. } = Collected::new(&tree, &mut instances, placement);
    drop(tree);
    let elements = element::elements(file, &instances);
    let mut drawing =
        Drawing { figures, elements, clips, page, placement, omissions, ..Drawing::default() };
    drawing.artwork = Artwork::Svg(file.text.as_str().into());
    page::mark_backgrounds(&mut drawing, &instances);
    Ok(drawing)
}

fn resolve(svg: String, text: bool) -> std::result::Result<usvg::Tree, usvg::Error> {
    let embedded = usvg::ImageHrefResolver::default_data_resolver();
    let image_href = usvg::ImageHrefResolver {
        resolve_data: Box::new(move |mime, data, options, resolvers| {
            // The entities of a nested drawing have not been measured.
            let has_entities = data.windows(8).any(|word| word == b"<!ENTITY");
            if has_entities { None } else { embedded(mime, data, options, resolvers) }
        }),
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

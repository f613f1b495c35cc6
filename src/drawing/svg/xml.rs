//! Parses a drawing's XML, once it is known to be within the limits.

use rustc_hash::FxHashMap;
use svgtypes::{Length, LengthUnit};
use usvg::roxmltree::{Document, Node, ParsingOptions};

use crate::error::{ErrorKind, Result};
use crate::input::limits;
use crate::input::text::TextFile;

const SVG: &str = "http://www.w3.org/2000/svg";

pub(super) fn parse(file: &TextFile) -> Result<Document<'_>> {
    if file.text.trim().is_empty() {
        return Err(file.error(0..0, "the drawing is empty: the file holds nothing"));
    }
    check_entities(file)?;
    // Templates often leave a blank line before the declaration, where XML allows none.
    let text = file.text.trim_start();
    let skipped = file.text.len() - text.len();
    let nodes_limit = 4 * limits::ELEMENTS as u32;
    let tags = file.text.split('<').skip(1);
    if tags.filter(|tag| !tag.starts_with(['/', '!', '?'])).count() > limits::ELEMENTS {
        return Err(file.error(skipped..skipped, too_many_elements()).with_kind(ErrorKind::Limit));
    }
    let options = ParsingOptions { allow_dtd: true, nodes_limit, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| {
        use usvg::roxmltree::Error::{NodesLimitReached, UnclosedRootNode, UnexpectedEndOfStream};
        let place = error.pos();
        let offset =
            file.offset_of(file.line_at(skipped) + place.row as usize - 1, place.col as usize);
        let (offset, cause) = match error {
            UnexpectedEndOfStream | UnclosedRootNode => {
                (file.text.len(), "the file is cut short".into())
            }
            NodesLimitReached => {
                return file.error(offset..offset, too_many_elements()).with_kind(ErrorKind::Limit);
            }
            _ => (offset, error.to_string().replace(&format!(" at {place}"), "")),
        };
        file.error(offset..offset + 1, format_args!("not valid SVG: {cause}"))
    })?;
    let root = document.root_element();
    if tag(root) != "svg" {
        let cause = format!("not an SVG drawing: it starts with <{}>", root.tag_name().name());
        return Err(file.error_on(opening(root), cause));
    }
    Ok(document)
}

pub(super) fn too_many_elements() -> String {
    format!("more than {} elements with `use` and markers expanded, the limit", limits::ELEMENTS)
}

/// The name of an SVG element, or nothing for any other node.
pub(super) fn tag<'a>(node: Node<'a, '_>) -> &'a str {
    let name = node.tag_name();
    if matches!(name.namespace(), None | Some(SVG | "")) { name.name() } else { "" }
}

pub(super) fn classes<'a>(node: Node<'a, '_>) -> impl Iterator<Item = &'a str> {
    node.attribute("class").unwrap_or("").split_whitespace()
}

pub(super) fn id<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let mut attributes = node.attributes();
    attributes
        .find(|found| found.name() == "id" && found.namespace().is_none())
        .map(|found| found.value())
}

/// A length in user units, unless it depends on a font or a viewport.
pub(super) fn pixels(Length { number, unit }: Length) -> Option<f64> {
    let scale = match unit {
        LengthUnit::None | LengthUnit::Px => 1.0,
        LengthUnit::In => 96.0,
        LengthUnit::Cm => 96.0 / 2.54,
        LengthUnit::Mm => 96.0 / 25.4,
        LengthUnit::Pt => 96.0 / 72.0,
        LengthUnit::Pc => 16.0,
        _ => return None,
    };
    Some(number * scale)
}

/// Whether `node` brings in a style sheet from another file.
pub(super) fn links_sheet(node: Node) -> bool {
    node.pi().is_some_and(|instruction| instruction.target == "xml-stylesheet")
        || (node.tag_name().name() == "link" && node.attribute("rel") == Some("stylesheet"))
}

/// The `<name` of an element, as a slice of the file.
pub(super) fn opening<'t>(node: Node<'_, 't>) -> &'t str {
    let source = node.document().input_text().get(node.range()).unwrap_or("");
    source.split([' ', '\n', '\t', '>', '/']).next().unwrap_or(source)
}

/// The parser stops entities that nest deeply, but not a long one that is used many times.
fn check_entities(file: &TextFile) -> Result<()> {
    let mut values = FxHashMap::default();
    for declaration in file.text.split("<!ENTITY").skip(1) {
        let mut parts = declaration.trim_start().splitn(2, char::is_whitespace);
        let (name, rest) = (parts.next().unwrap_or(""), parts.next().unwrap_or("").trim_start());
        // The value may itself hold `<!ENTITY`, so it is read from the whole text.
        let rest =
            file.text.get((rest.as_ptr() as usize).wrapping_sub(file.text.as_ptr() as usize)..);
        if let Some((quote @ ("\"" | "'"), value)) = rest.and_then(|rest| rest.split_at_checked(1))
        {
            values.entry(name).or_insert_with(|| value.split(quote).next().unwrap_or(""));
        }
    }
    if values.is_empty() {
        return Ok(());
    }
    let mut sizes = FxHashMap::default();
    let mut total = 0_usize;
    for name in references(&file.text) {
        total = total.saturating_add(expanded_size(name, &values, &mut sizes, 0));
        if total > limits::ENTITY_BYTES {
            let limit = limits::ENTITY_BYTES >> 20;
            return Err(file
                .error_on(name, format_args!("entities expand to more than {limit} MiB, the limit"))
                .with_kind(ErrorKind::Limit));
        }
    }
    Ok(())
}

fn references(text: &str) -> impl Iterator<Item = &str> {
    text.split('&').skip(1).filter_map(|rest| Some(rest.split_once(';')?.0))
}

fn expanded_size<'a>(
    name: &'a str,
    values: &FxHashMap<&str, &'a str>,
    sizes: &mut FxHashMap<&'a str, usize>,
    depth: usize,
) -> usize {
    let Some(value) = values.get(name).filter(|_| depth < 16) else { return 0 };
    if let Some(&size) = sizes.get(name) {
        return size;
    }
    let size = references(value).fold(value.len(), |size, inner| {
        size.saturating_add(expanded_size(inner, values, sizes, depth + 1))
    });
    sizes.insert(name, size);
    size
}

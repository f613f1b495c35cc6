//! Each shape, in the symbol of its material.

use super::outline::chains;
use super::page::{Page, path};
use crate::geometry::{Point, Segment};
use crate::optics::Material;
use crate::scene::{Piece, Scene, Shape};

const BLACK: &str = "#23272e";
const STEEL: &str = "#76869c";
const BLUE: &str = "#2f7fb8";
const VIOLET: &str = "#8250b4";

/// The fills, which lie under the rays, and the outlines.
pub(super) fn draw(scene: &Scene, page: &Page) -> (String, String) {
    // Dense scenes need a finer pen.
    let fineness = (40.0 / (scene.shapes.len() as f64).sqrt()).clamp(0.3, 1.0);
    let lines = |segments: &[Segment]| -> Vec<Vec<Point>> {
        let place = |chain: Vec<Point>| chain.into_iter().map(|point| page.place(point)).collect();
        chains(segments).into_iter().map(place).collect()
    };
    let stroke = |class: &str, pen: &Pen, lines: &[Vec<Point>]| {
        let runs: Vec<_> = lines.iter().flat_map(|line| page.clip(line)).collect();
        path(&pen.style(class, fineness), &runs)
    };
    let (mut fills, mut outlines) = (String::new(), String::new());
    let plaster = Material::default();
    for pieces in scene.pieces.chunk_by(|a, b| a.shape == b.shape) {
        let shape = &scene.shapes[pieces[0].shape as usize];
        let material =
            shape.material.as_ref().and_then(|name| scene.description.materials.get(&**name));
        let material = material.unwrap_or(&plaster);
        let [open, closed] = [false, true].map(|closed| {
            let wanted = pieces.iter().filter(|piece| piece.closed == closed);
            lines(&wanted.map(|piece: &Piece| piece.segment).collect::<Vec<_>>())
        });
        let (class, pens) = symbol(material);
        if let Some(color) = fill(material, shape) {
            let rule = if shape.even_odd { " fill-rule=\"evenodd\"" } else { "" };
            let cropped: Vec<_> = closed.iter().map(|line| page.crop(line)).collect();
            fills += &path(&format!("class=\"{class}\" fill=\"{color}\"{rule}"), &cropped);
        }
        let ends = open.iter().flat_map(|line| end_marks(material, line)).collect();
        let all = [open, closed, ends].concat();
        outlines.extend(pens.iter().map(|pen| stroke(class, pen, &all)));
    }
    fills += &stroke("low", &Pen::Solid("#b4bac2", 1.0), &lines(&scene.low));
    (fills, outlines)
}

/// An ink and a width.
enum Pen {
    Solid(&'static str, f64),
    /// With the lengths of its dashes and gaps.
    Dashed(&'static str, f64, &'static str),
}

impl Pen {
    fn style(&self, class: &str, fineness: f64) -> String {
        let (Self::Solid(ink, width) | Self::Dashed(ink, width, _)) = self;
        let width = width * fineness;
        let style = format!("class=\"{class}\" stroke=\"{ink}\" stroke-width=\"{width:.1}\"");
        match self {
            Self::Solid(..) => style,
            Self::Dashed(.., dashes) => {
                format!("{style} stroke-linecap=\"butt\" stroke-dasharray=\"{dashes}\"")
            }
        }
    }
}

/// A class for editors, and the pens that trace an outline in turn.
fn symbol(material: &Material) -> (&'static str, &'static [Pen]) {
    use Pen::{Dashed, Solid};
    match material {
        Material::Glass(_) => ("glass", &[Solid(BLUE, 1.2)]),
        Material::Medium(_) => ("medium", &[Solid("#c3cad2", 0.8)]),
        Material::Pane(_) => ("pane", &[Solid("#7db8e0", 2.5)]),
        Material::Mirror(_) | Material::Conductor(_) | Material::IdealMirror(_) => {
            ("mirror", &[Solid(STEEL, 4.0), Solid("#e4eaf2", 1.2)])
        }
        Material::IdealLens(_) => ("lens", &[Solid(BLUE, 2.2)]),
        Material::Splitter(_) => ("splitter", &[Solid("#cfe3f2", 4.0), Dashed(STEEL, 2.0, "6 4")]),
        Material::Filter(_) => ("filter", &[Solid("#c4a6e2", 4.0)]),
        Material::Dichroic(_) => ("dichroic", &[Solid("#c4a6e2", 4.0), Dashed(VIOLET, 2.0, "6 4")]),
        Material::Grating(_) => ("grating", &[Solid(BLACK, 1.2), Dashed(BLACK, 7.0, "1.2 3")]),
        Material::Polarizer(_) => {
            ("polarizer", &[Solid("#d5d9df", 5.0), Dashed(BLACK, 2.0, "2 3")])
        }
        Material::Translucent(_) => ("translucent", &[Solid("#a9afb8", 3.0)]),
        _ => ("blocker", &[Solid(BLACK, 2.5)]),
    }
}

/// Opaque, since a later volume replaces an earlier one. Glass is the bluer for a higher index.
fn fill(material: &Material, shape: &Shape) -> Option<String> {
    let Some(filler) = material.filler(shape.svg_color) else {
        return (shape.painted && shape.is_dark() && !material.is_optical())
            .then(|| "#565c66".into());
    };
    let volume = filler.ok()?.volume;
    let depth = match material {
        Material::Glass(_) => (volume.index.nominal - 1.0).abs().sqrt().clamp(0.3, 1.2),
        _ => return Some(if volume.medium.is_some() { "#f0f1f3" } else { "#fff" }.into()),
    };
    let [red, green, blue] = [62.0, 30.0, 8.0].map(|loss| (255.0 - loss * depth) as u8);
    Some(format!("#{red:02x}{green:02x}{blue:02x}"))
}

/// The arrowheads of an ideal lens or mirror: outward if it gathers light, and inward if it spreads it.
fn end_marks(material: &Material, line: &[Point]) -> Vec<Vec<Point>> {
    let (Some(focal_length), [first, second, ..], [.., before, last]) =
        (material.focal_length(), line, line)
    else {
        return Vec::new();
    };
    let size = ((*last - *first).length() / 5.0).min(9.0);
    let mark = |(end, inner): (&Point, &Point)| {
        let inward = (*inner - *end).normalized() * size;
        let (base, aside) = (*end + inward * focal_length.signum(), inward.left() * 0.7);
        vec![base + aside, *end, base - aside]
    };
    [(first, second), (last, before)].map(mark).into()
}

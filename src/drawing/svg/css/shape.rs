//! The basic shapes that `clip-path` takes.

use cssparser::{Parser, Token};
use kurbo::{Affine, BezPath, Point, Rect, Size, Vec2};

use super::transform::length;
use super::{Parsed, rest};
use crate::drawing::curves;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::drawing::svg) enum Reference {
    Fill,
    Stroke,
    View,
}

/// A shape that waits for the size of its reference box.
pub(in crate::drawing::svg) struct ClipShape {
    pub reference: Reference,
    pub even_odd: bool,
    function: String,
    /// What stands between the commas, without the fill rule.
    arguments: Vec<String>,
}

impl ClipShape {
    pub fn parse(value: &str) -> Option<Self> {
        let (mut reference, mut call) = (None, None);
        let mut input = Parser::new(value);
        while let Ok(token) = input.next().cloned() {
            match token {
                Token::Ident(name) if reference.is_none() => {
                    reference = Some(match &name.to_ascii_lowercase()[..] {
                        "fill-box" | "content-box" | "padding-box" => Reference::Fill,
                        "stroke-box" | "border-box" | "margin-box" => Reference::Stroke,
                        "view-box" => Reference::View,
                        _ => return None,
                    });
                }
                Token::Function(name) if call.is_none() => {
                    let arguments: Parsed<_> = input.parse_nested_block(|input| {
                        input.parse_comma_separated(|input| Ok(rest(input).to_string()))
                    });
                    call = Some((name.to_ascii_lowercase(), arguments.ok()?));
                }
                _ => return None,
            }
        }
        let whole_box = || reference.map(|_| ("inset".into(), vec!["0".into()]));
        let (function, mut arguments) = call.or_else(whole_box)?;
        let rule = arguments.first()?.to_ascii_lowercase();
        if matches!(&function[..], "polygon" | "path") && matches!(&rule[..], "nonzero" | "evenodd")
        {
            arguments.remove(0);
        }
        if function != "path" {
            arguments.iter_mut().for_each(|argument| argument.make_ascii_lowercase());
        }
        let reference = reference.unwrap_or(Reference::Stroke);
        let shape = Self { reference, even_odd: rule == "evenodd", function, arguments };
        shape.outline(Rect::new(0.0, 0.0, 1.0, 1.0)).map(|_| shape)
    }

    /// Empty if it encloses nothing.
    pub fn outline(&self, reference: Rect) -> Option<BezPath> {
        let size = reference.size();
        let path = match (&self.function[..], &self.arguments[..]) {
            ("polygon", corners @ [_, ..]) => {
                let corner = |text: &String| match words(text)[..] {
                    [x, y] => Some((length(x, Some(size.width))?, length(y, Some(size.height))?)),
                    _ => None,
                };
                curves::polyline(corners.iter().map(corner).collect::<Option<Vec<_>>>()?, true)
            }
            ("path", [text]) => {
                let (path, error) = curves::parse_path(Parser::new(text).expect_string().ok()?);
                error.is_none().then_some(path)?
            }
            (name @ ("circle" | "ellipse"), [text]) => oval(name, text, size)?,
            (name, [text]) => {
                let (sides, radii) = text.split_once("round").unwrap_or((text, "0"));
                rounded(rectangle(name, &words(sides), size)?, radii, size)?
            }
            _ => return None,
        };
        Some(Affine::translate(reference.origin().to_vec2()) * path)
    }
}

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

/// Fills in one to four values, as for `margin`.
fn four<'a>(values: &[&'a str]) -> Option<[&'a str; 4]> {
    Some(match *values {
        [a] => [a, a, a, a],
        [a, b] => [a, b, a, b],
        [a, b, c] => [a, b, c, b],
        [a, b, c, d] => [a, b, c, d],
        _ => return None,
    })
}

fn rectangle(name: &str, values: &[&str], Size { width, height }: Size) -> Option<Rect> {
    let (x, y) = (|text| length(text, Some(width)), |text| length(text, Some(height)));
    Some(match (name, values) {
        ("inset", _) => {
            let [top, right, bottom, left] = four(values)?;
            Rect::new(x(left)?, y(top)?, width - x(right)?, height - y(bottom)?)
        }
        ("rect", &[top, right, bottom, left]) => {
            let or = |text, edge| if text == "auto" { edge } else { text };
            Rect::new(
                x(or(left, "0"))?,
                y(or(top, "0"))?,
                x(or(right, "100%"))?,
                y(or(bottom, "100%"))?,
            )
        }
        ("xywh", &[left, top, across, down])
            if !across.starts_with('-') && !down.starts_with('-') =>
        {
            Rect::new(x(left)?, y(top)?, x(left)? + x(across)?, y(top)? + y(down)?)
        }
        _ => return None,
    })
}

/// `radii` are as for `border-radius`.
fn rounded(rect: Rect, radii: &str, size: Size) -> Option<BezPath> {
    let (across, down) = radii.split_once('/').unwrap_or((radii, radii));
    let mut radii = [Vec2::ZERO; 4];
    for ((radii, x), y) in radii.iter_mut().zip(four(&words(across))?).zip(four(&words(down))?) {
        *radii = Vec2::new(extent(x, size.width)?, extent(y, size.height)?);
    }
    let Rect { x0, y0, x1, y1 } = rect;
    if x1 <= x0 || y1 <= y0 {
        return Some(BezPath::new());
    }
    let [a, b, c, d] = radii;
    let crowding =
        ((a.x + b.x).max(c.x + d.x) / rect.width()).max((a.y + d.y).max(b.y + c.y) / rect.height());
    let [a, b, c, d] = radii.map(|radii| radii / crowding.max(1.0));
    let corner = |r: Vec2, x: f64, y: f64| format!("A{} {} 0 0 1 {x} {y}", r.x, r.y);
    let data = [
        format!("M{x0} {}{}", y0 + a.y, corner(a, x0 + a.x, y0)),
        format!("H{}{}", x1 - b.x, corner(b, x1, y0 + b.y)),
        format!("V{}{}", y1 - c.y, corner(c, x1 - c.x, y1)),
        format!("H{}{}Z", x0 + d.x, corner(d, x0, y1 - d.y)),
    ];
    Some(curves::parse_path(&data.concat()).0)
}

fn extent(text: &str, whole: f64) -> Option<f64> {
    length(text, Some(whole)).filter(|_| !text.starts_with('-'))
}

fn oval(name: &str, text: &str, size: Size) -> Option<BezPath> {
    let words = words(text);
    let at = words.iter().position(|&word| word == "at");
    let center = at.map_or(position(&["center"], size), |at| position(&words[at + 1..], size))?;
    let across = [center.x.abs(), (size.width - center.x).abs()];
    let down = [center.y.abs(), (size.height - center.y).abs()];
    let radius = |text, sides: &[f64], whole| match text {
        "closest-side" => sides.iter().copied().reduce(f64::min),
        "farthest-side" => sides.iter().copied().reduce(f64::max),
        _ => extent(text, whole),
    };
    let radii = match (name, &words[..at.unwrap_or(words.len())]) {
        ("circle", given @ ([] | [_])) => {
            let text = given.first().unwrap_or(&"closest-side");
            let diagonal = size.to_vec2().hypot() / std::f64::consts::SQRT_2;
            Vec2::splat(radius(text, &[across, down].concat(), diagonal)?)
        }
        ("ellipse", given @ ([] | [_, _])) => {
            let [x, y] = given.try_into().unwrap_or(["closest-side"; 2]);
            Vec2::new(radius(x, &across, size.width)?, radius(y, &down, size.height)?)
        }
        _ => return None,
    };
    Some(if radii.x > 0.0 && radii.y > 0.0 {
        curves::ellipse(center, radii)
    } else {
        BezPath::new()
    })
}

fn position(words: &[&str], size: Size) -> Option<Point> {
    let (first, second) = match words {
        [_] => (words, &["center"][..]),
        [_, _] | [_, _, _, _] => words.split_at(words.len() / 2),
        _ => return None,
    };
    let along = |words: &[&str], [near, far]: [&str; 2], whole: f64| match *words {
        ["center"] => Some(whole / 2.0),
        [side] if side == near => Some(0.0),
        [side] if side == far => Some(whole),
        [offset] => length(offset, Some(whole)),
        [side, offset] if side == near => length(offset, Some(whole)),
        [side, offset] if side == far => Some(whole - length(offset, Some(whole))?),
        _ => None,
    };
    let place = |x, y| {
        Some(Point::new(
            along(x, ["left", "right"], size.width)?,
            along(y, ["top", "bottom"], size.height)?,
        ))
    };
    place(first, second).or_else(|| place(second, first))
}

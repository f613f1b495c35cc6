//! Reads the `.poly` and `.node` files of Shewchuk's Triangle.

use kurbo::{Affine, PathEl};

use super::curves::from_kurbo;
use super::{Drawing, Element, Figure, Ink};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Point;
use crate::input::text::{TextFile, parse_number};
use crate::input::{files, limits};

struct PolyFile {
    points: Vec<Point>,
    segments: Vec<[u32; 2]>,
}

/// One figure, already placed, with a subpath for each segment. It is filled if they form loops.
///
/// `node_file` is called if the file leaves its vertices to the `.node` file beside it.
pub(crate) fn read(
    file: &TextFile,
    placement: Affine,
    node_file: impl FnOnce() -> Result<TextFile>,
) -> Result<Drawing> {
    let PolyFile { mut points, segments } = match &files::extension(&file.path)[..] {
        "node" => read_node(file)?,
        _ => read_poly(file, node_file)?,
    };
    if points.is_empty() {
        return Err(file.error(0..1, "the file is empty: it has no vertices"));
    }
    let to_kurbo = |point: Point| kurbo::Point::new(point.x, point.y);
    if placement != Affine::IDENTITY {
        points.iter_mut().for_each(|point| *point = from_kurbo(placement * to_kurbo(*point)));
    }
    limits::check_range(points.iter().copied()).map_err(|error| error.within(&file.path))?;
    let mut degrees = vec![0_u32; points.len()];
    segments.iter().flatten().for_each(|&end| degrees[end as usize] += 1);
    let lone = points.iter().zip(&degrees).filter(|(_, degree)| **degree == 0);
    let steps = segments.iter().flat_map(|ends| {
        let [from, to] = ends.map(|end| to_kurbo(points[end as usize]));
        [PathEl::MoveTo(from), PathEl::LineTo(to)]
    });
    let loops = degrees.iter().all(|degree| degree % 2 == 0);
    let figure = Figure {
        path: steps.collect(),
        fill: loops.then_some(Ink { rgb: [0; 3], solid: true }),
        // Segments have no direction, so only this rule can fill them.
        even_odd: true,
        ..Figure::default()
    };
    Ok(Drawing {
        figures: vec![figure],
        elements: vec![Element::default()],
        lone_points: lone.map(|(point, _)| *point).collect(),
        placement,
        ..Drawing::default()
    })
}

fn read_node(file: &TextFile) -> Result<PolyFile> {
    let mut rows = Rows::new(file);
    let (points, _) = rows.vertices()?;
    rows.expect_end(points.len())?;
    Ok(PolyFile { points, segments: Vec::new() })
}

fn read_poly(file: &TextFile, node_file: impl FnOnce() -> Result<TextFile>) -> Result<PolyFile> {
    let mut rows = Rows::new(file);
    let (mut points, mut first) = rows.vertices()?;
    if points.is_empty() {
        let cause = |error: &Error| {
            format!("there are no vertices here, so they must be in a .node file: {error}")
        };
        let node_file = node_file().map_err(|error| {
            file.error_on(rows.fields[0], cause(&error)).with_kind(error.kind())
        })?;
        let mut node_rows = Rows::new(&node_file);
        (points, first) = node_rows.vertices()?;
        node_rows.expect_end(points.len())?;
    }
    let count = rows.count("segments", 2)?;
    let mut segments = Vec::new();
    for index in 0..count {
        rows.row(3, || format!("segment {} of {count} (its number and two vertices)", index + 1))?;
        rows.whole(0)?;
        let end = |field: usize| {
            let number = rows.whole(field)?;
            let index = number.checked_sub(first).filter(|&index| index < points.len());
            index.map(|index| index as u32).ok_or_else(|| {
                let last = (first + points.len()).saturating_sub(1);
                let cause = format!("there is no vertex {number}; they run from {first} to {last}");
                file.error_on(rows.fields[field], cause)
            })
        };
        segments.push([end(1)?, end(2)?]);
    }
    // Holes and regions change nothing, but a segment where they should start would be lost.
    if rows.advance() && rows.fields.get(1).is_some_and(|field| parse_number(field).is_some()) {
        let cause = format!(
            "expected the number of holes; are there more than the {count} segments declared?"
        );
        return Err(file.error_on(rows.fields[0], cause));
    }
    Ok(PolyFile { points, segments })
}

struct Rows<'a> {
    file: &'a TextFile,
    lines: std::str::Lines<'a>,
    /// Of the current row.
    fields: Vec<&'a str>,
}

impl<'a> Rows<'a> {
    fn new(file: &'a TextFile) -> Self {
        Self { file, lines: file.text.lines(), fields: Vec::new() }
    }

    /// Moves to the next row that is not blank or a comment.
    fn advance(&mut self) -> bool {
        self.fields.clear();
        for line in self.lines.by_ref() {
            let line = line.split('#').next().unwrap_or("").trim();
            // Where blanks separate the fields, a comma within one is a decimal comma.
            let commas_separate = !line.contains(char::is_whitespace);
            let fields = line.split(|c: char| c.is_whitespace() || (commas_separate && c == ','));
            let fields =
                fields.map(|field| field.trim_end_matches(',')).filter(|field| !field.is_empty());
            self.fields.extend(fields.take(8));
            if !self.fields.is_empty() {
                return true;
            }
        }
        false
    }

    fn row(&mut self, least_fields: usize, what: impl Fn() -> String) -> Result<()> {
        if !self.advance() {
            let end = self.file.text.len();
            return Err(self.file.error(end..end, format_args!("the file ends before {}", what())));
        }
        if self.fields.len() < least_fields {
            return Err(self.file.error_on(self.fields[0], format_args!("expected {}", what())));
        }
        Ok(())
    }

    /// Reads a row that opens a section.
    fn count(&mut self, things: &str, most_fields: usize) -> Result<usize> {
        self.row(1, || format!("the number of {things}"))?;
        let numbers = self.fields.iter().take_while(|field| parse_number(field).is_some()).count();
        if numbers == 0 || numbers > most_fields {
            let cause = format!(
                "expected the number of {things}; check the counts, and start comments with `#`"
            );
            return Err(self.file.error_on(self.fields[0], cause));
        }
        self.fields.truncate(numbers);
        match self.whole(0)? {
            count if count <= limits::SEGMENTS => Ok(count),
            count => {
                let cause =
                    format!("{count} {things} are more than the limit of {}", limits::SEGMENTS);
                Err(self.file.error_on(self.fields[0], cause).with_kind(ErrorKind::Limit))
            }
        }
    }

    fn number(&self, field: usize) -> Result<f64> {
        let text = self.fields[field];
        parse_number(text).ok_or_else(|| self.file.error_on(text, "expected a finite number"))
    }

    fn whole(&self, field: usize) -> Result<usize> {
        let text = self.fields[field];
        let number = parse_number(text).filter(|n| n.fract() == 0.0 && (0.0..1e15).contains(n));
        number
            .map(|n| n as usize)
            .ok_or_else(|| self.file.error_on(text, "expected a whole number from 0 up"))
    }

    /// The vertices, and the number of the first.
    fn vertices(&mut self) -> Result<(Vec<Point>, usize)> {
        let count = self.count("vertices", 4)?;
        if count > 0 && self.fields.len() > 1 && self.whole(1)? != 2 {
            return Err(self.file.error_on(self.fields[1], "the dimension must be 2"));
        }
        let (mut points, mut first) = (Vec::new(), 0);
        for index in 0..count {
            self.row(3, || format!("vertex {} of {count} (its number, x and y)", index + 1))?;
            let number = self.whole(0)?;
            if index == 0 {
                first = number;
            } else if number != first + index {
                let cause =
                    format!("expected vertex {}: vertices are numbered in order", first + index);
                return Err(self.file.error_on(self.fields[0], cause));
            }
            points.push(Point::new(self.number(1)?, self.number(2)?));
        }
        Ok((points, first))
    }

    fn expect_end(&mut self, vertices: usize) -> Result<()> {
        if self.advance() {
            let cause = format!("the file goes on after the {vertices} vertices that it declares");
            return Err(self.file.error_on(self.fields[0], cause));
        }
        Ok(())
    }
}

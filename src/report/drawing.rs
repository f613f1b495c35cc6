//! Walls, cells and rays as SVG.

use std::fmt::Write;

use super::grid_lines;
use crate::accel::{Ray, Tracer};
use crate::geometry::{Bounds, Point, Segment};
use crate::scene::Scene;

pub(super) const WALL_INK: &str = "#16191d";
pub(super) const CELL_INK: &str = "#4c9be8";
pub(super) const RAY_INK: &str = "#e8402a";

/// A compact drawing, for a page.
pub(crate) struct Thumbnail {
    pub svg: String,
    /// Its width over its height.
    pub aspect: f64,
    /// How many of the shortest walls and cell edges it lacks.
    pub left_out: usize,
}

pub(crate) struct Drawing {
    pub bounds: Bounds,
    pub walls: Vec<Segment>,
    /// Drawn, but no obstacle.
    pub low: Vec<Segment>,
    pub cells: Vec<Segment>,
    pub rays: Vec<Segment>,
    pub grid: bool,
    y_up: bool,
}

impl Drawing {
    pub const SAMPLE_RAYS: usize = 24;
    /// A thumbnail keeps this many of its longest cell edges, and as many walls.
    const THUMBNAIL_SEGMENTS: usize = 40_000;
    /// A share of the longer side.
    const MARGIN: f64 = 0.01;

    /// A ray that misses ends at the border.
    pub fn traced(scene: &Scene, tracer: &Tracer, rays: &[Ray]) -> Self {
        let bounds = tracer.bounds();
        let path = |ray: &Ray| {
            let inside = bounds.clip_ray(ray.origin, ray.direction).map_or(0.0, |span| span.1);
            Segment::new(ray.origin, ray.at(tracer.cast(ray).distance.min(inside)))
        };
        Self {
            bounds,
            walls: scene.segments(),
            low: Vec::new(),
            grid: false,
            y_up: scene.y_up,
            cells: tracer.outlines(),
            rays: rays.iter().map(path).collect(),
        }
    }

    /// A file in the scene's own units, unless those are beyond what viewers' `f32` can show. An SVG's y
    /// runs down, so that of a scene with y up is negated.
    pub fn svg(&self) -> String {
        let size = self.bounds.longer_side();
        let is_ordinary =
            (0.1..1e6).contains(&size) && self.bounds.center().length() < 100.0 * size;
        let (origin, scale) =
            if is_ordinary { (Point::default(), 1.0) } else { (self.bounds.min, 1000.0 / size) };
        self.render(origin, scale, (6.0 - (size * scale).log10()).ceil() as usize)
    }

    pub fn thumbnail(mut self) -> Thumbnail {
        let mut left_out = 0;
        for segments in [&mut self.walls, &mut self.cells] {
            if segments.len() > Self::THUMBNAIL_SEGMENTS {
                left_out += segments.len() - Self::THUMBNAIL_SEGMENTS;
                segments.sort_by(|a, b| b.length().total_cmp(&a.length()));
                segments.truncate(Self::THUMBNAIL_SEGMENTS);
            }
        }
        let side = self.bounds.longer_side();
        let page = self.bounds.grown(Self::MARGIN * side).size();
        // Whole numbers, fine enough for the page's closest zoom.
        let svg = self.render(self.bounds.min, 30_000.0 / side, 0);
        Thumbnail { svg, aspect: page.x / page.y, left_out }
    }

    fn render(&self, origin: Point, scale: f64, decimals: usize) -> String {
        let down = if self.y_up { -scale } else { scale };
        let place =
            |point: Point| Point::new((point.x - origin.x) * scale, (point.y - origin.y) * down);
        let frame = Bounds::around([self.bounds.min, self.bounds.max].map(place));
        let pixel = frame.longer_side() / 1000.0;
        let page = frame.grown(Self::MARGIN * frame.longer_side());
        let (Point { x, y }, Point { x: width, y: height }) = (page.min, page.size());
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{:.0}\" height=\"{:.0}\" \
             viewBox=\"{x} {y} {width} {height}\" fill=\"none\" stroke-linecap=\"round\" \
             style=\"background:#fff\">\n",
            width / pixel,
            height / pixel,
        );
        // Dense scenes need a finer pen.
        let pen = pixel * (40.0 / (self.walls.len() as f64).sqrt()).clamp(0.7, 2.5);
        let origins: Vec<_> = self.rays.iter().map(|ray| Segment::new(ray.a, ray.a)).collect();
        let layers = [
            ("cells", &self.cells, CELL_INK, 0.5 * pen),
            ("low", &self.low, "#8a9099", 0.8 * pen),
            ("walls", &self.walls, WALL_INK, 1.2 * pen),
            ("rays", &self.rays, RAY_INK, 1.6 * pixel),
            ("origins", &origins, RAY_INK, 7.0 * pixel),
        ];
        for (class, segments, color, width) in
            layers.into_iter().filter(|layer| !layer.1.is_empty())
        {
            let _ = writeln!(
                svg,
                "<g class=\"{class}\" stroke=\"{color}\" stroke-width=\"{}\">",
                width as f32
            );
            // XML readers limit the length of an attribute.
            for some in segments.chunks(2000) {
                svg += "<path d=\"";
                for [a, b] in some.iter().map(|segment| [segment.a, segment.b].map(place)) {
                    let _ =
                        write!(svg, "M{:.4$} {:.4$} {:.4$} {:.4$}", a.x, a.y, b.x, b.y, decimals);
                }
                svg += "\"/>\n";
            }
            svg += "</g>\n";
        }
        if self.grid {
            svg += &self.grid_markup(place, frame, pixel, decimals);
        }
        svg + "</svg>\n"
    }

    /// `frame` and `pixel` are in the file's units, to which `place` leads.
    fn grid_markup(
        &self,
        place: impl Fn(Point) -> Point,
        frame: Bounds,
        pixel: f64,
        decimals: usize,
    ) -> String {
        let (mut lines, mut labels) = (String::new(), String::new());
        for (axis, values) in
            grid_lines(self.bounds, self.bounds.longer_side() / 1000.0).iter().enumerate()
        {
            for (value, label) in values {
                let at = place(Point::new(*value, *value));
                let (x, y, way) = [(at.x, frame.min.y, 'V'), (frame.min.x, at.y, 'H')][axis];
                let _ = write!(
                    lines,
                    "M{x:.decimals$} {y:.decimals$}{way}{:.decimals$}",
                    frame.max.on_axis(1 - axis)
                );
                // In pixels, since viewers round very small fonts.
                let (x, y) = (x / pixel + 2.0, y / pixel + [0.0, 11.0][axis]);
                let _ = writeln!(labels, "<text x=\"{x:.1}\" y=\"{y:.1}\">{label}</text>");
            }
        }
        format!(
            "<g class=\"grid\">\n<path stroke=\"#1a9a6c\" stroke-opacity=\"0.5\" stroke-width=\"{}\" d=\"{lines}\"/>\n\
         <g transform=\"scale({pixel})\" fill=\"#0b6644\" font-family=\"sans-serif\" font-size=\"11\">\n{labels}</g>\n</g>\n",
            0.7 * pixel as f32,
        )
    }
}

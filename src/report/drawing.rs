//! Walls, cells and rays as SVG.

use std::fmt::Write;

use super::grid::grid_markup;
use crate::accel::{Ray, Tracer};
use crate::geometry::{Bounds, Point, Segment};
use crate::mesh::Domain;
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
    low: Vec<Segment>,
    pub cells: Vec<Segment>,
    pub rays: Vec<Segment>,
    /// Points, each with the corners of what it sees.
    pub views: Vec<(Point, Vec<Point>)>,
    pub grid: bool,
    y_up: bool,
}

impl Drawing {
    /// How the opening tag ends, until an editor saves the file.
    pub const SIGNATURE: &str =
        "fill=\"none\" stroke-linecap=\"round\" style=\"background:#fff\">\n<g class=";
    pub const SAMPLE_RAYS: usize = 24;
    /// A thumbnail keeps this many of its longest cell edges, and as many walls.
    const THUMBNAIL_SEGMENTS: usize = 40_000;
    /// A share of the longer side.
    const MARGIN: f64 = 0.01;

    /// The walls alone.
    pub fn of(scene: &Scene) -> Self {
        Self {
            bounds: Domain::bounds_of(&scene.walls),
            walls: scene.segments(),
            low: Vec::new(),
            cells: Vec::new(),
            rays: Vec::new(),
            views: Vec::new(),
            grid: false,
            y_up: scene.y_up,
        }
    }

    /// A ray that misses ends at the border.
    pub fn traced(scene: &Scene, tracer: &Tracer, rays: &[Ray]) -> Self {
        let bounds = tracer.bounds();
        let path = |ray: &Ray| {
            let inside = bounds.clip_ray(ray.origin, ray.direction).map_or(0.0, |span| span.1);
            Segment::new(ray.origin, ray.at(tracer.cast(ray).distance.min(inside)))
        };
        Self { cells: tracer.outlines(), rays: rays.iter().map(path).collect(), ..Self::of(scene) }
    }

    /// Adds the low outlines, and shows no more than the page.
    pub fn frame_page(&mut self, scene: &Scene) {
        self.low.clone_from(&scene.low);
        let low = Bounds::around(scene.low.iter().flat_map(|line| [line.a, line.b]));
        self.bounds = Self::page_of(scene, self.bounds.union(low));
    }

    /// The part of `bounds` on the scene's page, if there is one. Maps have roads that run far off it.
    pub fn page_of(scene: &Scene, bounds: Bounds) -> Bounds {
        let shown = scene
            .page
            .map(|page| Bounds::around([page.min, page.max].map(|corner| bounds.clamp(corner))));
        shown.filter(|shown| shown.size().x > 0.0 && shown.size().y > 0.0).unwrap_or(bounds)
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
        let origins = self.rays.iter().map(|ray| ray.a).chain(self.views.iter().map(|view| view.0));
        let origins: Vec<_> = origins.map(|origin| Segment::new(origin, origin)).collect();
        for (_, corners) in &self.views {
            svg += "<g class=\"view\" fill=\"#f5a800\" fill-opacity=\"0.45\"><polygon points=\"";
            for Point { x, y } in corners.iter().copied().map(place) {
                let _ = write!(svg, "{x:.decimals$},{y:.decimals$} ");
            }
            svg += "\"/></g>\n";
        }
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
            svg += &grid_markup(self.bounds, place, frame, pixel, decimals);
        }
        svg + "</svg>\n"
    }
}

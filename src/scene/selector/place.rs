//! Where a drawing's figures are.

use std::cell::{OnceCell, RefCell};

use kurbo::{BezPath, ParamCurveNearest, PathEl, Point, Rect, Shape};
use rustc_hash::FxHashMap;

use crate::drawing::{Drawing, Figure, Kind};

/// A point this near to a line is on it, as a share of the drawing's longer side.
const AIM: f64 = 2e-3;

/// Works nothing out until a selector asks.
pub(in crate::scene) struct Places<'a> {
    pub drawing: &'a Drawing,
    bounds: OnceCell<Vec<Rect>>,
    topmost: RefCell<FxHashMap<[u64; 2], Option<usize>>>,
}

impl<'a> Places<'a> {
    pub fn new(drawing: &'a Drawing) -> Self {
        Self { drawing, bounds: OnceCell::new(), topmost: RefCell::default() }
    }

    fn bounds(&self) -> &[Rect] {
        self.bounds.get_or_init(|| self.drawing.figures.iter().map(Figure::bounds).collect())
    }

    pub(super) fn is_within(&self, figure: usize, min: (f64, f64), max: (f64, f64)) -> bool {
        let area = Rect::from_points(min, max);
        let rounding = 1e-6 * area.size().max_side();
        area.inflate(rounding, rounding).contains_rect(self.bounds()[figure])
    }

    pub fn topmost(&self, x: f64, y: f64) -> Option<usize> {
        let mut known = self.topmost.borrow_mut();
        *known.entry([x, y].map(f64::to_bits)).or_insert_with(|| self.find(Point::new(x, y)))
    }

    /// The last figure that paints `point`, unless a smaller outline is drawn around it later.
    fn find(&self, point: Point) -> Option<usize> {
        let bounds = self.bounds();
        let all = bounds.iter().copied().reduce(|a, b| a.union(b))?;
        let side = |area: Rect| area.size().max_side();
        let aim = AIM * side(all).min(self.drawing.page_bounds().map_or(f64::INFINITY, side));
        let smaller = |found: Option<usize>, index: usize| {
            found.filter(|&found| bounds[found].area() < bounds[index].area()).or(Some(index))
        };
        let mut around = None;
        for (index, figure) in self.drawing.figures.iter().enumerate().rev() {
            let scale = figure.transform.determinant().abs().sqrt();
            let pen = figure.stroke.as_ref().map(|stroke| aim.max(stroke.pen.width * scale / 2.0));
            let reach = pen.unwrap_or(0.0);
            if !bounds[index].inflate(reach, reach).contains(point)
                || !figure.is_painted()
                || figure.kind == Kind::Background
                || !self.shows(figure.clip, point)
            {
                continue;
            }
            let path = figure.placed();
            let is_near =
                |line: kurbo::PathSeg| line.nearest(point, 1e-6).distance_sq <= reach * reach;
            if pen.is_some() && path.segments().any(is_near) {
                return Some(index);
            }
            if encloses(figure, point) {
                if figure.fill.is_some() {
                    return smaller(around, index);
                } else if path.elements().last() == Some(&PathEl::ClosePath) {
                    around = smaller(around, index);
                }
            }
        }
        around
    }

    fn shows(&self, clip: Option<usize>, point: Point) -> bool {
        let clips = &self.drawing.clips;
        std::iter::successors(clip, |&clip| clips[clip].within)
            .all(|clip| clips[clip].parts.iter().any(|part| encloses(part, point)))
    }
}

fn encloses(figure: &Figure, point: Point) -> bool {
    let path = figure.placed();
    let subpaths = path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    let closed = |subpath: &[PathEl]| subpath.iter().copied().chain([PathEl::ClosePath]).collect();
    let turns: i32 = subpaths.map(closed).map(|subpath: BezPath| subpath.winding(point)).sum();
    if figure.even_odd { turns % 2 != 0 } else { turns != 0 }
}

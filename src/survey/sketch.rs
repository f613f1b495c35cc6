//! A drawing as coarse polylines, which is all that guessing needs.

use kurbo::PathEl;

use super::grid::Grid;
use super::role::Role;
use crate::drawing::curves::from_kurbo;
use crate::drawing::{Drawing, Ink, Kind};
use crate::geometry::{Bounds, Point, Segment};

/// Cells along the longer side of the grid on which shapes are found to touch.
const CELLS: usize = 900;

pub(super) struct Sketch {
    /// In drawing order.
    pub marks: Vec<Mark>,
    pub page: Option<Bounds>,
    /// What is drawn on the page.
    pub bounds: Bounds,
    /// The colour behind everything.
    pub paper: [u8; 3],
}

/// One painted figure.
pub(super) struct Mark {
    pub figure: usize,
    /// A closed one ends with its first point.
    pub runs: Vec<Vec<Point>>,
    pub bounds: Bounds,
    pub length: f64,
    pub fill: Option<Ink>,
    pub even_odd: bool,
    /// Its fill hides all that is under it.
    pub covers: bool,
    pub stroke: Option<Ink>,
    pub width: f64,
    pub dashed: bool,
    /// `None` until something is known, which in the end means a wall.
    pub role: Option<Role>,
}

/// Marks that touch one another.
pub(super) struct Cluster {
    pub marks: Vec<usize>,
    pub bounds: Bounds,
    pub length: f64,
}

impl Sketch {
    pub fn of(drawing: &Drawing) -> Self {
        let corners = |rect: kurbo::Rect| {
            Bounds::around([(rect.x0, rect.y0).into(), (rect.x1, rect.y1).into()])
        };
        let is_sane = |bounds: Bounds| {
            [bounds.min, bounds.max].iter().all(|at| at.x.abs().max(at.y.abs()) < 1e15)
        };
        let (mut marks, mut paper) = (Vec::new(), [255; 3]);
        for (index, figure) in
            drawing.figures.iter().enumerate().filter(|(_, figure)| figure.is_painted())
        {
            if figure.kind == Kind::Background {
                paper = figure.fill.map_or(paper, |ink| ink.rgb);
            }
            let bounds = corners(figure.bounds());
            if figure.kind != Kind::Shape || !is_sane(bounds) || bounds.longer_side() <= 0.0 {
                continue;
            }
            let runs = runs(&figure.placed(), bounds.longer_side() / 150.0, figure.fill.is_some());
            let pen = figure.stroke.as_ref();
            let mut mark = Mark {
                figure: index,
                runs,
                bounds,
                length: 0.0,
                fill: figure.fill,
                even_odd: figure.even_odd,
                covers: figure.opaque && figure.clip.is_none(),
                stroke: figure.stroke_ink(),
                width: pen
                    .map_or(0.0, |pen| pen.pen.width * figure.transform.determinant().abs().sqrt()),
                dashed: pen.is_some_and(|pen| pen.dashed),
                role: None,
            };
            mark.length = mark.segments().map(|segment| segment.length()).sum();
            marks.extend((mark.length > 0.0).then_some(mark));
        }
        let page = drawing.page_bounds().map(corners);
        let mut sketch = Self { marks, page, bounds: Bounds::EMPTY, paper };
        sketch.refit();
        sketch
    }

    /// Shrinks the bounds to what may still be a wall.
    pub fn refit(&mut self) {
        let walls = self.marks.iter().filter(|mark| mark.may_be_wall());
        let all = walls.fold(Bounds::EMPTY, |all, mark| all.union(mark.bounds));
        let shown =
            self.page.map(|page| Bounds { min: page.clamp(all.min), max: page.clamp(all.max) });
        self.bounds =
            shown.filter(|shown| shown.size().x > 0.0 && shown.size().y > 0.0).unwrap_or(all);
    }

    pub fn size(&self) -> f64 {
        self.bounds.longer_side()
    }

    /// Whether something goes on well past the page, as a map does.
    pub fn runs_off(&self, bounds: Bounds) -> bool {
        self.page.is_some_and(|page| bounds.union(page).longer_side() > 1.15 * page.longer_side())
    }

    /// Whether a good part of what is drawn is off the page.
    pub fn is_a_map(&self) -> bool {
        self.length_of(|mark| self.runs_off(mark.bounds)) > 0.1 * self.length_of(|_| true)
    }

    pub fn grid(&self) -> Grid {
        Grid::over(self.bounds, CELLS)
    }

    /// Gives a role to those of `marks` that are not known to be anything but walls.
    pub fn assign(&mut self, marks: impl IntoIterator<Item = usize>, role: Role) {
        for mark in marks {
            if self.marks[mark].may_be_wall() {
                self.marks[mark].role = Some(role);
            }
        }
    }

    pub fn length_of(&self, wanted: impl Fn(&Mark) -> bool) -> f64 {
        self.marks.iter().filter(|mark| wanted(mark)).map(|mark| mark.length).sum()
    }

    /// The `wanted` marks by what they touch, longest first.
    pub fn clusters(&self, wanted: impl Fn(&Mark) -> bool) -> Vec<Cluster> {
        let grid = self.grid();
        let (mut owners, mut parents) =
            (vec![u32::MAX; grid.len()], (0..self.marks.len()).collect::<Vec<_>>());
        let members: Vec<_> =
            (0..self.marks.len()).filter(|&mark| wanted(&self.marks[mark])).collect();
        for &mark in &members {
            for segment in self.marks[mark].segments() {
                // A square of four cells, so that marks in neighbouring cells meet.
                grid.along(segment, |cell| {
                    for cell in [cell, cell + 1, cell + grid.width, cell + grid.width + 1] {
                        let other = std::mem::replace(&mut owners[cell], mark as u32) as usize;
                        if other != mark && other < parents.len() {
                            let [a, b] = [mark, other].map(|mark| root(&mut parents, mark));
                            parents[a] = b;
                        }
                    }
                });
            }
        }
        let (mut places, mut clusters) = (vec![usize::MAX; parents.len()], Vec::new());
        for mark in members {
            let place = &mut places[root(&mut parents, mark)];
            if *place == usize::MAX {
                *place = clusters.len();
                clusters.push(Cluster { marks: Vec::new(), bounds: Bounds::EMPTY, length: 0.0 });
            }
            let cluster = &mut clusters[*place];
            cluster.marks.push(mark);
            cluster.bounds = cluster.bounds.union(self.marks[mark].bounds);
            cluster.length += self.marks[mark].length;
        }
        clusters.sort_by(|a, b| b.length.total_cmp(&a.length));
        clusters
    }
}

impl Mark {
    pub fn may_be_wall(&self) -> bool {
        matches!(self.role, None | Some(Role::Wall))
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> + Clone {
        self.runs.iter().flat_map(|run| run.array_windows().map(|&[a, b]| Segment { a, b }))
    }

    pub fn size(&self) -> f64 {
        self.bounds.longer_side()
    }

    /// The sides of the box around it that lies along its longest segment, longer one first.
    pub fn extent(&self) -> [f64; 2] {
        let Some(longest) = self.segments().max_by(|a, b| a.length().total_cmp(&b.length())) else {
            return [0.0; 2];
        };
        let along = longest.vector().normalized();
        let turned =
            self.runs.iter().flatten().map(|&at| Point::new(at.dot(along), along.cross(at)));
        let size = Bounds::around(turned).size();
        [size.x.max(size.y), size.x.min(size.y)]
    }

    /// The area within each of its runs, as if they were closed.
    pub fn areas(&self) -> impl Iterator<Item = f64> {
        let swept = |run: &Vec<Point>| {
            run.array_windows().map(|&[a, b]| (a - run[0]).cross(b - run[0])).sum::<f64>()
        };
        self.runs.iter().map(move |run| swept(run).abs() / 2.0)
    }

    pub fn is_closed(&self) -> bool {
        self.runs.iter().all(|run| run.len() > 3 && run[0] == run[run.len() - 1])
    }

    /// Whether its fill stands out from `paper`.
    pub fn is_inked_on(&self, paper: [u8; 3]) -> bool {
        self.fill.is_some_and(|ink| ink.rgb.iter().zip(paper).any(|(a, b)| a.abs_diff(b) > 60))
    }

    pub fn is_filled_dark(&self) -> bool {
        self.fill.is_some_and(|ink| ink.rgb.iter().all(|&channel| channel < 110))
    }
}

pub(super) fn holds(outer: Bounds, inner: Bounds) -> bool {
    outer.contains(inner.min) && outer.contains(inner.max)
}

fn runs(path: &kurbo::BezPath, tolerance: f64, filled: bool) -> Vec<Vec<Point>> {
    let mut runs: Vec<Vec<Point>> = Vec::new();
    let close =
        |run: &mut Vec<Point>| run.extend(Some(run[0]).filter(|first| run.last() != Some(first)));
    kurbo::flatten(path, tolerance, |element| match (element, runs.last_mut()) {
        (PathEl::MoveTo(to), _) => runs.push(vec![from_kurbo(to)]),
        (PathEl::LineTo(to), Some(run)) if run.last() != Some(&from_kurbo(to)) => {
            run.push(from_kurbo(to))
        }
        (PathEl::ClosePath, Some(run)) => close(run),
        _ => {}
    });
    runs.retain(|run| run.len() > 1);
    runs.iter_mut().filter(|run| filled && run.len() > 2).for_each(close);
    runs
}

fn root(parents: &mut [usize], mut item: usize) -> usize {
    while parents[item] != item {
        parents[item] = parents[parents[item]];
        item = parents[item];
    }
    item
}

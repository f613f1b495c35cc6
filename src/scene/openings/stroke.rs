//! The opening that is meant by a rough stroke along a wall, or across it.

use super::fit::Walls;
use super::store::Store;
use super::strip::Strip;
use crate::geometry::{Bounds, Point, Segment};
use crate::scene::Scene;

/// As shares of the scene's size: the most width of an opening that is drawn across its wall, and how far a
/// stroke may stray from a wall that it follows.
const USUAL_WIDTH: f64 = 0.07;
const STRAY: f64 = 0.02;

impl Scene {
    /// The opening's line and depth; `None` if no wall is near.
    pub(crate) fn opening_for(&self, stroke: Segment) -> Option<(Segment, f64)> {
        let store = Store::new(self.pieces.clone(), std::iter::empty());
        let (walls, size) = (Walls(&store), self.walls.bounds().longer_side());
        let stroke = Some(stroke).filter(|stroke| stroke.length() > 1e-6 * size)?;
        let window = along(&walls, stroke, size).or_else(|| across(&walls, stroke, size))?;
        let strip = deepened(&walls, window, size);
        let Bounds { min, max } = strip.extent;
        let [from, to] =
            [min.x, max.x].map(|x| strip.in_scene(Point::new(x, (min.y + max.y) / 2.0)));
        Some((Segment::new(from, to), 1.1 * strip.depth() + 0.002 * size))
    }
}

/// Takes in face after face, until a room lies before the next. A traced or hatched wall has many.
fn deepened(walls: &Walls, window: Strip, size: f64) -> Strip {
    let (length, Bounds { min, max }) = (window.length(), window.extent);
    let (room, thickest) =
        ((0.35 * length).min(1.25 * STRAY * size), length.min(USUAL_WIDTH * size));
    let faces = walls.faces(window.grown(0.0, thickest));
    let mut depths: Vec<_> = faces.flat_map(|face| [face.a.y, face.b.y]).collect();
    depths.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    let (mut low, mut high) = (min.y, max.y);
    for depth in depths {
        let wider = (low.min(depth), high.max(depth));
        if (low - room..high + room).contains(&depth) && wider.1 - wider.0 <= thickest {
            (low, high) = wider;
        }
    }
    window.with(Bounds { min: Point { y: low, ..min }, max: Point { y: high, ..max } })
}

/// On the face nearest to the stroke, if faces run beside most of it.
fn along(walls: &Walls, stroke: Segment, size: f64) -> Option<Strip> {
    let strip = Strip::around(stroke, [stroke.a, stroke.b]);
    let near = strip.grown(0.0, (STRAY * size).min(0.5 * strip.length()));
    let faces: Vec<_> = walls.faces(near).collect();
    let way = faces
        .iter()
        .fold(Point::default(), |sum, face| sum + face.vector() * face.vector().x.signum());
    if way.x < 0.7 * strip.length() {
        return None;
    }
    let middle = strip.local(stroke.at(0.5));
    let nearest =
        faces.iter().min_by(|a, b| a.distance_to(middle).total_cmp(&b.distance_to(middle)))?;
    let (on_face, half) =
        (nearest.at(nearest.share_nearest(middle)), way.normalized() * (strip.length() / 2.0));
    let center = middle + half.left() * (half.cross(on_face - middle) / half.dot(half));
    let ends = [center - half, center + half].map(|end| strip.in_scene(end));
    Some(Strip::around(Segment::new(ends[0], ends[1]), ends))
}

/// Through the faces that the stroke crosses, as far as they can be one wall's.
fn across(walls: &Walls, stroke: Segment, size: f64) -> Option<Strip> {
    let strip = Strip::around(stroke, [stroke.a, stroke.b]);
    // Whoever has zoomed in makes short strokes, and means small windows.
    let width = (2.0 * stroke.length()).min(USUAL_WIDTH * size);
    let lines: Vec<_> = walls.inside(strip.grown(0.0, 0.2 * width)).collect();
    let crossed = lines.iter().filter(|line| line.a.y * line.b.y <= 0.0 && line.a.y != line.b.y);
    let crossings: Vec<_> =
        crossed.map(|line| (line.at(line.a.y / (line.a.y - line.b.y)), line)).collect();
    let apart = |point: Point| (point.x - strip.length() / 2.0).abs();
    let &(center, face) = crossings.iter().min_by(|a, b| apart(a.0).total_cmp(&apart(b.0)))?;
    let is_beside = |line: &&Segment| {
        line.vector().cross(face.vector()).abs() < 0.5 * line.length() * face.length()
    };
    let way = lines.iter().filter(is_beside).fold(Point::default(), |sum, line| {
        sum + line.vector() * line.vector().dot(face.vector()).signum()
    });
    let half = way.normalized() * (width / 2.0);
    let ends = [center - half, center + half].map(|end| strip.in_scene(end));
    let same_wall = crossings
        .iter()
        .map(|crossing| crossing.0)
        .filter(|point| (point.x - center.x).abs() < 0.6 * width);
    Some(Strip::around(
        Segment::new(ends[0], ends[1]),
        same_wall.map(|point| strip.in_scene(point)).chain(ends),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rough_stroke_opens_both_faces_of_its_wall_and_no_other() {
        let text = "Scene(geometry: [Rectangle(min: (0, 0), max: (100, 60)), Rectangle(min: (2, 2), max: (98, 58))])";
        let scene = Scene::from_text("room.ron", text).unwrap();
        for stroke in [
            [40.0, 0.5, 50.0, 1.5],
            [40.0, 3.0, 50.0, 3.5],
            [44.0, -4.0, 46.0, 6.0],
            [45.0, -4.0, 45.0, 1.0],
        ] {
            let stroke = Segment::new((stroke[0], stroke[1]), (stroke[2], stroke[3]));
            let (line, depth) = scene.opening_for(stroke).unwrap();
            let is_centred = [line.a, line.b].iter().all(|end| (end.y - 1.0).abs() < 0.05);
            assert!(is_centred && (2.0..3.0).contains(&depth), "{stroke:?}: {line:?}, {depth}");
            assert!(
                (line.at(0.5).x - 45.0).abs() < 0.5 && line.length() > 6.0,
                "{stroke:?}: {line:?}"
            );
        }
        assert!(scene.opening_for(Segment::new((40.0, 30.0), (50.0, 30.0))).is_none());
    }
}

use kurbo::{Affine, Rect};

use super::{Kind, svg};
use crate::input::text::TextFile;

#[test]
fn figures_keep_their_order_kind_names_paints_and_bounds() {
    let text = r#"<svg viewBox="0 0 100 100"><rect width="100" height="100" fill="white"/>
        <marker id="k"><path d="M0 0h1v1z"/></marker>
        <g id="Walls"><path class="a b" d="M0.1 0Q5 10 10 0" fill="none" stroke="red" stroke-width="3"
            marker-end="url(#k)"/></g></svg>"#;
    let file = TextFile::decode("a.svg".as_ref(), text.into(), usize::MAX).unwrap();
    let options = svg::Options { text: false, markers: true };
    let drawing = svg::read(&file, Affine::scale(2.0), options).unwrap();
    let kinds: Vec<_> = drawing.figures.iter().map(|figure| figure.kind).collect();
    assert_eq!(kinds, [Kind::Background, Kind::Shape, Kind::Marker]);
    assert_eq!(drawing.page_bounds(), Some(Rect::new(0.0, 0.0, 200.0, 200.0)));

    let curve = &drawing.figures[1];
    assert_eq!(curve.bounds(), Rect::new(0.2, 0.0, 20.0, 10.0));
    let stroke = curve.stroke.as_ref().unwrap();
    assert_eq!((curve.fill, stroke.ink.rgb, stroke.pen.width), (None, [255, 0, 0], 3.0));
    let names: Vec<_> = drawing.lineage(curve.element).collect();
    assert_eq!(names[0].classes, ["a", "b"]);
    assert_eq!(names[1].layers, ["Walls"]);
    assert_eq!(drawing.figures[2].element, curve.element);
}

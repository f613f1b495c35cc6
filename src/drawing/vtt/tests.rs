use kurbo::{Affine, Rect};

use crate::drawing::{Artwork, Drawing, Format, Lamp};
use crate::error::Result;
use crate::geometry::Point;

const MAP: &str = include_str!("../../../scenes/crypt.dd2vtt");
const SMALL: &str = r#"{"resolution": {"map_origin": {"x": 2, "y": 1}, "map_size": {"x": 4, "y": 3},
"pixels_per_grid": 10}, "line_of_sight": [[{"x": 2, "y": 1}, {"x": 6, "y": 1}]], "portals": null,
"lights": [{"position": {"x": 3, "y": 2}, "range": 5, "intensity": 0.5, "color": "80ff4000"}]}"#;

fn read(text: &str, placement: Affine) -> Result<Drawing> {
    let file = Format::Vtt.decode("a.uvtt".as_ref(), text.into())?;
    Format::Vtt.read(&file, placement, Default::default())
}

#[test]
fn the_page_starts_at_the_origin_and_lamps_are_placed() {
    let drawing = read(SMALL, Affine::scale(2.0)).unwrap();
    assert_eq!(
        (drawing.page, drawing.pixel_width),
        (Some(Rect::new(2.0, 1.0, 6.0, 4.0)), Some(40))
    );
    assert_eq!(drawing.figures[0].bounds(), Rect::new(4.0, 2.0, 12.0, 2.0));
    let position = Point::new(6.0, 4.0);
    assert_eq!(drawing.lamps, [Lamp { position, rgb: [255, 64, 0], intensity: 0.5, range: 10.0 }]);
}

#[test]
fn the_image_covers_the_page_and_gives_the_width() {
    let drawing = read(&MAP.replace("pixels_per_grid", "unknown"), Affine::IDENTITY).unwrap();
    assert!(matches!(drawing.artwork, Artwork::Image { area, .. } if Some(area) == drawing.page));
    assert_eq!(drawing.pixel_width, Some(1408));
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (old, new, expected) in [
        ("80ff4000", "red", "a.uvtt:3:"),
        ("\"x\": 4", "\"x\": 0", "a.uvtt:1:49: `map_size` must be more than 0"),
        ("\"x\": 6, ", "", "missing field `x`"),
        ("\"portals\": null", "\"image\": \"AAAA\"", "a.uvtt:2:82: the image is not a PNG"),
        ("}]}", "}", "cut short"),
    ] {
        let message = read(&SMALL.replace(old, new), Affine::IDENTITY).err().unwrap().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

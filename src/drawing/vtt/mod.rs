//! Reads Universal VTT battle maps, in grid squares with y down.

mod json;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use kurbo::{Affine, Rect};

use self::json::{Map, Xy};
use super::curves::{from_kurbo, polyline};
use super::{Artwork, Drawing, Element, Figure, Ink, Kind, Lamp, Names, Omission, Stroke};
use crate::error::{Error, ErrorKind, Result};
use crate::input::limits;
use crate::input::text::TextFile;

pub(super) fn read(file: &TextFile, placement: Affine) -> Result<Drawing> {
    let map = crate::input::json::parse::<json::Map>(file, "map")?;
    let (origin, size) = (map.resolution.map_origin, map.resolution.map_size);
    let page = Rect::from_origin_size((origin.x, origin.y), (size.x, size.y));
    if !(size.x > 0.0 && size.y > 0.0) {
        return Err(
            file.error(key(file, "map_size"), "`map_size` must be more than 0 on both axes")
        );
    }
    let corners = [(page.x0, page.y0).into(), (page.x1, page.y1).into()];
    limits::check_range(corners.into_iter())
        .map_err(|cause| file.error(key(file, "resolution"), &cause).with_kind(cause.kind()))?;
    let by_grid = map.resolution.pixels_per_grid.map(|pixels| (pixels * size.x).round() as u32);
    let mut drawing = Drawing {
        elements: vec![Element::default()],
        page: Some(page),
        placement,
        pixel_width: by_grid.filter(|&width| width > 0),
        ..Drawing::default()
    };
    add_lines(&mut drawing, file, &map)?;
    if let Some(text) = map.image.as_deref().filter(|text| !text.is_empty()) {
        let (encoded, width) =
            image(text).map_err(|cause| file.error(key(file, "image"), cause))?;
        (drawing.artwork, drawing.pixel_width) =
            (Artwork::Image { encoded, area: page }, Some(width));
    }
    let scale = placement.determinant().abs().sqrt();
    let lamps = map.lights.iter().flatten().map(|light| Lamp {
        position: from_kurbo(placement * kurbo::Point::new(light.position.x, light.position.y)),
        rgb: light.color.map_or([255; 3], |color| color.0),
        intensity: light.intensity.unwrap_or(1.0).max(0.0),
        range: light.range.max(0.0) * scale,
    });
    drawing.lamps = lamps.collect();
    Ok(drawing)
}

fn add_lines(drawing: &mut Drawing, file: &TextFile, map: &Map) -> Result<()> {
    let doors = |closed: bool| {
        let doors = map.portals.iter().flatten();
        doors
            .filter(|door| door.closed.unwrap_or(true) == closed)
            .map(|door| &door.bounds)
            .collect()
    };
    let layers: [(_, _, _, Vec<&Vec<Xy>>); 4] = [
        ("line_of_sight", "walls", None, map.line_of_sight.iter().flatten().collect()),
        (
            "objects_line_of_sight",
            "objects",
            None,
            map.objects_line_of_sight.iter().flatten().collect(),
        ),
        ("portals", "doors", Some("closed"), doors(true)),
        ("portals", "doors", Some("open"), doors(false)),
    ];
    for (field, layer, class, lines) in layers {
        let span = key(file, field);
        if drawing.elements.len() + lines.len() > limits::ELEMENTS {
            let cause = format!("more than {} lines, the limit", limits::ELEMENTS);
            return Err(file.error(span, cause).with_kind(ErrorKind::Limit));
        }
        let classes = class.into_iter().map(String::from).collect();
        let names = Some(Arc::new(Names { id: None, classes, layers: vec![layer.into()] }));
        for line in lines {
            let closed = line.len() > 3 && line.first() == line.last();
            let points = line[..line.len() - usize::from(closed)].iter().map(|at| (at.x, at.y));
            let (ink, pen) = (Ink { rgb: [0; 3], solid: true }, kurbo::Stroke::new(0.0));
            drawing.figures.extend((line.len() > 1).then(|| Figure {
                element: drawing.elements.len() as u32,
                kind: if class == Some("open") { Kind::OpenDoor } else { Kind::Shape },
                path: polyline(points, closed),
                transform: drawing.placement,
                stroke: Some(Box::new(Stroke { ink, pen, dashed: false })),
                ..Figure::default()
            }));
            drawing.elements.push(Element {
                parent: Some(0),
                names: names.clone(),
                span: span.clone(),
                if_absent: Some(Omission::EmptyShapes),
            });
        }
    }
    Ok(())
}

/// Where a field is named, for messages.
fn key(file: &TextFile, name: &str) -> Range<usize> {
    file.text.find(&format!("\"{name}\"")).map_or(0..0, |start| start..start + name.len() + 2)
}

/// The image's file, and its width in pixels.
fn image(text: &str) -> Result<(Arc<[u8]>, u32)> {
    use imagesize::ImageType::{Jpeg, Png, Webp};
    let text = text.split_once("base64,").map_or(text, |(_, data)| data);
    let bytes = data_url::forgiving_base64::decode_to_vec(text.as_bytes())
        .map_err(|cause| Error::new(format_args!("the image is not in base64: {cause}")))?;
    match (imagesize::image_type(&bytes), imagesize::blob_size(&bytes)) {
        (Ok(Png | Jpeg | Webp), Ok(size)) if size.width > 0 && size.height > 0 => {
            Ok((bytes.into(), size.width as u32))
        }
        _ => Err(Error::new("the image is not a PNG, JPEG or WebP file")),
    }
}

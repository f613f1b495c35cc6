//! Visibility polygons as GeoJSON, SVG and CSV.

use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::View;
use crate::error::Result;
use crate::geometry::{Bounds, Point};
use crate::input::files::extension;
use crate::output;
use crate::report::Drawing;
use crate::scene::Scene;

/// Writes the format that the name asks for: `.svg`, `.csv`, or else GeoJSON.
pub(crate) fn write_views(path: &Path, scene: &Scene, views: &[View]) -> Result<()> {
    output::write(path, |file| match &extension(path)[..] {
        "svg" => file.write_all(drawing(scene, views).svg().as_bytes()),
        "csv" => write_csv(file, views),
        _ => {
            let features: Vec<_> = views.iter().map(feature).collect();
            writeln!(file, "{}", json!({ "type": "FeatureCollection", "features": features }))
        }
    })
}

fn feature(view: &View) -> Value {
    let pair = |point: Point| [point.x, point.y];
    let closed = view.corners.iter().chain(view.corners.first());
    let ring: Vec<_> = closed.map(|corner| pair(corner.point)).collect();
    let segments: Vec<_> = view.corners.iter().map(|corner| corner.segment).collect();
    json!({
        "type": "Feature",
        "properties": {
            "from": pair(view.from),
            "radius": view.radius,
            "area": view.area,
            "segments": segments,
        },
        "geometry": { "type": "Polygon", "coordinates": [ring] },
    })
}

fn write_csv(file: &mut impl Write, views: &[View]) -> io::Result<()> {
    writeln!(file, "x,y,segment,view")?;
    for (number, view) in views.iter().enumerate() {
        for corner in &view.corners {
            let segment = corner.segment.map_or(String::new(), |segment| segment.to_string());
            writeln!(file, "{:?},{:?},{segment},{number}", corner.point.x, corner.point.y)?;
        }
    }
    Ok(())
}

fn drawing(scene: &Scene, views: &[View]) -> Drawing {
    let mut drawing = Drawing::of(scene);
    drawing.frame_page(scene);
    for view in views {
        let corners: Vec<_> = view.corners.iter().map(|corner| corner.point).collect();
        // Without a radius, a view may follow a road far off the page.
        let shown = corners.iter().copied().filter(|_| view.radius.is_some()).chain([view.from]);
        drawing.bounds = drawing.bounds.union(Bounds::around(shown));
        drawing.views.push((view.from, corners));
    }
    drawing
}

//! Ray diagrams: a few paths over the parts of a scene, as an SVG for white paper.

mod marks;
mod outline;
mod page;
mod parts;
mod rays;

use self::page::Page;
use crate::integrators::{Setup, trails};
use crate::scene::Scene;

/// How the opening tag ends, until an editor saves the file.
pub(crate) const SIGNATURE: &str = "stroke-linejoin=\"round\" class=\"ray-diagram\">\n<rect ";

/// With so many `paths` from each light.
pub(crate) fn diagram(scene: &Scene, setup: &Setup, paths: usize) -> String {
    let page = Page::new(&setup.plan.frame);
    let (width, height) = (page.size.x, page.size.y);
    let (fills, outlines) = parts::draw(scene, &page);
    let layers = [
        ("fills", fills),
        ("rays", rays::draw(&trails(setup, paths), &page)),
        ("parts", outlines),
        ("detectors", marks::detectors(&scene.description.detectors, &page)),
        ("lights", marks::lights(&setup.lights.emitters, &page)),
    ];
    let group = |(class, markup): &(&str, String)| format!("<g class=\"{class}\">\n{markup}</g>\n");
    let layers: String = layers.iter().filter(|layer| !layer.1.is_empty()).map(group).collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" fill=\"none\" stroke-linecap=\"round\" \
         {SIGNATURE}width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{layers}</svg>\n"
    )
}

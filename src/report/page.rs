//! A comparison as one self-contained web page.

use super::SceneResults;
use super::comparison::Results;
use super::table::HEADINGS;
use super::text::markup_text;

/// The parts of one bar, each with its name.
type Parts = Vec<(String, f64)>;

pub(crate) fn page(scenes: &[SceneResults]) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Accelerators compared</title>\n<style>\n{}</style>\n<h1>Accelerators compared</h1>\n\
         <p>Each gets the same uniform, isotropic rays, with their start cells known. A tree is counted \
         and drawn at the node cost that needs the fewest operations, and timed at the fastest, on one \
         thread with counting off. The paper's count does not round a search among ropes up to whole \
         steps. Made by flatlight {}.</p>\n{}</html>\n",
        include_str!("page.css"),
        env!("CARGO_PKG_VERSION"),
        scenes.iter().map(section).collect::<String>(),
    )
}

fn section(scene: &SceneResults) -> String {
    let operations = chart(scene, "Operations per ray (fewer is better)", |results| {
        let kinds = results.operations.iter();
        kinds.map(|(kind, total)| (kind.clone(), *total as f64 / scene.rays as f64)).collect()
    });
    let speeds = chart(scene, "Million rays per second (more is better)", |results| {
        vec![(String::new(), results.rays_per_second / 1e6)]
    });
    let headings: String = HEADINGS.map(|heading| format!("<th>{heading}</th>")).concat();
    let row = |cells: [String; HEADINGS.len()]| {
        format!(
            "<tr>{}</tr>\n",
            cells.map(|cell| format!("<td>{}</td>", markup_text(&cell))).concat()
        )
    };
    let (mut warnings, mut drawings) = (String::new(), String::new());
    for results in &scene.accelerators {
        let (title, count) = (markup_text(&results.title()), results.disagreements);
        if count > 0 {
            warnings += &format!(
                "<p class=\"warning\">{title} differs from the first on {count} rays.</p>\n"
            );
        }
        if let Some(svg) = &results.drawing {
            drawings += &format!("<figure>{svg}<figcaption>{title}</figcaption></figure>\n");
        }
    }
    format!(
        "<h2>{} <small>{} segments, {} rays</small></h2>\n{warnings}\
         <div class=\"charts\">\n{operations}{speeds}</div>\n\
         <div class=\"figures\"><table>\n<tr>{headings}</tr>\n{}</table></div>\n\
         <div class=\"drawings\">\n{drawings}</div>\n",
        markup_text(&scene.name),
        scene.segments,
        scene.rays,
        scene.rows().map(row).collect::<String>(),
    )
}

fn chart(scene: &SceneResults, heading: &str, parts: impl Fn(&Results) -> Parts) -> String {
    let total = |results| parts(results).iter().map(|part| part.1).sum::<f64>();
    let longest = scene.accelerators.iter().map(total).fold(f64::MIN_POSITIVE, f64::max);
    let bar = |results: &Results| {
        // The paper's colours.
        let hue = match results.name.as_str() {
            "triangulation" => 5,
            "kd-tree" => 140,
            "bvh" => 212,
            _ => 280,
        };
        let spans = parts(results).into_iter().enumerate().map(|(index, (name, value))| {
            let (name, width) = (markup_text(&name), 100.0 * value / longest);
            format!("<span class=\"part{index}\" style=\"width:{width:.2}%\" title=\"{value:.2} {name}\">{name}</span>")
        });
        format!(
            "<div>{}</div><div class=\"bar\" style=\"--hue:{hue}\">{}</div><b>{:.1}</b>\n",
            markup_text(&results.title()),
            spans.collect::<String>(),
            parts(results).iter().map(|part| part.1).sum::<f64>(),
        )
    };
    let bars: String = scene.accelerators.iter().map(bar).collect();
    format!("<div><h3>{heading}</h3><div class=\"chart\">\n{bars}</div></div>\n")
}

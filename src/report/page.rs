//! A comparison as one self-contained web page.

use std::path::Path;

use super::SceneResults;
use super::comparison::Results;
use super::drawing::{CELL_INK, RAY_INK, Thumbnail, WALL_INK};
use super::table::HEADINGS;
use super::text::markup_text;

/// The parts of one bar, each with its name.
type Parts = Vec<(String, f64)>;

pub(crate) fn page(scenes: &[SceneResults], ray_file: Option<&Path>) -> String {
    let rays = ray_file.map_or("the same uniform, isotropic rays".into(), |path| {
        format!(
            "the rays of {}",
            markup_text(&path.file_name().unwrap_or_default().to_string_lossy())
        )
    });
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Accelerators compared</title>\n<style>\n{}</style>\n<h1>Accelerators compared</h1>\n\
         <p>Each gets {rays}, with their start cells known. A tree is counted \
         and drawn at the node cost that needs the fewest operations, and timed at the fastest, on one \
         thread with counting off. The paper's count does not round a search among ropes up to whole \
         steps. A mesh's weight is the length of all its edges. Made by flatlight {}.</p>\n{}</html>\n",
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
        let cells = cells.iter().zip(HEADINGS).map(|(cell, heading)| {
            format!("<td data-heading=\"{heading}\">{}</td>", markup_text(cell))
        });
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    };
    let (mut warnings, mut drawings) = (String::new(), String::new());
    for results in &scene.accelerators {
        let (title, count) = (markup_text(&results.title()), results.disagreements);
        if count > 0 {
            warnings += &format!(
                "<p class=\"warning\">{title} differs from the first on {count} rays.</p>\n"
            );
        }
        if let Some(thumbnail) = &results.drawing {
            drawings += &figure(&title, thumbnail);
        }
    }
    let footnote = scene.footnote().map_or(String::new(), |note| format!("<p>{note}</p>\n"));
    let legend = [
        ("line", WALL_INK, "walls"),
        ("line", CELL_INK, "edges of triangles, cells or boxes"),
        ("line", RAY_INK, "some of the rays"),
        ("dot", RAY_INK, "where they start"),
    ]
    .map(|(shape, ink, name)| {
        format!("<span><i class=\"{shape}\" style=\"background:{ink}\"></i>{name}</span>")
    })
    .join(" ");
    format!(
        "<h2>{} <small>{} segments, {} rays</small></h2>\n{warnings}\
         <div class=\"charts\">\n{operations}{speeds}</div>\n\
         <div class=\"figures\"><table>\n<tr>{headings}</tr>\n{}</table></div>\n{footnote}\
         <p class=\"legend\">{legend}</p>\n<div class=\"drawings\">\n{drawings}</div>\n",
        markup_text(&scene.name),
        scene.segments,
        scene.rays,
        scene.rows().map(row).collect::<String>(),
    )
}

/// The style sheet zooms it by whichever button is checked.
fn figure(title: &str, Thumbnail { svg, aspect, left_out }: &Thumbnail) -> String {
    let buttons =
        [("small", " checked"), ("large", ""), ("4×", ""), ("16×", "")].map(|(zoom, state)| {
            format!(
                "<label><input type=\"radio\" name=\"zoom\" value=\"{zoom}\"{state}>{zoom}</label>"
            )
        });
    let lack = match left_out {
        0 => String::new(),
        _ => format!(", without its {left_out} shortest lines"),
    };
    format!(
        "<figure style=\"--aspect:{aspect:.4}\"><figcaption>{title}{lack} \
         <form aria-label=\"Zoom\">{}</form></figcaption>\n\
         <div class=\"window\" tabindex=\"0\">{svg}</div></figure>\n",
        buttons.concat(),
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
        let (mut spans, mut key) = (String::new(), String::new());
        for (index, (name, value)) in parts(results).into_iter().enumerate() {
            let width = 100.0 * value / longest;
            spans += &format!("<span class=\"part{index}\" style=\"width:{width:.2}%\"></span>");
            // Below the bar, since a part may be narrower than its name.
            if !name.is_empty() {
                let name = markup_text(&name);
                key += &format!("<span><i class=\"part{index}\"></i>{value:.1} {name}</span> ");
            }
        }
        format!(
            "<div>{}</div><div style=\"--hue:{hue}\"><div class=\"bar\">{spans}</div>\
             <div class=\"legend\">{key}</div></div><b>{:.1}</b>\n",
            markup_text(&results.title()),
            parts(results).iter().map(|part| part.1).sum::<f64>(),
        )
    };
    let bars: String = scene.accelerators.iter().map(bar).collect();
    format!("<div><h3>{heading}</h3><div class=\"chart\">\n{bars}</div></div>\n")
}

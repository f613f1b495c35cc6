//! The accelerators beside Embree and parry2d, on the same walls and rays, with their hits checked.
//!
//! `cargo bench --bench rays -- SCENE...`

mod check;
#[path = "../common/mod.rs"]
mod common;
mod contestants;
mod race;

use std::error::Error;
use std::path::Path;

use flatlight::Scene;
use race::{FIGURES, Figures, race};

fn main() -> Result<(), Box<dyn Error>> {
    let mut paths: Vec<_> =
        std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    if paths.is_empty() {
        paths.push(concat!(env!("CARGO_MANIFEST_DIR"), "/scenes/flat.ron").into());
    }
    let headings = FIGURES.map(|(heading, _)| format!("{heading:>10}")).concat();
    println!("{:<26}{headings}  other walls hit, all within rounding", "scene");
    let mut scenes = Vec::new();
    for path in &paths {
        let name = Path::new(path).file_stem().unwrap_or_default().to_string_lossy();
        let (figures, differences) =
            race(&Scene::load(path)?.segments()).map_err(|error| format!("{path}: {error}"))?;
        let cells = figures.map(|value| format!("{value:>10.2}")).concat();
        println!("{name:<26}{cells}  {differences}");
        scenes.push((name.into_owned(), figures));
    }
    summarize(&scenes);
    Ok(())
}

/// Prints the table of `docs/rays.md`.
fn summarize(scenes: &[(String, Figures)]) {
    println!(
        "\n| | Geometric mean | Least | Most | On scenes named plan-* |\n|---|---|---|---|---|"
    );
    for (index, (_, meaning)) in FIGURES.iter().enumerate() {
        let mut values: Vec<_> = scenes.iter().map(|(name, row)| (row[index], name)).collect();
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        let logarithms: f64 = values.iter().map(|value| value.0.ln()).sum();
        let mean = (logarithms / values.len() as f64).exp();
        let [least, most] = [values[0], values[values.len() - 1]]
            .map(|(value, name)| format!("{value:.2} ({name})"));
        values.retain(|value| value.1.starts_with("plan-"));
        let plans = (values.first().zip(values.last()))
            .map_or(String::new(), |(low, high)| format!("{:.2} to {:.2}", low.0, high.0));
        println!("| {meaning} | {mean:.2} | {least} | {most} | {plans} |");
    }
}

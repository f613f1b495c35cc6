//! A comparison as plain text.

use super::SceneResults;

pub(super) const HEADINGS: [&str; 8] = [
    "accelerator",
    "ops/ray",
    "paper's count",
    "Mray/s",
    "with location",
    "build s",
    "KiB",
    "operations by kind",
];

impl SceneResults {
    /// A row for each accelerator, under [`HEADINGS`].
    pub(super) fn rows(&self) -> impl Iterator<Item = [String; 8]> {
        self.accelerators.iter().map(|results| {
            let kinds = results.operations.iter();
            let kinds = kinds
                .map(|(kind, total)| format!("{:.2} {kind}", *total as f64 / self.rays as f64));
            [
                results.title(),
                format!("{:.2}", results.operations_per_ray),
                format!("{:.2}", results.paper_operations_per_ray),
                format!("{:.1}", results.rays_per_second / 1e6),
                format!("{:.1}", results.rays_per_second_with_location / 1e6),
                format!("{:.3}", results.build_seconds),
                results.bytes.div_ceil(1024).to_string(),
                kinds.collect::<Vec<_>>().join(", "),
            ]
        })
    }
}

pub(crate) fn table(scene: &SceneResults) -> String {
    let rows: Vec<_> = [HEADINGS.map(String::from)].into_iter().chain(scene.rows()).collect();
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let mut text = format!("{}: {} segments, {} rays\n", scene.name, scene.segments, scene.rays);
    for row in &rows {
        let numbers: String =
            (1..7).map(|column| format!("  {:>1$}", row[column], width(column))).collect();
        text += &format!("  {:<2$}{numbers}  {}\n", row[0], row[7], width(0));
    }
    text
}

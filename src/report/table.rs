//! A comparison as plain text.

use super::{SceneResults, figure};

pub(super) const HEADINGS: [&str; 10] = [
    "accelerator",
    "ops/ray",
    "paper's count",
    "Mray/s",
    "with location",
    "build s",
    "KiB",
    "weight",
    "node costs",
    "operations by kind",
];
const LAST: usize = HEADINGS.len() - 1;

impl SceneResults {
    /// A row for each accelerator, under [`HEADINGS`].
    pub(super) fn rows(&self) -> impl Iterator<Item = [String; HEADINGS.len()]> {
        self.accelerators.iter().map(|results| {
            let kinds = results.operations.iter();
            let kinds = kinds
                .map(|(kind, total)| format!("{:.2} {kind}", *total as f64 / self.rays as f64));
            let costs =
                [results.counted_node_cost, results.paper_node_cost, results.timed_node_cost];
            let costs: Option<Vec<_>> = costs.iter().map(|&cost| Some(cost?.to_string())).collect();
            [
                results.title(),
                format!("{:.2}", results.operations_per_ray),
                format!("{:.2}", results.paper_operations_per_ray),
                format!("{:.1}", results.rays_per_second / 1e6),
                format!("{:.1}", results.rays_per_second_with_location / 1e6),
                format!("{:.3}", results.build_seconds),
                results.bytes.div_ceil(1024).to_string(),
                results.weight.map_or("-".into(), figure),
                costs.map_or("-".into(), |costs| costs.join("/")),
                kinds.collect::<Vec<_>>().join(", "),
            ]
        })
    }

    /// What the rows need explained.
    pub(super) fn footnote(&self) -> Option<&'static str> {
        let has_tree = self.accelerators.iter().any(|results| results.timed_node_cost.is_some());
        has_tree.then_some(
            "The node costs are the best for ops/ray, for the paper's count, and for speed.",
        )
    }
}

pub(crate) fn table(scene: &SceneResults) -> String {
    let rows: Vec<_> = [HEADINGS.map(String::from)].into_iter().chain(scene.rows()).collect();
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let mut text = format!("{}: {} segments, {} rays\n", scene.name, scene.segments, scene.rays);
    for row in &rows {
        let numbers: String =
            (1..LAST).map(|column| format!("  {:>1$}", row[column], width(column))).collect();
        text += &format!("  {:<2$}{numbers}  {}\n", row[0], row[LAST], width(0));
    }
    text.extend(scene.footnote().map(|note| format!("  {note}\n")));
    text
}

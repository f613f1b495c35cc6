//! Names that tell inputs apart.

use std::path::{Path, PathBuf};

/// Each file's stem, or as much more of its path as sets it apart. A repeated one is numbered.
pub(crate) fn distinct_names(paths: &[PathBuf]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for path in paths {
        let is_own = |&parts: &usize| {
            let name = ending(path, parts);
            paths.iter().all(|other| other == path || ending(other, parts) != name)
        };
        let whole = path.iter().count();
        let short = ending(path, (0..whole).find(is_own).unwrap_or(whole));
        let mut name = short.clone();
        for number in 2.. {
            if !names.contains(&name) {
                break;
            }
            name = format!("{short} ({number})");
        }
        names.push(name);
    }
    names
}

/// The last `parts` of a path; with none, its stem.
fn ending(path: &Path, parts: usize) -> String {
    if parts == 0 {
        return path.file_stem().unwrap_or_default().to_string_lossy().into();
    }
    let skipped = path.iter().count().saturating_sub(parts);
    path.iter().skip(skipped).collect::<PathBuf>().to_string_lossy().into()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn names_are_as_short_as_they_can_be_and_all_differ() {
        for (paths, names) in [
            ("a/plan.svg,b/maze.svg", "plan,maze"),
            ("a/plan.svg,a/plan.dxf,maze.svg", "plan.svg,plan.dxf,maze"),
            ("x/a/plan.svg,x/b/plan.svg,plan.svg", "a/plan.svg,b/plan.svg,plan.svg"),
            ("/a/x/plan.svg,/b/x/plan.svg", "a/x/plan.svg,b/x/plan.svg"),
            ("plan.svg,plan.svg,plan (2).svg", "plan,plan (2),plan (2) (2)"),
            ("plan.svg,plan.dxf,plan.svg.ron", "plan.svg,plan.dxf,plan.svg (2)"),
        ] {
            let paths: Vec<_> = paths.split(',').map(PathBuf::from).collect();
            assert_eq!(distinct_names(&paths).join(","), names);
        }
    }
}

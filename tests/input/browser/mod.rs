//! Chromium is the oracle: rays from all four sides must meet a wall where it first paints.

use std::io::Write;

use super::*;

/// Keeps a drawing from being empty, and lies on no probe.
const ANCHOR: &str = r#"<rect x="98" y="98" width="1" height="1"/>"#;
const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update --allow-file-access-from-files --dump-dom";

/// Along the middles of the page's pixels.
fn probes() -> Vec<[f64; 4]> {
    let places = (0..24).map(|step| f64::from(step) * 4.0 + 2.5625);
    let from_all_sides = |at| {
        [[0.0, at, 1.0, 0.0], [100.0, at, -1.0, 0.0], [at, 0.0, 0.0, 1.0], [at, 100.0, 0.0, -1.0]]
    };
    places.flat_map(from_all_sides).collect()
}

/// How far each probe gets in each of the drawings; `None` without Chromium.
fn painted(folder: &Folder, drawings: usize) -> Option<Vec<Vec<f64>>> {
    let page = include_str!("page.html").replace("PROBES", &format!("{:?}", probes()));
    let images: String = (0..drawings).map(|index| format!("<img src='{index}.svg'>")).collect();
    folder.write("page.html", page + &images);
    let mut command = Command::new("chromium");
    command.args(FLAGS.split_whitespace());
    command.arg(format!("--user-data-dir={}", folder.0.path().join("profile").display()));
    // It does not start as root otherwise.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&folder.0.path().metadata().unwrap()) == 0 {
        command.arg("--no-sandbox");
    }
    let output = match command.arg(folder.0.path().join("page.html")).output() {
        Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => return None,
        output => output.unwrap(),
    };
    let [page, log] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    let (_, depths) = page.split_once("depths:").expect(&log);
    Some(serde_json::from_str(depths.split('<').next().unwrap()).expect(&page))
}

#[test]
fn walls_are_where_chromium_paints() {
    let lines = include_str!("cases.txt").lines();
    let cases: Vec<_> = lines.filter(|line| !line.starts_with('#')).collect();
    let folder = Folder::new();
    for (index, case) in cases.iter().enumerate() {
        let body = case[2..].replace("<R", r#"<rect x="20" y="20" width="60" height="40""#);
        let root = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">"#;
        folder.write(&format!("{index}.svg"), format!("{root}{body}{ANCHOR}</svg>"));
    }
    let Some(painted) = painted(&folder, cases.len()) else {
        // Not `eprintln!`, which a passing test hides.
        return writeln!(std::io::stderr(), "skipped: `chromium` is not on PATH").unwrap();
    };
    assert_eq!(painted.len(), cases.len());
    let rows = probes().into_iter().map(|[x, y, dx, dy]| format!("{x},{y},{dx},{dy}\n"));
    folder.write("probes.csv", rows.collect::<String>());
    let mut differences = Vec::new();
    for (index, (case, painted)) in cases.iter().zip(painted).enumerate() {
        let name = format!("{index}.svg");
        let output = folder.output(&[
            "trace",
            &name,
            "--rays",
            "probes.csv",
            "--accel",
            "bvh",
            "-o",
            "hits.csv",
        ]);
        let warnings = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{case}: {warnings}");
        let hits = folder.read("hits.csv");
        let depths =
            hits.lines().skip(1).map(|row| row.split(',').nth(4).unwrap().parse().unwrap_or(-1.0));
        let wrong = depths
            .zip(painted)
            .zip(probes())
            .find(|((ours, theirs), _)| (ours - theirs).abs() > 0.5);
        if let Some(wrong) =
            wrong.filter(|_| case.starts_with('=') || !warnings.contains("left out"))
        {
            differences.push(format!("{case}\n    (ours, Chromium's), probe: {wrong:?}"));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

use crate::Workshop;

#[test]
fn optimize_writes_a_lighter_mesh_that_reads_back() {
    let shop = Workshop::new();
    let report = shop.json("optimize grass.poly -o out/mesh.ele");
    assert_eq!(report["level"], "direct");
    assert_eq!(report["cached"], false);
    assert_eq!(shop.json("optimize grass.poly -o out/mesh.ele")["cached"], true);
    assert!(report["weight"].as_f64().unwrap() < 0.95 * report["cdt_weight"].as_f64().unwrap());
    let count = |file| shop.read(file).split(' ').next().unwrap().parse::<u64>().unwrap();
    assert_eq!(report["triangles"], count("out/mesh.ele"));
    assert_eq!(report["steiner_points"], count("out/mesh.node") - count("grass.poly"));
    shop.run("trace grass.poly --uniform 200 -o before.csv");
    shop.run("trace out/mesh.poly --uniform 200 -o after.csv");
    let [before, after] = ["before.csv", "after.csv"].map(|file| shop.column(file, "distance"));
    assert!(before.iter().zip(after).all(|(before, after)| (before - after).abs() < 1e-12));
}

#[test]
fn a_stored_mesh_of_format_1_still_opens() {
    let shop = Workshop::new();
    shop.write("old.poly", include_str!("../fixtures/mesh-v1.poly"));
    let report = shop.json("optimize old.poly -o mesh.ele --level cdt");
    assert_eq!((report["weight"].as_f64(), report["triangles"].as_u64()), (Some(19.0), Some(2)));
}

#[test]
fn hull_and_no_steiner_solve_the_classical_problem() {
    let shop = Workshop::new();
    shop.write("kite.node", "4 2 0 0\n1 -4 0\n2 0 -3\n3 4 0\n4 0 3\n");
    let report = shop.json("optimize kite.node -o mesh.ele --hull --no-steiner");
    assert_eq!(
        (report["weight"].as_f64(), report["steiner_points"].as_u64()),
        (Some(26.0), Some(0))
    );
    shop.write("row.node", "3 2 0 0\n1 0 0\n2 1 1\n3 2 2\n");
    shop.refuses("optimize row.node -o mesh.ele --hull", 1, &["row.node", "one line"]);
}

#[test]
fn outputs_never_replace_inputs() {
    let shop = Workshop::new();
    shop.run("generate hair -o hair.svg");
    let before = [shop.read("grass.poly"), shop.read("hair.svg")];
    shop.refuses("optimize grass.poly -o grass.ele", 1, &["grass.poly", "replace an input"]);
    shop.refuses("draw hair.svg -o ./hair.svg", 1, &["hair.svg", "replace an input"]);
    shop.refuses("trace grass.poly --uniform 1 -o grass.poly", 1, &["replace an input"]);
    assert_eq!([shop.read("grass.poly"), shop.read("hair.svg")], before);
}

#[test]
fn the_cache_is_used_and_heals() {
    let shop = Workshop::new();
    let weight = |flags: &str| {
        shop.json(&format!("optimize grass.poly -o mesh.ele{flags}"))["weight"].clone()
    };
    let fresh = weight(" --no-cache");
    assert!(!shop.path("cache").exists());
    assert_eq!(weight(""), fresh);
    let entry = shop.path("cache").read_dir().unwrap().next().unwrap().unwrap().path();
    let written = || entry.metadata().unwrap().modified().unwrap();
    let (good, first_written) = (std::fs::read(&entry).unwrap(), written());
    assert_eq!((weight(""), written()), (fresh.clone(), first_written));
    std::fs::write(&entry, &good[..good.len() / 2]).unwrap();
    assert_eq!(weight(""), fresh);
    assert_eq!(std::fs::read(&entry).unwrap(), good);
    assert_ne!(weight(" --seed 1"), fresh);
}

#[test]
fn a_cache_that_cannot_be_written_is_only_a_warning() {
    let shop = Workshop::new();
    shop.write("cache", "a file, where a folder should be");
    let (_, warnings) = Workshop::finish(&mut shop.command("optimize grass.poly -o mesh.ele"), 0);
    assert!(warnings.contains("warning: the mesh is not cached"), "{warnings}");
}

#[test]
fn processes_share_a_cache() {
    let shop = Workshop::new();
    std::thread::scope(|scope| {
        for index in 0..4 {
            let shop = &shop;
            scope.spawn(move || shop.run(&format!("optimize grass.poly -o {index}.ele")));
        }
    });
    assert!((1..4).all(|index| shop.read(&format!("{index}.node")) == shop.read("0.node")));
    assert_eq!(shop.path("cache").read_dir().unwrap().count(), 1);
}

#[test]
fn bad_command_lines_have_status_2() {
    let shop = Workshop::new();
    shop.refuses("optimize grass.poly -o mesh.ele --time nan", 2, &["above 0"]);
    shop.refuses(
        "optimize grass.poly -o mesh.ele --time 1 --effort 1",
        2,
        &["cannot be used with"],
    );
    shop.refuses("optimize grass.poly -o mesh.ele --threads 0", 2, &["--threads"]);
    shop.refuses("generate lines -o lines.png", 2, &[".svg or .poly"]);
    shop.refuses("trace grass.poly -o hits.csv", 2, &["--rays", "--uniform"]);
}

#[test]
fn the_optimizer_can_be_given_a_time_in_place_of_an_effort() {
    let shop = Workshop::new();
    let weight = |flags: &str| {
        let report =
            shop.json(&format!("compare grass.poly --uniform 9 --accel triangulation {flags}"));
        report["scenes"][0]["accelerators"][0]["weight"].as_f64().unwrap()
    };
    assert!(weight("--mesh-time 1e-9") > weight("--effort 1"));
    shop.run("render grass.poly --width 8 --mesh-time 0.01 -o a.png");
    shop.refuses("visible grass.poly --from 0,0 --mesh-time 1 --effort 2", 2, &["--effort"]);
}

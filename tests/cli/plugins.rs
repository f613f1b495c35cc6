use std::env::consts::DLL_SUFFIX;

use crate::Workshop;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

impl Workshop {
    fn c_plugin(&self, source: &str, define: &str, output: &str) {
        let (include, source) = (format!("{ROOT}/plugins/api/include"), format!("{ROOT}/{source}"));
        let flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-D", define];
        self.compile("cc", &[&flags[..], &["-I", &include, &source, "-o", output]].concat());
    }

    fn scene(&self, preprocess: &str) {
        let text = format!(
            "Scene(\n    geometry: [Poly(path: \"grass.poly\")],\n    preprocess: [\n{preprocess}\n    ],\n)\n"
        );
        self.write("scene.ron", &text);
    }
}

#[test]
fn the_loaded_optimizer_gives_the_linked_one_s_mesh() {
    let shop = Workshop::new();
    let library = shop.cargo_plugin("flatlight_mwt");
    assert!(shop.run("plugins").contains("built in"));
    let listing = shop.run(&format!("plugins --plugin {library}"));
    assert!(
        listing.contains(&library) && !listing.contains("built in") && listing.contains("level")
    );
    shop.run("optimize grass.poly -o linked.ele --no-cache");
    shop.run(&format!("optimize grass.poly -o loaded.ele --no-cache --plugin {library}"));
    for kind in ["ele", "node", "poly"] {
        assert_eq!(shop.read(&format!("linked.{kind}")), shop.read(&format!("loaded.{kind}")));
    }
}

#[test]
fn the_grid_races_traces_and_renders() {
    let shop = Workshop::new();
    let plugin = format!("--plugin {}", shop.cargo_plugin("flatlight_grid"));
    let report = shop.json(&format!("compare grass.poly --uniform 5000 {plugin}"));
    let grid = &report["scenes"][0]["accelerators"][3];
    assert_eq!((grid["name"].as_str(), grid["disagreements"].as_u64()), (Some("grid"), Some(0)));
    assert!(grid["operations"]["cells"].as_u64().unwrap() >= 5000);
    for accel in ["grid", "bvh"] {
        shop.run(&format!(
            "trace grass.poly --uniform 5000 --accel {accel} -o {accel}.csv {plugin}"
        ));
        shop.run(&format!("render grass.poly --width 48 --samples 4 --threads 1 --accel {accel} -o {accel}.pfm {plugin}"));
    }
    assert_eq!(shop.column("grid.csv", "segment"), shop.column("bvh.csv", "segment"));
    assert!(
        std::fs::read(shop.path("grid.pfm")).unwrap()
            == std::fs::read(shop.path("bvh.pfm")).unwrap()
    );
}

#[test]
fn the_library_counts_a_plugin_s_operations_and_reports_its_failures() {
    let shop = Workshop::new();
    shop.c_plugin("tests/fixtures/plugins/faulty.c", "FAULT=WILD_WALL", "faulty.so");
    let scene = flatlight::Scene::load(shop.path("grass.poly")).unwrap();
    let mut options = flatlight::TracerOptions::default();
    options.plugins = vec![shop.path("faulty.so"), shop.path(&shop.cargo_plugin("flatlight_grid"))];
    let rays = [flatlight::Ray::new((0.1, 0.1), (1.0, 0.3))];
    let mut cast_on = |name: &str| {
        options.accelerator = Some(name.into());
        scene.tracer(&options).unwrap().cast_counted(&rays)
    };
    let (grid, bvh) = (cast_on("grid").unwrap()[0], cast_on("bvh").unwrap()[0]);
    assert!((grid.hit().distance() - bvh.hit().distance()).abs() < 1e-9 && grid.total() > 0);
    let error = cast_on("faulty").unwrap_err();
    assert_eq!(error.kind(), flatlight::ErrorKind::Plugin);
    assert_eq!(error.place().unwrap().file, shop.path("faulty.so"));
}

#[test]
fn preprocessors_chain_in_the_scene_s_order() {
    let shop = Workshop::new();
    shop.c_plugin("plugins/shorten/shorten.c", "EXAMPLE", "shorten.so");
    let weight = |steps: &[&str]| {
        shop.scene(&steps.join(",\n"));
        shop.json("optimize scene.ron -o mesh.ele --plugin shorten.so")["weight"].as_f64().unwrap()
    };
    let (shorten, refine) =
        ("(plugin: \"shorten\")", "(plugin: \"mwt\", options: (level: Refined))");
    assert!(weight(&[shorten]) < weight(&[]));
    assert_eq!(weight(&["(plugin: \"shorten\", options: (sweeps: 0))"]), weight(&[]));
    assert!(weight(&[refine, shorten]) < weight(&[refine]).min(weight(&[shorten])));
    assert_ne!(weight(&[refine, shorten]), weight(&[shorten, refine]));
}

#[test]
fn bad_options_show_their_line() {
    let shop = Workshop::new();
    shop.c_plugin("plugins/shorten/shorten.c", "EXAMPLE", "shorten.so");
    let optimize = "optimize scene.ron -o mesh.ele --plugin shorten.so";
    shop.scene("(plugin: \"mwt\", options: (\n    effort: 1,\n    levle: Cdt,\n)),");
    shop.refuses(optimize, 1, &["scene.ron:6:", "levle", "`mwt`"]);
    shop.refuses(&format!("{optimize} --level cdt"), 1, &["scene.ron:", "levle"]);
    shop.scene("(plugin: \"mwt\"),\n(plugin: \"shorten\", options: (sweeps: many)),");
    shop.refuses(optimize, 1, &["scene.ron:5:", "expected (sweeps: N)"]);
}

#[test]
fn only_the_user_decides_which_code_loads() {
    let shop = Workshop::new();
    shop.c_plugin("plugins/shorten/shorten.c", "EXAMPLE", &format!("shorten{DLL_SUFFIX}"));
    let optimize = "optimize scene.ron -o mesh.ele";
    for name in ["./shorten.so", "shorten"] {
        shop.scene(&format!("(plugin: \"{name}\")"));
        shop.refuses(optimize, 1, &["scene.ron:4:", "no preprocessor is named", "--plugin"]);
    }
    Workshop::finish(shop.command(optimize).env("FLATLIGHT_PLUGIN_PATH", ":"), 1);
    Workshop::finish(shop.command(optimize).env("FLATLIGHT_PLUGIN_PATH", shop.path("")), 0);
}

#[test]
fn each_fault_of_a_plugin_is_explained() {
    let shop = Workshop::new();
    shop.scene("(plugin: \"faulty\")");
    shop.refuses("plugins --plugin missing.so", 1, &["missing.so", "cannot read"]);
    shop.refuses("plugins --plugin grass.poly", 1, &["grass.poly", "not a flatlight plugin"]);
    shop.refuses(
        "trace grass.poly --uniform 9 -o out.csv --accel octree",
        1,
        &["`octree`", "kd-tree"],
    );
    let (optimize, trace) =
        ("optimize scene.ron -o out.ele", "trace grass.poly --uniform 9 -o out.csv --accel faulty");
    let render = "render grass.poly --width 16 -o out.png --accel faulty";
    for (fault, line, cause) in [
        ("NO_ENTRY", "plugins", "exports neither `flatlight_plugin`"),
        ("OTHER_ABI", "plugins", "ABI version 99"),
        ("HOLE", optimize, "invalid mesh"),
        ("NO_MESH", optimize, "delivered no mesh"),
        ("WILD_WALL", trace, "hit out of range: wall 1000"),
        ("WILD_WALL", render, "hit out of range: wall 1000"),
        ("WILD_DISTANCE", trace, "at distance -1"),
        ("OWN_WALL", render, "hit wall 0, which the ray leaves"),
        ("WILD_COUNT", trace, "counted 8589934590 operations"),
        ("TAKEN_NAME", "plugins", "name of a built-in accelerator"),
        ("TELLS_SEED", &format!("{trace} --seed 7"), "seed 7"),
    ] {
        shop.c_plugin("tests/fixtures/plugins/faulty.c", &format!("FAULT={fault}"), "faulty.so");
        shop.refuses(&format!("{line} --plugin faulty.so"), 1, &["faulty.so", cause]);
    }

    shop.rust_plugin(&format!("{ROOT}/tests/fixtures/plugins/panics.rs"), "faulty.so");
    shop.refuses(
        &format!("{optimize} --plugin faulty.so"),
        1,
        &["`faulty` failed: it panicked: no mesh today"],
    );
    shop.refuses(
        &format!("{trace} --plugin faulty.so"),
        1,
        &["`faulty` failed: it panicked: no hits today"],
    );
    assert!(["out.ele", "out.csv", "out.png"].iter().all(|name| !shop.path(name).exists()));
}

use crate::Workshop;

#[test]
fn the_c_plugin_builds_loads_and_runs() {
    let shop = Workshop::released();
    shop.c_plugin();
    check_plugin(&shop);
}

#[test]
fn the_rust_plugin_builds_loads_and_runs() {
    let shop = Workshop::released();
    shop.rust_plugin("plugin.rs", "frozen.so");
    check_plugin(&shop);
}

fn check_plugin(shop: &Workshop) {
    assert!(shop.run("plugins --plugin frozen.so").contains("1.2.3"));

    let scene = shop.read("scene.ron");
    let preprocess = |steps: &str| {
        shop.write("steps.ron", &scene.replace("version: 1", &format!("preprocess: [{steps}]")));
    };
    let optimize = "optimize steps.ron -o mesh.ele --plugin frozen.so --no-cache --threads 1";
    let [plain, split] = ["", "(plugin: \"frozen\")"].map(|steps| {
        preprocess(steps);
        shop.json(&format!("{optimize} --seed 7"))["triangles"].as_u64().unwrap()
    });
    assert_eq!(split, plain + 2);
    shop.refuses(optimize, 1, &["it wants seed 7"]);
    preprocess("(plugin: \"frozen\", options: (sweeps: 1))");
    shop.refuses(optimize, 1, &["steps.ron:2:", "it takes no options"]);

    for accel in ["frozen", "bvh"] {
        let flags = format!("--accel {accel} --plugin frozen.so");
        shop.run(&format!("trace scene.ron --uniform 500 -o {accel}.csv {flags}"));
        shop.run(&format!("render scene.ron --samples 16 -o {accel}.pfm {flags}"));
    }
    assert_eq!(shop.column("frozen.csv", "segment"), shop.column("bvh.csv", "segment"));
    assert_eq!(shop.column("frozen.csv", "walls"), [11.0; 500]);
    assert!(shop.difference("bvh.pfm", "frozen.pfm") < 0.01);
}

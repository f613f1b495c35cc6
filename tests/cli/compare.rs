use crate::Workshop;

#[test]
fn compare_lists_levels_and_keeps_names_as_text() {
    let shop = Workshop::new();
    let name = if cfg!(unix) { "<img>&" } else { "&" };
    shop.write(&format!("{name}.poly"), &shop.read("grass.poly"));
    let report = shop
        .json(&format!("compare {name}.poly --uniform 2000 --level cdt,direct --html page.html"));
    let scene = &report["scenes"][0];
    assert_eq!((scene["name"].as_str(), scene["segments"].as_u64()), (Some(name), Some(34)));
    let all = scene["accelerators"].as_array().unwrap();
    assert!(
        all.iter()
            .map(|one| &one["name"])
            .eq(["triangulation", "triangulation", "kd-tree", "bvh"].iter())
    );
    assert!(all[1]["operations_per_ray"].as_f64() < all[0]["operations_per_ray"].as_f64());
    for one in all {
        let total: f64 = one["operations"]
            .as_object()
            .unwrap()
            .values()
            .map(|total| total.as_f64().unwrap())
            .sum();
        assert!((one["operations_per_ray"].as_f64().unwrap() - total / 2000.0).abs() < 1e-9);
        assert_eq!(one["disagreements"], 0);
        let saved = total / 2000.0 - one["paper_operations_per_ray"].as_f64().unwrap();
        assert!(if one["name"] == "kd-tree" { saved > 0.1 } else { saved == 0.0 }, "{one}");
    }
    let page = shop.read("page.html");
    assert!(!page.contains("<img") && page.contains("&#38;") && page.matches("<svg").count() == 4);
}

#[test]
fn trace_counts_what_compare_does_at_the_same_node_cost() {
    let shop = Workshop::new();
    let report = shop.json("compare grass.poly --uniform 500 --accel kd-tree");
    let tree = &report["scenes"][0]["accelerators"][0];
    let trace = format!(
        "trace grass.poly --uniform 500 -o hits.csv --node-cost {}",
        tree["counted_node_cost"]
    );
    shop.run(&format!("{trace} --accel kd-tree"));
    let mean = shop.column("hits.csv", "operations").iter().sum::<f64>() / 500.0;
    assert!((mean - tree["operations_per_ray"].as_f64().unwrap()).abs() < 1e-9);
    shop.refuses(&trace, 1, &["--node-cost needs"]);
}

#[test]
fn a_renders_ray_log_is_counted_as_the_render_counted_it() {
    let shop = Workshop::new();
    shop.run(
        "render grass.poly --integrator light --width 16 --samples 1 --level cdt -o a.png --ray-log log.csv",
    );
    let counts = shop.column("log.csv", "operations");
    let report = shop.json("compare grass.poly --rays log.csv --level cdt --html page.html");
    let scene = &report["scenes"][0];
    assert!(counts.len() > 100 && scene["rays"] == counts.len());
    assert_eq!(
        scene["accelerators"][0]["operations"]["triangles"],
        counts.iter().sum::<f64>() as u64
    );
    assert!(scene["accelerators"].as_array().unwrap().iter().all(|one| one["disagreements"] == 0));
    assert!(shop.read("page.html").contains("the rays of log.csv"));
}

#[test]
fn rays_that_cannot_be_raced_are_refused() {
    let shop = Workshop::new();
    shop.write("none.csv", "x,y,dx,dy\n");
    shop.write("bad.csv", "x,y,dx,dy\n0,0,0,0\n");
    shop.refuses("compare grass.poly --rays none.csv", 1, &["none.csv", "no rays"]);
    shop.refuses("compare grass.poly --rays bad.csv", 1, &["bad.csv:2", "no direction"]);
    shop.refuses("compare grass.poly --rays bad.csv --uniform 5", 2, &["--uniform"]);
}

#[test]
fn what_has_no_effect_gets_a_warning() {
    let shop = Workshop::new();
    shop.write("away.csv", "x,y,dx,dy\n50,50,1,0\n");
    let warnings = |flags: &str| {
        Workshop::finish(&mut shop.command(&format!("compare grass.poly --level cdt {flags}")), 0).1
    };
    let both = warnings("--accel bvh --rays away.csv");
    assert!(both.contains("--level does nothing") && both.contains("no ray enters"), "{both}");
    assert_eq!(warnings("--accel triangulation --uniform 9"), "");
}

#[test]
fn the_table_has_the_meshs_weight_and_the_trees_node_costs() {
    let shop = Workshop::new();
    let weight = shop.json("optimize grass.poly -o mesh.ele")["weight"].as_f64().unwrap();
    let line = "compare grass.poly --uniform 200 --accel triangulation,bvh";
    let report = shop.json(line);
    let all = &report["scenes"][0]["accelerators"];
    assert!((all[0]["weight"].as_f64().unwrap() / weight - 1.0).abs() < 1e-12);
    assert!(all[1].get("weight").is_none());

    let table = shop.run(line);
    let cell =
        |row, column| table.lines().nth(row).unwrap().split_whitespace().nth(column).unwrap();
    assert!((cell(2, 7).parse::<f64>().unwrap() / weight - 1.0).abs() < 1e-5, "{table}");
    let counted = all[1]["counted_node_cost"].as_f64().unwrap();
    assert!(cell(3, 8).starts_with(&format!("{counted}/{counted}/")), "{table}");
}

#[test]
fn inputs_with_one_stem_get_different_names() {
    let shop = Workshop::new();
    shop.write("grass.node", "3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n");
    let report = shop.json("compare grass.poly grass.node --uniform 9 --accel triangulation");
    assert_eq!([0, 1].map(|scene| &report["scenes"][scene]["name"]), ["grass.poly", "grass.node"]);
}

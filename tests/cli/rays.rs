use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::Workshop;

#[test]
fn trace_writes_each_ray_with_its_hit_and_operations() {
    let shop = Workshop::new();
    shop.write("wall.poly", "4 2 0 0\n1 2 0\n2 2 1\n3 2 2\n4 0 0\n2 0\n1 1 2\n2 2 3\n0\n");
    shop.write("rays.csv", "x,y,dx,dy\n0.5,1.5,3,0\n1,0.5,1,0\n1,0.5,-1,0\n");
    for (accel, kinds) in [
        ("triangulation", "triangles"),
        ("kd-tree", "nodes,ropes,segments"),
        ("bvh", "boxes,segments"),
    ] {
        shop.run(&format!("trace wall.poly --rays rays.csv --accel {accel} -o hits.csv"));
        assert!(
            shop.read("hits.csv")
                .starts_with(&format!("x,y,dx,dy,distance,segment,operations,{kinds}\n"))
        );
        assert_eq!(shop.column("hits.csv", "dx"), [3.0, 1.0, -1.0]);
        assert_eq!(shop.column("hits.csv", "distance"), [1.5, 1.0, f64::INFINITY]);
        assert_eq!(shop.column("hits.csv", "segment"), [1.0, 0.0, f64::INFINITY]);
        let by_kind: f64 = kinds.split(',').flat_map(|kind| shop.column("hits.csv", kind)).sum();
        assert!(
            by_kind >= 3.0 && by_kind == shop.column("hits.csv", "operations").iter().sum::<f64>()
        );
    }
}

#[test]
fn the_portable_walk_renders_what_the_vector_walk_does() {
    let shop = Workshop::new();
    let render = |simd: &str| {
        let mut command = shop.command(&format!(
            "render grass.poly --width 48 --samples 4 --threads 1 -o {simd}.pfm"
        ));
        Workshop::finish(command.env("FLATLIGHT_SIMD", simd), 0);
        std::fs::read(shop.path(&format!("{simd}.pfm"))).unwrap()
    };
    assert!(render("scalar") == render("auto") && render("avx2") == render("auto"));
}

/// Uniform random lines through a convex domain of perimeter S cross 2 Σ(inner edges) / S edges.
#[test]
fn the_triangle_count_follows_the_weight() {
    let shop = Workshop::new();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(16);
    let points = (3..=60)
        .map(|number| format!("{number} {} {}\n", random.random::<f64>(), random.random::<f64>()));
    shop.write("points.node", &format!("60 2 0 0\n1 0 0\n2 1 1\n{}", points.collect::<String>()));
    let rays = (0..60_000).map(|_| {
        let (dy, dx) = random.random_range(0.0..std::f64::consts::TAU).sin_cos();
        let aside = random.random_range(-0.75..0.75);
        format!("{},{},{dx},{dy}\n", 0.5 - dx - aside * dy, 0.5 - dy + aside * dx)
    });
    shop.write("lines.csv", &format!("x,y,dx,dy\n{}", rays.collect::<String>()));
    for level in ["cdt", "direct"] {
        let weight =
            shop.json(&format!("optimize points.node -o mesh.ele --level {level}"))["weight"]
                .as_f64()
                .unwrap();
        shop.run(&format!("trace points.node --rays lines.csv -o hits.csv --level {level}"));
        let mut triangles = shop.column("hits.csv", "triangles");
        triangles.retain(|&count| count > 0.0);
        let edges = triangles.iter().sum::<f64>() / triangles.len() as f64 - 1.0;
        let expected = 2.0 * (weight - 4.0) / 4.0;
        assert!((edges / expected - 1.0).abs() < 0.007, "{level}: {edges} edges, not {expected}");
    }
}

#[test]
fn draw_shows_walls_cells_and_rays() {
    let shop = Workshop::new();
    let triangles =
        shop.json("optimize grass.poly -o mesh.ele --level cdt")["triangles"].as_u64().unwrap();
    shop.run("draw grass.poly -o mesh.svg --level cdt --uniform 7");
    let svg = shop.read("mesh.svg");
    let strokes = |class| {
        svg.split("<g ").find(|layer| layer.contains(class)).unwrap().matches('M').count() as u64
    };
    assert_eq!(["walls", "cells", "rays"].map(strokes), [34, (3 * triangles + 4) / 2, 7]);
}

#[cfg(unix)]
#[test]
fn standard_output_gets_only_the_rows_and_keeps_what_it_held() {
    let shop = Workshop::new();
    shop.run("trace grass.poly --uniform 3 -o hits.csv");
    for name in ["-", "/dev/stdout"] {
        shop.write("log", "earlier\n");
        let log = std::fs::File::options().append(true).open(shop.path("log")).unwrap();
        Workshop::finish(
            shop.command(&format!("trace grass.poly --uniform 3 -o {name}")).stdout(log),
            0,
        );
        assert_eq!(shop.read("log"), format!("earlier\n{}", shop.read("hits.csv")));
    }
}

#[test]
fn rays_can_start_evenly_in_the_hull() {
    let shop = Workshop::new();
    shop.write("wedge.node", "4 2 0 0\n1 0 0\n2 3 0\n3 0 3\n4 0.1 0.2\n");
    shop.run("trace wedge.node --uniform 20000 --hull -o hits.csv");
    let [x, y] = ["x", "y"].map(|name| shop.column("hits.csv", name));
    assert!(x.iter().zip(&y).all(|(x, y)| x + y <= 3.0));
    assert!([x, y].iter().all(|all| (all.iter().sum::<f64>() / 20_000.0 - 1.0).abs() < 0.02));
}

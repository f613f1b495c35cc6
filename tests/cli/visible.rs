use serde_json::Value;

use crate::Workshop;

/// A room from -4,-2 to 4,2, with a screen from 0,-2 to 0,0.
const ROOM: &str = "6 2 0 0\n1 -4 -2\n2 0 -2\n3 4 -2\n4 4 2\n5 -4 2\n6 0 0\n\
                    6 0\n1 1 2\n2 2 3\n3 3 4\n4 4 5\n5 5 1\n6 2 6\n0\n";

fn shop() -> Workshop {
    let shop = Workshop::new();
    shop.write("room.poly", ROOM);
    // Two closed rooms, of areas 4 below and 12 above.
    let lines = [[0, 0, 4, 0], [4, 0, 4, 4], [4, 4, 0, 4], [0, 4, 0, 0], [0, 1, 4, 1]]
        .map(|[a, b, c, d]| format!("0\nLINE\n8\n0\n10\n{a}\n20\n{b}\n11\n{c}\n21\n{d}\n"));
    shop.write(
        "two.dxf",
        &format!("0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n", lines.concat()),
    );
    shop
}

fn features(shop: &Workshop, line: &str) -> Vec<Value> {
    shop.run(&format!("visible {line} -o views.geojson"));
    let all: Value = serde_json::from_str(&shop.read("views.geojson")).unwrap();
    all["features"].as_array().unwrap().clone()
}

fn ring(feature: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(feature["geometry"]["coordinates"][0].clone()).unwrap()
}

fn signed_area(ring: &[[f64; 2]]) -> f64 {
    ring.windows(2).map(|edge| edge[0][0] * edge[1][1] - edge[1][0] * edge[0][1]).sum::<f64>() / 2.0
}

#[test]
fn rings_are_closed_and_counter_clockwise_and_name_their_walls() {
    let shop = shop();
    for accel in ["triangulation", "kd-tree", "bvh"] {
        let views = features(&shop, &format!("room.poly --from -2,-1 --from -2,0 --accel {accel}"));
        assert_eq!(views.len(), 2);
        for (view, area) in views.iter().zip([20.0, 24.0]) {
            let ring = ring(view);
            assert_eq!(ring.first(), ring.last());
            assert!((signed_area(&ring) - area).abs() < 1e-9, "{view}");
            assert!((view["properties"]["area"].as_f64().unwrap() - area).abs() < 1e-9);
        }
        let (ring, walls) =
            (ring(&views[0]), views[0]["properties"]["segments"].as_array().unwrap());
        assert_eq!(walls.len(), ring.len() - 1);
        let wall_from = |corner| walls[ring.iter().position(|at| *at == corner).unwrap()].as_u64();
        assert_eq!(
            [[0.0, -2.0], [0.0, 0.0], [-4.0, 2.0], [-4.0, -2.0]].map(wall_from),
            [Some(5), None, Some(4), Some(0)]
        );
    }
}

#[test]
fn the_area_is_printed_and_a_radius_bounds_it() {
    let shop = shop();
    let printed = shop.run("visible room.poly --from -2,-1 --from 2,0 --radius 1 -o views.csv");
    assert!(
        printed.starts_with("from -2,-1: area 3.14159,") && printed.lines().count() == 2,
        "{printed}"
    );
    let [x, y, view] = ["x", "y", "view"].map(|name| shop.column("views.csv", name));
    assert_eq!((view[0], view[view.len() - 1]), (0.0, 1.0));
    for ((x, y), view) in x.iter().zip(y).zip(view) {
        let [from_x, from_y] = [[-2.0, -1.0], [2.0, 0.0]][view as usize];
        assert!(((x - from_x).hypot(y - from_y) - 1.0).abs() < 1e-9);
    }
}

#[test]
fn a_dxf_keeps_its_coordinates_and_is_shown_with_y_up() {
    let shop = shop();
    let view = &features(&shop, "two.dxf --from 1,0.5")[0];
    assert!(ring(view).iter().all(|corner| (0.0..=1.0).contains(&corner[1])));
    assert_eq!(signed_area(&ring(view)), 4.0);
    // Its own drawing may be replaced.
    for _ in 0..2 {
        shop.run("visible two.dxf --from 1,0.5 -o view.svg");
    }
    assert!(shop.read("view.svg").contains("4.000000,-1.000000 "));

    shop.run("visible two.dxf --map --width 4 -o map.csv -o map.pfm");
    let [y, area] = ["y", "area"].map(|name| shop.column("map.csv", name));
    assert_eq!((y.len(), y[0]), (16, 3.5));
    assert!(
        y.iter().zip(area).all(|(&y, area)| (area - if y < 1.0 { 4.0 } else { 12.0 }).abs() < 1e-9)
    );
    // A PFM has its bottom row first.
    assert_eq!(shop.pixels("map.pfm"), [vec![4.0; 12], vec![12.0; 36]].concat());
}

#[test]
fn a_narrow_map_has_its_walls_in_place_over_a_legend() {
    let shop = shop();
    shop.run("visible two.dxf --map --width 42 -o map.png");
    let image = image::open(shop.path("map.png")).unwrap().into_rgb8();
    assert!(image.width() > 42 && image.height() > 42);
    let [above, wall, below] = [10, 31, 36].map(|row| image.get_pixel(20, row).0);
    assert!(above[0] > below[0] && wall[2] > 200 && wall[0] < 130, "{above:?} {wall:?} {below:?}");
}

#[test]
fn mistakes_are_explained() {
    let shop = shop();
    shop.write("plan.svg", "<svg xmlns='http://www.w3.org/2000/svg'/>");
    for (flags, status, words) in [
        ("-o a.svg", 2, "--from"),
        ("--map", 2, "--output"),
        ("--from 1", 2, "two numbers"),
        ("--from nan,1", 2, "two numbers"),
        ("--from 1,1 --radius -1", 2, "above 0"),
        ("--from 1,1 --width 9", 2, "--width"),
        ("--from 1,1 --radius 1e-30", 1, "too small"),
        ("--from 1,1 -o a.png", 1, ".geojson"),
        ("--map -o a.svg", 1, ".png"),
        ("--map --width 65536 -o a.png", 1, "limit"),
        ("--from 1,1 -o plan.svg", 1, "would replace"),
    ] {
        shop.refuses(&format!("visible room.poly {flags}"), status, &[words]);
    }
    shop.refuses("visible room.poly --from 1,9", 0, &["outside the walls"]);
}

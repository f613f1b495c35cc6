use super::*;
use crate::input::text::TextFile;
use crate::scene::rays::parse_rays;

fn rays(text: &str) -> Result<Vec<[f64; 4]>> {
    parse_rays(&TextFile::decode("rays.csv".as_ref(), text.into(), usize::MAX)?, &drop)
}

#[test]
fn rays_read_the_same_however_they_are_laid_out() {
    for text in [
        "x,y,dx,dy\n1.5,2,-0.25,1e3\n",
        "\u{feff}X; Y; DX; DY\r\n1,5; 2; -0,25; 1000\r\n;;;\r\n",
        "Rays, from the lamp\n\nid,dy,dx,y,x\n\n7,1000,-.25,2,+1.5",
        "sep=;\n\"x\";\"y\";\"dx\";\"dy\"\n\"1.5\";\"2\";\"\u{2212}0.25\";\"1E+03\";\n",
        "x,y,dx,dy\n\"1,5\",2,\"-0,25\",1000\n",
        "x\ty\tdx\tdy\n# a note\n1.5\t2\t-0.25\t1.0D3\n",
        "# x y dx dy\n 1.5  2 -0.25 1000\n",
        "1.5,2,-0.25,1000\r",
    ] {
        assert_eq!(rays(text).unwrap(), [[1.5, 2.0, -0.25, 1000.0]], "{text}");
    }
}

#[test]
fn doubtful_rays_are_refused_with_their_place() {
    for (text, expected) in [
        ("x,y,dx\n1,2,3", "rays.csv:1:1: expected the header `x,y,dx,dy`; found no column `dy`"),
        ("x,y,dx,dy\n\n1,2,abc,4", "rays.csv:3:5: `dx` must be a finite number"),
        ("x,y,dx,dy\n#N/A,2,3,4", "not `#N/A`"),
        ("x,y,dx,dy\n1,2,NaN,4", "finite"),
        ("x,y,dx,dy\n1,2,3", "rays.csv:2:1: this row has no `dy`"),
        ("x,y,dx,dy\n1,5,2,5,0,1", "6 values for 4 columns"),
        ("x,y,dx,dy\n1,2,0,0", "no direction"),
        ("x,y,dx,dy\n\"1,234\",2,0,1", "`1,234` is ambiguous"),
        ("x;y;dx;dy\n1.234;0,5;0;1", "`0,5` is ambiguous"),
        ("x,y,dx,dy,x\n", "two columns are named `x`"),
        ("", "expected the header"),
    ] {
        assert_error(rays(text), expected);
    }
}

#[test]
fn triangle_files_read_the_same_in_every_dialect() {
    let walls = |text: &str| {
        let walls = Scene::from_text("a.poly", text).unwrap().walls;
        (0..walls.len()).map(|wall| walls.segment(wall)).collect::<Vec<_>>()
    };
    let expected = [((0.0, 0.0), (1.5, 0.0)), ((0.0, 20.0), (1.5, 0.0))]
        .map(|(a, b)| crate::Segment::new(a, b));
    for text in [
        "3 2 0 0\n1 0 0\n2 1.5 0\n3 0 20\n2 0\n1 1 2\n2 3 2\n0\n",
        "# box\n3 2 1 1 # points\n\n0 0 0 9.5 1\n1 1.5 0 9.5 1\n2 0 20 9.5 0\n2 1\n0 0 1 5\n1 2 1 5\n1\n0 0.1 0.1\n1\n0 1 1 3 0.1",
        "3\n1\t0.\t.0\n2\t0.15D+01\t0\n3\t0\t2.0d1\n2\n1 1 2\n2 3 2",
        "3,2,0,0\n1, 0, 0\n2,1.5,0\n3,0,20\n2,0\n1,1,2\n2,3,2\n",
        "3 2 0 0\n1 0 0\n2 1,5 0\n3 0 20\n2 0\n1.0 1.0 2.0\n2 3 2\n",
    ] {
        assert_eq!(walls(text), expected, "{text}");
    }
}

#[test]
fn damaged_triangle_files_are_refused_with_their_place() {
    for (text, expected) in [
        ("", "the file ends before the number of vertices"),
        ("3 2 0 0\n1 0 0\n2 1 0\n", "ends before vertex 3 of 3"),
        ("1 2 0 0\n1 0 0\n2 1 0\n1 0\n1 1 2\n", "a.poly:3:1: expected the number of segments"),
        ("2 2 0 0\n1 0 0\n2 1 0\n1 0\n1 1 2\n2 2 1\n", "more than the 1 segments"),
        (
            "2 2 0 0\n1 0 0\n2 1 0\n1 0\n1 0 1\n",
            "a.poly:5:3: there is no vertex 0; they run from 1 to 2",
        ),
        ("2 2 0 0\n1 0 0\n3 1 0\n", "expected vertex 2"),
        ("2 3 0 0\n", "the dimension must be 2"),
        ("2 2 0 0\n1 0 nan\n", "a.poly:2:5: expected a finite number"),
        ("2 2 0 0\n1 0 0\n2 1e300 0\n1 0\n1 1 2\n", "limit on coordinates"),
        ("99999999999 2 0 0\n", "limit"),
        ("0 2 0 0\n1 0\n1 1 2\n", "a.node: no such file"),
    ] {
        assert_error(Scene::from_text("a.poly", text), expected);
    }
}

//! Meshes as the `.node`, `.ele` and `.poly` files of Shewchuk's Triangle.

use std::io::{self, Write};
use std::path::Path;

use super::Mesh;
use crate::error::Result;
use crate::output::AtomicFile;

const HEADING: &str = "# flatlight mesh, format 1";

/// Writes the three files named like `path`. Constraints on lines from `wall_lines` up are open
/// border, not walls, and are left out.
pub fn write_triangle_files(path: &Path, mesh: &Mesh, wall_lines: usize) -> Result<()> {
    let walls = mesh.constraints.iter().filter(|edge| (edge.line as usize) < wall_lines);
    let walls: Vec<_> = walls.map(|edge| edge.ends).collect();
    let start = |extension, contents: &dyn Fn(&mut AtomicFile) -> io::Result<()>| {
        let mut file = AtomicFile::create(&path.with_extension(extension))?;
        let written = contents(&mut file).and_then(|()| writeln!(file, "{HEADING}"));
        written.map_err(|cause| file.error(cause))?;
        file.sync().map(|()| file)
    };
    let files = [
        start("node", &|file| write_points(file, &mesh.points))?,
        start("poly", &|file| write_poly(file, &mesh.points, &walls))?,
        start("ele", &|file| {
            writeln!(file, "{} 3 0", mesh.triangles.len())?;
            (1..).zip(&mesh.triangles).try_for_each(|(number, [a, b, c])| {
                writeln!(file, "{number} {} {} {}", a + 1, b + 1, c + 1)
            })
        })?,
    ];
    files.into_iter().try_for_each(AtomicFile::commit)
}

fn write_points(out: &mut impl Write, points: &[[f64; 2]]) -> io::Result<()> {
    writeln!(out, "{} 2 0 0", points.len())?;
    (1..).zip(points).try_for_each(|(number, [x, y])| writeln!(out, "{number} {x:?} {y:?}"))
}

pub fn write_poly(out: &mut impl Write, points: &[[f64; 2]], walls: &[[u32; 2]]) -> io::Result<()> {
    write_points(out, points)?;
    writeln!(out, "{} 0", walls.len())?;
    for (number, [a, b]) in (1..).zip(walls) {
        writeln!(out, "{number} {} {}", a + 1, b + 1)?;
    }
    writeln!(out, "0")
}

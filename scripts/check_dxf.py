"""Compares the walls that flatlight makes of DXF files with ezdxf's flattening of the same files.

Usage: check_dxf.py FLATLIGHT [FILE.dxf ...]

Besides the files named, it checks a sample of each kind of entity: plain, tilted, and in mirrored,
nested and arrayed blocks; as ASCII and as binary; and layers named in several code pages.
"""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import ezdxf.path
import numpy as np
import shapely  # type: ignore[import-untyped]
from dxf_samples import samples
from ezdxf.filemanagement import readfile

# As a share of the longer side: flatlight's tolerance is 1e-4, and ezdxf's arcs are Bézier curves.
ALLOWED = 3e-4
CURVES = {"LINE", "LWPOLYLINE", "POLYLINE", "SOLID", "TRACE", "3DFACE"}


def flattened(entities: Iterable[Any], layers: Any, outer: str = "0") -> Iterator[list[Any]]:
    """The points of each visible line."""
    for entity in entities:
        kind, name = entity.dxftype(), entity.dxf.layer
        name = outer if name == "0" else name
        layer = layers.get(name) if name in layers else None
        if entity.dxf.get("invisible") or (layer and layer.is_frozen()):
            continue
        if kind == "INSERT":
            for cell in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from flattened(cell.virtual_entities(), layers, name)
        elif layer and layer.is_off():
            continue
        elif kind == "SPLINE" and entity.closed:
            # ezdxf's own flattening runs on past the knots between which the curve is defined.
            curve = entity.construction_tool()
            ends = curve.knots()[curve.degree], curve.knots()[curve.count]
            yield list(curve.points(np.linspace(ends[0], ends[1], 2000)))
        elif kind in {"ARC", "CIRCLE", "ELLIPSE", "SPLINE"}:
            yield list(entity.flattening(1e-4))
        elif kind == "HATCH" and entity.dxf.solid_fill:
            yield from (list(path.flattening(1e-4)) for path in ezdxf.path.from_hatch(entity))
        elif kind in CURVES:
            yield list(ezdxf.path.make_path(entity).flattening(1e-4))


def expected_walls(path: Path) -> Any:
    document = readfile(path)
    if "Model" not in document.layouts:
        return np.empty((0, 2, 2))
    # ezdxf works out a multiline's mitres anew when it moves one, so it is given plain lines.
    for block in document.blocks:
        multiline: Any
        for multiline in block.query("MLINE"):
            multiline.explode()
    lines = flattened(document.modelspace(), document.layers)
    pairs = [(a.x, a.y, b.x, b.y) for line in lines for a, b in pairwise(line)]
    return np.array([pair for pair in pairs if pair[:2] != pair[2:]]).reshape(-1, 2, 2)


def found_walls(flatlight: str, path: Path, scratch: Path) -> Any:
    drawn = scratch / "walls.svg"
    command = [flatlight, "draw", str(path), "--no-cells", "--quiet", "-o", str(drawn)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    walls = [wall.split() for wall in re.findall(r"M([-\d. ]+)", drawn.read_text())]
    # An SVG's y runs down.
    return np.array(walls, dtype=float).reshape(-1, 2, 2) * [1, -1]


def farthest(walls: Any, others: Any) -> float:
    """How far any of five points on each wall is from the others."""
    shares = np.linspace(0, 1, 5)[:, None, None]
    points = shapely.points((walls[:, 0] * (1 - shares) + walls[:, 1] * shares).reshape(-1, 2))
    tree = shapely.STRtree(shapely.linestrings(others))
    return float(tree.query_nearest(points, return_distance=True)[1].max())


def agrees(flatlight: str, path: Path, scratch: Path, layer: str | None = None) -> bool:
    """With a `layer`, flatlight must also find all the walls under that name."""
    expected, source = expected_walls(path), path
    if len(expected) == 0:
        print(f"{path.name}: skipped, since ezdxf finds nothing in its model space")
        return path.parent != scratch
    if layer:
        source = scratch / "scene.ron"
        rules = f'[(select: All, ignore: true), (select: Layer("{layer}"))]'
        source.write_text(f'Scene(geometry: [Dxf(path: "{path}", rules: {rules})])', "utf-8")
    found = found_walls(flatlight, source, scratch)
    size = np.ptp(expected.reshape(-1, 2), axis=0).max()
    gap = max(farthest(found, expected), farthest(expected, found)) / size
    print(f"{path.name}: {len(found)} walls, apart by {gap:.1e}{'' if gap < ALLOWED else ' FAILS'}")
    return bool(gap < ALLOWED)


def main() -> int:
    flatlight, *named = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        results = [agrees(flatlight, path, scratch, layer) for path, layer in samples(scratch)]
        results += [agrees(flatlight, Path(name), scratch) for name in named]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())

"""Small DXF files of every kind of entity that makes walls, written by ezdxf."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from ezdxf.filemanagement import new

Attributes = dict[str, Any]
POINTS = [(0, 0, 0), (3, 5, 1), (7, 4, 0), (9, -2, 2), (12, 3, 0), (14, 0, 1)]
BULGES = [(0, 0, 0.4), (6, 0, 0), (8, 4, -1.7), (3, 6, 0.01), (-1, 5, 1)]


def lines(space: Any, plane: Attributes) -> None:
    space.add_line((1, 2, 3), (9, 4, -1), plane)
    space.add_polyline3d(POINTS, close=True)
    space.add_3dface([(0, 6, 0), (4, 6, 1), (5, 9, 1), (1, 8, 0)])
    space.add_solid([(6, 6, 2), (9, 6, 2), (6, 8, 2), (10, 9, 2)], plane)
    space.add_trace([(11, 6, 1), (14, 6, 1), (12, 9, 1)], plane)


def arcs(space: Any, plane: Attributes) -> None:
    space.add_circle((3, 2, 1), 2, plane)
    space.add_arc((8, 3, 2), 3, 300, 100, dxfattribs=plane)
    space.add_arc((4, 8, 0), 2, -45, 270, dxfattribs=plane)


def polylines(space: Any, plane: Attributes) -> None:
    space.add_lwpolyline(BULGES, "xyb", close=True, dxfattribs={**plane, "elevation": 2})
    moved = [(x + 12, y, bulge) for x, y, bulge in BULGES]
    space.add_polyline2d(moved, "xyb", dxfattribs={**plane, "elevation": (0, 0, 3)})


def ellipses(space: Any, plane: Attributes) -> None:
    space.add_ellipse((3, 2, 1), (4, 0, 0), 0.4, 5.5, 2.5, plane)
    space.add_ellipse((9, 5, 0), (2, 3, 0), 0.7)


def splines(space: Any, plane: Attributes) -> None:
    for degree in (2, 3, 5):
        space.add_open_spline(POINTS, degree)
    space.add_rational_spline(POINTS, [1, 4, 0.5, 2, 6, 1])
    space.add_spline().set_closed(POINTS)


def fitted(space: Any, plane: Attributes) -> None:
    space.add_spline(POINTS)
    tangents = {"start_tangent": (1, 0, 0), "end_tangent": (0, -1, 0)}
    space.add_spline([(x, y + 8, z) for x, y, z in POINTS], dxfattribs=tangents)


def hatches(space: Any, plane: Attributes) -> None:
    paths = space.add_hatch(dxfattribs={**plane, "elevation": (0, 0, 2)}).paths
    paths.add_polyline_path(BULGES)
    paths.add_polyline_path([(2, 1), (4, 1), (3, 3)], flags=16)
    for shift, ccw in ((14, True), (26, False)):
        edges = paths.add_edge_path()
        near, far = (shift - 2, 0), (shift + 2, 0)
        edges.add_arc((shift, 0), 2, 0, 180, ccw)
        edges.add_line(*((near, far) if ccw else (far, near)))
        edges = paths.add_edge_path()
        ellipse = edges.add_ellipse((shift, 6), (3, 1), 0.5, 30, 250, ccw)
        edges.add_line(ellipse.real_end_point, ellipse.real_start_point)
    edges = paths.add_edge_path()
    controls = [(0, 10), (3, 15), (7, 9), (9, 14), (12, 10)]
    edges.add_spline(control_points=controls, knot_values=[0, 0, 0, 0, 1, 3, 3, 3, 3])
    edges.add_line((12, 10), (0, 10))
    pattern = space.add_hatch()
    pattern.set_pattern_fill("ANSI31")
    pattern.paths.add_polyline_path([(0, -9), (5, -9), (5, -5)])


def multilines(space: Any, plane: Attributes) -> None:
    space.add_mline([(0, 0), (9, 0), (12, 7)], dxfattribs={"scale_factor": 0.5})
    space.add_mline([(0, 3), (6, 3), (5, 8)], close=True, dxfattribs={"justification": 1})


def layers(space: Any, plane: Attributes) -> None:
    space.doc.layers.add("Off").off()
    space.doc.layers.add("Frozen").freeze()
    block = space.doc.blocks.new("Mixed")
    for row, name in enumerate(["0", "Shown", "Off", "Frozen"]):
        block.add_line((0, row), (3, row), {"layer": name})
        space.add_blockref("Mixed", (5 * row, 0), {"layer": name})
    space.add_line((0, 9), (9, 9), {"invisible": 1})
    space.add_text("Hall")
    space.add_linear_dim((0, 7), (0, 5), (9, 5)).render()
    space.doc.paperspace().add_circle((0, 0), 5)


def in_blocks(document: Any, draw: Callable[[Any, Attributes], None]) -> None:
    draw(document.blocks.new("Inner", (2, 1)), {})
    outer = document.blocks.new("Outer", (-3, 4))
    outer.add_blockref("Inner", (5, 5), {"xscale": -1, "rotation": 90})
    space = document.modelspace()
    space.add_blockref("Outer", (0, 0), {"rotation": 25, "extrusion": (0, 0, -1)})
    space.add_blockref("Inner", (30, 0, 4), {"extrusion": (1, 2, 3), "yscale": -1})
    space.add_blockref("Inner", (0, 40), {"rotation": 10}).grid((2, 2), (25, 35))
    space.add_blockref("Inner", (40, -30), {"xscale": 1.5, "yscale": 0.5, "rotation": 200})


def samples(folder: Path) -> Iterator[tuple[Path, str | None]]:
    """Each file, and the layer that all of it is on, if that has a name worth checking."""
    kinds = [lines, arcs, polylines, ellipses, splines, fitted, hatches, multilines, layers]
    planes = {"plain": (0, 0, 1), "mirrored": (0, 0, -1), "tilted": (0, 0.6, 0.8), "blocks": None}
    for draw in kinds:
        for index, (name, normal) in enumerate(planes.items()):
            # ezdxf fits a new curve to stretched points, where CAD programs stretch the curve.
            if draw is fitted and normal is None:
                continue
            document = new("R2018")
            if normal is None:
                in_blocks(document, draw)
            else:
                draw(document.modelspace(), {"extrusion": normal})
            path = folder / f"{draw.__name__}-{name}.dxf"
            document.saveas(path, fmt="bin" if index % 2 else "asc")
            yield path, None
    for version, page, layer, form in [
        ("R12", "cp1252", "Wände", "bin"),
        ("R12", "cp1250", "Ściany", "asc"),
        ("R2000", "cp1251", "Стены", "bin"),
        ("R2000", "cp932", "壁の表", "asc"),
        ("R2004", "gbk", "墙体", "asc"),
        ("R2004", "cp1252", "Τοίχοι", "asc"),
        ("R2010", "cp1252", "Τοίχοι", "bin"),
    ]:
        document = new(version)
        document.encoding = page
        arcs(document.modelspace(), {"layer": layer})
        path = folder / f"{version}-{page}-{form}.dxf"
        document.saveas(path, fmt=form)
        yield path, layer

"""What callers may pass, and what they hear if they may not."""

import itertools
import math
import pickle
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd  # type: ignore[import-untyped]
import pytest
import shapely  # type: ignore[import-untyped]
from numpy.testing import assert_array_equal

from flatlight import Tracer


def packed(array: Any) -> Any:
    """The same values, unaligned."""
    records = np.zeros(len(array), [("flag", "i1"), ("values", "f8", array.shape[1:])])
    records["values"] = array
    return records["values"]


FORMS: dict[str, Callable[[Any], Any]] = {
    "list": lambda array: array.tolist(),
    "float32": lambda array: array.astype(np.float32),
    "float16": lambda array: array.astype(np.float16),
    "big-endian": lambda array: array.astype(">f8"),
    "objects": lambda array: array.astype(object),
    "columns": np.asfortranarray,
    "strided": lambda array: np.repeat(array, 2, axis=-1)[..., ::2],
    "strided float32": lambda array: np.repeat(array.astype(np.float32), 2, axis=0)[::2],
    "reversed": lambda array: np.flip(np.flip(array).copy()),
    "unaligned": packed,
    "read-only": lambda array: np.broadcast_to(array, array.shape),
    "pandas": lambda array: pd.DataFrame(array) if array.ndim == 2 else pd.Series(array),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=list(FORMS))
def test_every_form_of_array_gives_the_same_answers(form: Callable[[Any], Any]) -> None:
    values = np.random.default_rng(1).integers(1, 1024, (9000, 5)) / 1024

    def answers(given: Callable[[Any], Any]) -> list[Any]:
        tracer = Tracer(given(values[:9, :4].copy()), level="cdt")
        starts, ends, limits = (given(values[:, i].copy()) for i in ([0, 1], [2, 3], 4))
        return [
            tracer.cast(starts, ends, limits).distance,
            tracer.occluded(starts, ends),
            tracer.count_operations(starts, ends)["total"],
            tracer.scan(given(values[:9, :3].copy()), limits),
            tracer.visible_areas(given(values[:99, :2].copy())),
            tracer.visible(given(values[20, :2])),
        ]

    for answer, expected in zip(answers(form), answers(np.ascontiguousarray)):
        assert_array_equal(answer, expected, strict=True)


def test_arguments_broadcast(room: Tracer) -> None:
    hits = room.cast([[(1, 1)], [(3, 2)]], [(1, 0), (0, 1), (-1, 0)], limit=[9, 9, 2])
    assert hits.distance.tolist() == [[3, 2, 1], [1, 1, math.inf]]
    assert hits.segment.tolist() == [[1, 2, 3], [1, 2, -1]]
    assert hits.normal.shape == (2, 3, 2)
    assert room.cast((1, 1), (5, 0)).distance.tolist() == 3
    assert room.cast((1, 1), (5, 0), [2, 4]).segment.tolist() == [-1, 1]
    assert room.occluded((1, 1), [(2, 2), (5, 1)]).tolist() == [False, True]
    assert room.scan((1, 1, 0), [0]).tolist() == [3]
    assert room.scan([(1, 1, 0)], 0).tolist() == [3]


@pytest.mark.parametrize("nothing", [[], np.empty((0, 2)), np.empty((0, 2), np.float32)])
def test_empty_arrays_give_empty_answers(room: Tracer, nothing: Any) -> None:
    assert room.cast(nothing, (1, 0)).normal.shape == (0, 2)
    assert room.cast(nothing, nothing, []).distance.shape == (0,)
    assert room.occluded(nothing, nothing).shape == room.visible_areas(nothing).shape == (0,)
    assert room.count_operations(nothing, nothing)["total"].shape == (0,)
    assert room.scan([], [0, 1]).shape == (0, 2)
    assert room.scan([(1, 1, 0)], []).shape == (1, 0)


@pytest.mark.parametrize("nothing", [[], np.empty((0, 2, 2)), shapely.Polygon()])
def test_a_tracer_needs_no_walls(nothing: Any) -> None:
    tracer = Tracer(nothing)
    assert tracer.segments.shape == (0, 2, 2)
    assert tracer.cast((0, 0), (1, 0)).segment == -1
    assert tracer.visible_areas((0, 0), 1) == pytest.approx(math.pi, rel=1e-3)


@pytest.mark.parametrize("accel", ["triangulation", "kd-tree", "bvh"])
def test_what_is_not_finite_misses(room: Tracer, accel: str) -> None:
    tracer, odd = Tracer(room.segments, accel), [math.nan, math.inf, -math.inf, 1e308, 5e-324, 0, 1]
    rays = np.array(list(itertools.product(odd, repeat=4)))
    broken = ~np.isfinite(rays).all(axis=1)
    hits = tracer.cast(rays[:, :2], rays[:, 2:])
    assert np.all(hits.distance[broken] == math.inf) and np.all(hits.segment[broken] == -1)
    assert not hits.normal[broken].any() and not np.isnan(hits.distance).any()
    assert not tracer.occluded(rays[:, :2], rays[:, 2:])[broken].any()
    assert len(tracer.count_operations(rays[:, :2], rays[:, 2:])["total"]) == len(rays)
    assert np.all(tracer.scan(rays[:: len(odd), :3], odd).ravel()[broken] == math.inf)
    assert np.all(tracer.cast((1, 1), (1, 0), [math.nan, -1]).distance == math.inf)
    assert tracer.scan((1, 1, 0), 0, math.nan) == math.inf
    assert_array_equal(tracer.visible_areas([(math.nan, 1), (1, math.inf)]), [math.nan] * 2)


def test_masked_rays_miss(room: Tracer) -> None:
    origins = np.ma.masked_equal([(1, 1), (2, 1)], 2)
    assert room.cast(origins, (1, 0)).segment.tolist() == [1, -1]


def test_each_edge_of_shapely_geometry_is_a_wall() -> None:
    yard = shapely.box(0, 0, 9, 9) - shapely.box(4, 4, 5, 5)
    fence = shapely.LineString([(1, 1, 7), (1, 3, 7), (2, 3, 7)])
    parts = [shapely.MultiPolygon([yard]), fence, shapely.Point(7, 7)]
    for walls in (parts, np.array(parts), pd.Series(parts), shapely.GeometryCollection(parts)):
        tracer = Tracer(walls)
        assert len(tracer.segments) == 10
        hits = tracer.cast(shapely.points([(0.5, 2), (1, 4.5), (6, 7)]), (1, 0))
        assert hits.distance.tolist() == [0.5, 3, 3]
    assert Tracer(yard.exterior).visibility(shapely.Point(1, 1)).area == pytest.approx(81)


def test_a_tracer_survives_pickling(thicket: Tracer) -> None:
    tracer = Tracer(thicket.segments, "kd-tree", node_cost=40)
    copy, rays = pickle.loads(pickle.dumps(tracer)), np.random.default_rng(2).random((2, 99, 2))
    assert repr(copy) == "<flatlight.Tracer: 25 segments, kd-tree>"
    counts, expected = (each.count_operations(*rays)["total"] for each in (copy, tracer))
    assert_array_equal(counts, expected)


MISTAKES: list[tuple[Callable[[Any], object], type[Exception], str]] = [
    (lambda _: Tracer([(0, 0), (1, 1)]), ValueError, r"\(n, 2, 2\) or \(n, 4\), not \(2, 2\)"),
    (lambda _: Tracer([(0, 0, 1, 1), (0, 0, math.nan, 1)]), ValueError, "segment 1 is not finite"),
    (lambda _: Tracer([(0, 0, 1, 1), (0, 0)]), ValueError, "segments: "),
    (lambda _: Tracer([shapely.Point(0, 0), 3]), TypeError, "item 1 is no geometry"),
    (lambda _: Tracer("plan.svg"), TypeError, "segments: expected real numbers"),
    (lambda _: Tracer([], "octree"), ValueError, "no accelerator is named `octree`"),
    (lambda _: Tracer([], node_cost=2), ValueError, "node_cost needs accel="),
    (lambda _: Tracer([], effort=math.nan), ValueError, "effort: expected a number above 0"),
    (lambda _: Tracer([], seed=-1), ValueError, "seed: "),
    (lambda room: type(room)([], level="best"), ValueError, "level: expected one of cdt"),
    (lambda room: type(room)([], efort=1), TypeError, "efort: a tracer has no such option"),
    (lambda room: room.cast((1, 1, 1), (1, 0)), ValueError, "origins must have the shape"),
    (lambda room: room.cast([(1, 1)] * 2, [(1, 0)] * 3), ValueError, "cannot broadcast"),
    (lambda room: room.cast((1, 1), (1j, 0)), TypeError, "directions: expected real numbers"),
    (lambda room: room.cast((1, 1), (1, 0), None), TypeError, "limit: expected real numbers"),
    (lambda room: room.cast((1, 1), (1, 0), threads=0), ValueError, "threads must be"),
    (lambda room: room.scan((1, 1), [0]), ValueError, "poses must have the shape"),
    (lambda room: room.scan((1, 1, 0), [[0]]), ValueError, "angles must have the shape"),
    (lambda room: room.scan((1, 1, 0), [0], [1, 2]), ValueError, "cannot broadcast"),
    (lambda room: room.visible((math.nan, 1)), ValueError, "finite"),
    (lambda room: room.visible((1, 1), 0), ValueError, "radius"),
    (lambda room: room.visible_areas([(1, 1)] * 99, math.nan), ValueError, "radius"),
]


@pytest.mark.parametrize(("call", "kind", "message"), MISTAKES)
def test_a_mistake_is_an_ordinary_exception(
    room: Tracer, call: Callable[[Any], object], kind: type[Exception], message: str
) -> None:
    with pytest.raises(kind, match=message):
        call(room)

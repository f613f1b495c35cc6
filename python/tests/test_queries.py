"""The answers, against brute force and closed forms."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from flatlight import Tracer

ACCELERATORS = ["triangulation", "kd-tree", "bvh"]


@pytest.mark.parametrize("accel", ACCELERATORS)
@pytest.mark.parametrize("threads", [1, 3, None])
def test_hits_are_those_of_brute_force(thicket: Tracer, accel: str, threads: int | None) -> None:
    random, count = np.random.default_rng(2), 20_001
    origins, ways = random.uniform(-0.2, 1.2, (count, 2)), random.normal(size=(count, 2))
    limits, lengths = random.random(count), np.hypot(*ways.T)[:, None]
    tracer = Tracer(thicket.segments, accel, effort=0.05)
    hits = tracer.cast(origins, ways, limits, threads=threads)

    starts, ends = (thicket.segments @ [1, 1j]).T
    ray, offsets = (ways / lengths) @ [[1], [1j]], starts - origins @ [[1], [1j]]
    crossing = (ray.conj() * (ends - starts)).imag
    far, share = ((offsets.conj() * way).imag / crossing for way in (ends - starts, ray))
    far[(far <= 0) | (far > limits[:, None]) | (share < 0) | (share > 1)] = math.inf
    hit, nearest = np.isfinite(far.min(axis=1)), far.argmin(axis=1)
    normals = (1j * (ends - starts) / abs(ends - starts))[nearest]
    normals *= -np.sign((normals.conj() * ray[:, 0]).real) * hit

    assert 0.2 < hit.mean() < 0.8
    assert_allclose(hits.distance, far.min(axis=1), atol=1e-9)
    assert_array_equal(hits.segment, np.where(hit, nearest, -1))
    assert_allclose(hits.normal @ [1, 1j], normals, atol=1e-9)
    targets = origins + ways / lengths * limits[:, None]
    assert_array_equal(tracer.occluded(origins, targets, threads=threads), hit)


def test_segments_keep_the_callers_numbers() -> None:
    walls = [(5, 5, 5, 5), (1, -1, 1, 0), (1, 0, 1, 1), (1, 0.5, 1, 1)]
    tracer = Tracer(walls)
    assert tracer.cast([(0, -0.5), (0, 0.25), (0, 0.75)], (1, 0)).segment.tolist() == [1, 2, 3]
    assert_array_equal(tracer.segments.reshape(-1, 4), walls)


@pytest.mark.parametrize(("poses", "beams"), [(1, 1), (400, 361), (2, 70_000)])
def test_a_scan_is_a_cast_of_each_beam(thicket: Tracer, poses: int, beams: int) -> None:
    places = np.random.default_rng(3).random((poses, 3)) * (1, 1, 7)
    angles = np.linspace(-2, 2, beams)
    bearings = places[:, 2:] + angles
    ways = np.stack([np.cos(bearings), np.sin(bearings)], axis=-1)
    for limit in (math.inf, 0.1, np.linspace(0, 0.3, beams)):
        expected = thicket.cast(places[:, None, :2], ways, limit).distance
        assert_allclose(thicket.scan(places, angles, limit, threads=2), expected, atol=1e-9)


@pytest.mark.parametrize("accel", ACCELERATORS)
def test_a_wall_casts_its_shadow(room: Tracer, accel: str) -> None:
    tracer = Tracer([*room.segments, [(2, 1.25), (2, 1.75)]], accel)
    seen = tracer.visibility((1, 1.5))
    assert seen.area == pytest.approx(12 - 2 * (0.5 + 1.5) / 2)
    assert_array_equal(tracer.visible((1, 1.5)), seen.corners)
    corners = seen.corners @ [1, 1j]
    assert abs((corners.conj() * np.roll(corners, -1)).imag.sum()) / 2 == pytest.approx(seen.area)
    lengths = np.bincount(seen.segments + 1, abs(np.roll(corners, -1) - corners))
    assert_allclose(lengths, [2 * math.hypot(2, 0.5), 4, 1.5, 4, 3, 0.5])


def test_a_wall_that_is_met_from_behind_is_one_edge(room: Tracer) -> None:
    seen = Tracer([*room.segments, [(4, 1), (5, 1)]]).visibility((1, 1))
    assert sorted(seen.segments) == [0, 1, 2, 3]
    assert sorted(seen.corners.tolist()) == [[0, 0], [0, 3], [4, 0], [4, 3]]


def test_areas_are_those_of_the_polygons(thicket: Tracer) -> None:
    points, radii = np.random.default_rng(4).random((101, 2)), np.linspace(0.01, 0.5, 101)
    expected = [thicket.visibility(point).area for point in points]
    assert_array_equal(thicket.visible_areas(points, threads=3), expected)
    expected = [thicket.visibility(point, radius).area for point, radius in zip(points, radii)]
    assert_array_equal(thicket.visible_areas(points, radii), expected)


def test_a_radius_bounds_the_view(room: Tracer) -> None:
    assert_allclose(room.visible_areas((2, 1.5), [1, 9, math.inf]), [math.pi, 12, 12], rtol=1e-3)


@pytest.mark.parametrize("accel", ACCELERATORS)
def test_operations_are_counted_for_each_ray(thicket: Tracer, accel: str) -> None:
    tracer = Tracer(thicket.segments, accel, effort=0.05)
    origins, ways = np.random.default_rng(5).random((2, 9000, 2))
    total, *kinds = tracer.count_operations(origins, ways).values()
    assert_array_equal(total, np.sum(kinds, axis=0))
    assert total.mean() > tracer.count_operations(origins, ways, 1e-3)["total"].mean() > 0
    assert_array_equal(total[-50:], tracer.count_operations(origins[-50:], ways[-50:])["total"])


def test_the_optimizer_saves_operations() -> None:
    """Delaunay's triangles fan out from the ends of a long wall to a fine one beside it."""
    fine = np.column_stack([np.linspace(-1, 1, 200), np.resize([0, 0.001], 200)])
    walls = [*np.hstack([fine[:-1], fine[1:]]), (-1, 1, 1, 1)]
    rays = np.random.default_rng(6).random((2, 999, 2)) - 0.5 + [[(0, 0.5)], [(0, 0)]]
    plain, counted, timed = (
        tracer.count_operations(*rays)["total"].mean()
        for tracer in (Tracer(walls, level="cdt"), Tracer(walls), Tracer(walls, time=0.3))
    )
    assert counted < plain / 2 and timed < plain

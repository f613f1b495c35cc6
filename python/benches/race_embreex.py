"""Races `scan` and `cast` against embreex on one thread: race_embreex.py SCENE...

Both get the same walls and rays, ready in their own types. Every query's hits are compared first.
"""

import math
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from embreex import mesh_construction, rtcore_scene  # type: ignore[import-untyped]
from numpy.typing import NDArray

import flatlight

Floats = NDArray[np.float64]
Corner = tuple[float, float]

POSES, BEAMS, ROUNDS = 1024, 1024, 4
# embreex works in float32, so a few rays pass the end of a wall on its other side.
ROUNDING, MOST_STRAYS = 8 * 2.0**-23, 1e-3


def merged(walls: Floats) -> Floats:
    """Joins exactly collinear walls, as flatlight does for itself, to spare embreex's tree."""
    lines: dict[object, list[list[Corner]]] = defaultdict(list)
    for wall in walls.tolist():
        ends = sorted((x, y) for x, y in wall)
        (ax, ay), (bx, by) = ((Fraction(x), Fraction(y)) for x, y in ends)
        slope = None if ax == bx else (by - ay) / (bx - ax)
        lines[slope, ax if slope is None else ay - slope * ax].append(ends)
    joined = []
    for first, *others in map(sorted, lines.values()):
        joined.append(first)
        for wall in others:
            if wall[0] == joined[-1][1]:
                joined[-1][1] = wall[1]
            else:
                joined.append(wall)
    return np.array(joined)


class Embree:
    """Each wall is a thin upright triangle, whose base is a hair below the plane of the rays."""

    def __init__(self, walls: Floats, robust: bool) -> None:
        corners = np.empty((len(walls), 3, 3), np.float32)
        corners[:, :2, :2], corners[:, 2, :2] = walls, walls.mean(axis=1)
        corners[:, :, 2] = -1e-11, -1e-11, 1e-4
        self.scene = rtcore_scene.EmbreeScene(robust=robust)
        self.mesh = mesh_construction.TriangleMesh(self.scene, corners)


def in_space(points: Floats) -> NDArray[np.float32]:
    return np.pad(points.astype(np.float32), ((0, 0), (0, 1)))


def check(hits: flatlight.Hits, ways: Floats, distances: Floats, segments: object = None) -> None:
    """Ends the race unless these are the distances of `hits`, and their segments if given."""
    sines = np.abs(np.sum(hits.normal * ways, axis=1))
    missed, hit = distances > 1e30, hits.segment >= 0
    same = missed & ~hit
    same[hit] = np.abs(distances[hit] - hits.distance[hit]) <= ROUNDING / sines[hit]
    if segments is not None:
        same &= hits.segment == segments
    if 1 - same.mean() > MOST_STRAYS:
        sys.exit(f"{1 - same.mean():.2%} of the hits differ")


def best_seconds(*teams: Sequence[Callable[[], Any]]) -> list[float]:
    """The shortest time of any job in each team. Taking turns spreads the machine's moods."""
    best = [math.inf] * len(teams)
    for _ in range(ROUNDS):
        for team, jobs in enumerate(teams):
            for job in jobs:
                start = time.perf_counter()
                job()
                best[team] = min(best[team], time.perf_counter() - start)
    return best


def race(path: str) -> list[float]:
    walls = merged(flatlight.Tracer.load(path, "bvh").segments)
    walls -= walls.min(axis=(0, 1))
    walls /= walls.max()
    tracer, random = flatlight.Tracer(walls), np.random.default_rng(2021)
    peers = [Embree(walls, robust) for robust in (False, True)]

    def queries(origins: Floats, ways: Floats, **query: object) -> list[Callable[[], Any]]:
        rays = in_space(origins), in_space(ways)
        return [partial(peer.scene.run, *rays, **query) for peer in peers]

    def directions(angles: Floats) -> Floats:
        return np.column_stack([np.cos(angles).ravel(), np.sin(angles).ravel()])

    low, high = tracer.bounds
    places = random.uniform(low, high, (POSES * BEAMS, 2))
    headings = random.uniform(0, math.tau, POSES * BEAMS)
    poses, angles = np.column_stack([places, headings])[:POSES], np.arange(BEAMS) * math.tau / BEAMS
    beams = poses[:, :2].repeat(BEAMS, axis=0), directions(poses[:, 2:] + angles)
    rays = places, directions(headings)

    scan = partial(tracer.scan, poses, angles, threads=1)
    cast = partial(tracer.cast, *rays, threads=1)
    their_scans = queries(*beams, query="DISTANCE")
    their_casts, their_distances = queries(*rays, output=True), queries(*rays, query="DISTANCE")

    beam_hits, hits = tracer.cast(*beams), cast()
    check(beam_hits, beams[1], scan().ravel())
    for job in their_scans:
        check(beam_hits, beams[1], np.ravel(job()))
    for job in their_distances:
        check(hits, rays[1], np.ravel(job()))
    for job in their_casts:
        answer = job()
        check(hits, rays[1], answer["tfar"], answer["primID"])

    seconds = best_seconds([scan], their_scans, [cast], their_casts, their_distances)
    our_scan, their_scan, our_cast, their_cast, their_distance = seconds
    ratios = [their_scan / our_scan, their_cast / our_cast, their_distance / our_cast]
    return [POSES * BEAMS / our_scan / 1e6, POSES * BEAMS / our_cast / 1e6, *ratios]


def show(name: str, cells: Sequence[str]) -> None:
    print(f"{name:28}" + "".join(f"{cell:>20}" for cell in cells), flush=True)


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    ratios = ["scan/embreex", "cast/embreex", "cast/its distances"]
    show("scene", ["scan, Mrays/s", "cast, Mrays/s", *ratios])
    rows = []
    for path in sys.argv[1:]:
        rows.append(race(path))
        show(Path(path).stem, [f"{figure:.2f}" for figure in rows[-1]])
    show("geometric mean", [f"{statistics.geometric_mean(column):.2f}" for column in zip(*rows)])


if __name__ == "__main__":
    main()

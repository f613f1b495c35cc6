"""Rays and visibility among walls."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as arguments
from . import _native
from ._arguments import Coordinates, FilePath, Floats, Integers, Reals, Shape, TracerOptions

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


@dataclass(frozen=True, eq=False)
class Hits:
    """The nearest wall along each ray.

    distance: From the ray's origin; `inf` for a miss.
    segment: An index into `Tracer.segments`, the last where several overlap; -1 for a miss.
    normal: `(..., 2)`, of length 1, on the side that the ray came from; zeros for a miss.
    """

    distance: Floats
    segment: Integers
    normal: Floats


@dataclass(frozen=True, eq=False)
class Visibility:
    """What one point sees.

    corners: `(k, 2)`, turning from +x toward +y, with one for each degree of an arc. The
        first is not repeated.
    segments: `(k,)`, the wall under the edge from each corner to the next; -1 for none.
    area: The visible area, with true arcs.
    """

    corners: Floats
    segments: Integers
    area: float


class Tracer:
    """Walls in the plane, ready for ray and visibility queries.

    Points are arrays of shape `(..., 2)`, lists, or Shapely points. A call's arguments broadcast,
    and its results have their common shape. Each batch call runs on `threads` threads, by default
    one for each core. Threads may share a tracer. Unpickling one builds it again.
    """

    def __init__(
        self,
        segments: Coordinates,
        accel: str = "triangulation",
        *,
        threads: int | None = None,
        **options: Unpack[TracerOptions],
    ) -> None:
        """Build an accelerator over walls, which may cross, touch and overlap.

        segments: `(n, 2, 2)` or `(n, 4)`; or one or many Shapely geometries, each edge of whose
            lines and rings is a wall.
        accel: "triangulation", "kd-tree", "bvh" or a plugin's name. All give the same hits.
        options: See `TracerOptions`. `level="cdt"` builds in a moment, and traces more slowly.
        """
        ends, threads = arguments.segment_ends(segments), arguments.thread_count(threads)
        self._native = _native.Tracer.build(ends, {"accel": accel, **options}, threads)
        self._options = options
        arguments.warn(self._native.warnings())

    @classmethod
    def load(
        cls,
        path: FilePath,
        accel: str | None = None,
        *,
        threads: int | None = None,
        **options: Unpack[TracerOptions],
    ) -> Self:
        """Read the walls of a scene, a drawing, a battle map or a Triangle file.

        Nothing is guessed: every outline of a drawing is a wall. Coordinates are the file's own.
        What the arguments leave open, a scene decides.
        """
        tracer, threads = cls.__new__(cls), arguments.thread_count(threads)
        tracer._native = _native.Tracer.load(path, {"accel": accel, **options}, threads)
        tracer._options = options
        arguments.warn(tracer._native.warnings())
        return tracer

    @functools.cached_property
    def segments(self) -> Floats:
        """`(n, 2, 2)`, read-only: the walls as they were given, or a file's after repair."""
        segments = self._native.ends().reshape(-1, 2, 2)
        segments.flags.writeable = False
        return segments

    @property
    def bounds(self) -> Floats:
        """`[[min x, min y], [max x, max y]]` of the walls, widened if it would have no area."""
        return np.array(self._native.bounds())

    @property
    def accel(self) -> str:
        """The accelerator's name."""
        return self._native.name()

    def cast(
        self,
        origins: Coordinates,
        directions: ArrayLike,
        limit: ArrayLike = math.inf,
        *,
        threads: int | None = None,
    ) -> Hits:
        """Find the nearest wall along each ray, no farther than `limit`.

        Directions may have any length. A ray misses if it has none, or is not finite.
        """
        shape, rays = _rays(origins, directions, limit)
        hits = Hits(np.empty(shape), np.empty(shape, np.int64), np.empty((*shape, 2)))
        columns = hits.distance.ravel(), hits.segment.ravel(), hits.normal.ravel()
        self._native.cast(rays, *columns, arguments.thread_count(threads))
        return hits

    def count_operations(
        self,
        origins: Coordinates,
        directions: ArrayLike,
        limit: ArrayLike = math.inf,
        *,
        threads: int | None = None,
    ) -> dict[str, Integers]:
        """Count what `cast` does for each ray: "total", then each of the accelerator's counters.

        For a row of rays, `pandas.DataFrame` takes the result as it is.
        """
        shape, rays = _rays(origins, directions, limit)
        names = ["total", *self._native.counters()]
        counts = np.empty((*shape, len(names)), np.int64)
        self._native.count(rays, counts.ravel(), arguments.thread_count(threads))
        return {name: counts[..., column] for column, name in enumerate(names)}

    def occluded(
        self, starts: Coordinates, ends: Coordinates, *, threads: int | None = None
    ) -> NDArray[np.bool_]:
        """Tell whether a wall blocks each line of sight. None blocks one that is not finite."""
        starts, ends = arguments.rows("starts", starts), arguments.rows("ends", ends)
        shape = arguments.common_shape(starts=starts.shape[:-1], ends=ends.shape[:-1])
        blocked = np.zeros(shape, np.bool_)
        sights = arguments.point_each(starts, shape), arguments.point_each(ends, shape)
        self._native.occluded(*sights, blocked.ravel(), arguments.thread_count(threads))
        return blocked

    def scan(
        self,
        poses: ArrayLike,
        angles: ArrayLike,
        limit: ArrayLike = math.inf,
        *,
        threads: int | None = None,
    ) -> Floats:
        """Measure the distance along many beams from each of many poses, as a lidar does.

        poses: `(..., 3)` of x, y and heading.
        angles: `(b,)`, added to each heading. All are radians from +x toward +y.
        limit: The range, which may differ from beam to beam.

        The result is `(..., b)`, with `inf` for a beam that meets nothing in range.
        """
        poses, angles = arguments.rows("poses", poses, 3), arguments.reals("angles", angles)
        if angles.ndim > 1:
            raise ValueError(f"angles must have the shape (b,), not {angles.shape}")
        limits, distances = (
            arguments.reals("limit", limit),
            np.empty(poses.shape[:-1] + angles.shape),
        )
        if arguments.common_shape(beams=distances.shape, limits=limits.shape) != distances.shape:
            raise ValueError(f"cannot broadcast {limits.shape} limits to {distances.shape} beams")
        farthest = float(np.fmax.reduce(limits, None, initial=-1))
        beams = arguments.flat(poses), arguments.flat(angles)
        self._native.scan(*beams, farthest, distances.ravel(), arguments.thread_count(threads))
        if limits.size > 1:
            distances[~(distances <= limits)] = math.inf
        return distances

    def visible(self, point: Coordinates, radius: float | None = None) -> Floats:
        """Find the `(k, 2)` corners of the polygon that a point sees. `visibility` tells more."""
        return self.visibility(point, radius).corners

    def visibility(self, point: Coordinates, radius: float | None = None) -> Visibility:
        """Find the polygon that a point sees, with its area and the wall under each edge.

        Open directions end at `radius`, or without one at the box around the walls and the point.
        A wall hides nothing from a point that is on it.
        """
        point = arguments.reals("point", point)
        if point.shape != (2,):
            raise ValueError(f"point must have the shape (2,), not {point.shape}")
        reach = math.inf if radius is None else radius
        corners, segments, area = self._native.visible(point.tolist(), reach)
        return Visibility(corners.reshape(-1, 2), segments, area)

    def visible_areas(
        self, points: Coordinates, radius: ArrayLike | None = None, *, threads: int | None = None
    ) -> Floats:
        """Find the area that each point sees, as `visibility` does; NaN if it is not finite."""
        points = arguments.rows("points", points)
        radii = arguments.reals("radius", math.inf if radius is None else radius)
        shape = arguments.common_shape(points=points.shape[:-1], radii=radii.shape)
        areas = np.empty(shape)
        places = arguments.point_each(points, shape), arguments.value_each(radii, shape)
        self._native.visible_areas(*places, areas.ravel(), arguments.thread_count(threads))
        return areas

    def __repr__(self) -> str:
        return f"<flatlight.Tracer: {len(self.segments)} segments, {self.accel}>"

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[Floats, str]]:
        return functools.partial(type(self), **self._options), (self.segments, self.accel)


def _rays(
    origins: Coordinates, directions: ArrayLike, limit: ArrayLike
) -> tuple[Shape, tuple[Reals, Reals, Floats]]:
    """The shape of the results, and the rays as the native module takes them."""
    starts, ways = arguments.rows("origins", origins), arguments.rows("directions", directions)
    limits = arguments.reals("limit", limit)
    shape = arguments.common_shape(
        origins=starts.shape[:-1], directions=ways.shape[:-1], limits=limits.shape
    )
    starts, ways = arguments.point_each(starts, shape), arguments.point_each(ways, shape)
    return shape, (starts, ways, arguments.value_each(limits, shape))

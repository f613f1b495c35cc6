"""What callers give, in the shapes that the native module takes."""

import operator
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Reals: TypeAlias = NDArray[np.floating[Any]]
Shape: TypeAlias = tuple[int, ...]
FilePath: TypeAlias = str | os.PathLike[str]

MOST_THREADS = 1024


class Geometry(Protocol):
    """A Shapely geometry, a GeoPandas table, or whatever else describes itself as GeoJSON."""

    @property
    def __geo_interface__(self) -> Mapping[str, Any]: ...


Coordinates: TypeAlias = ArrayLike | Geometry | Sequence[Geometry]


class TracerOptions(TypedDict, total=False):
    """How an accelerator is built. No option changes a hit.

    level: How the triangulation is optimized. "direct" is the default, and "cdt" not at all.
    effort: The optimizer's work, as a multiple of its default.
    time: The seconds that the optimizer takes, in place of counted work.
    node_cost: A tree's cost of a node, in segment tests.
    seed: The seed of the optimizer and of plugins.
    plugins: Libraries to load, whose accelerators can then be named. Loading runs their code.
    cache: A folder in which optimized meshes are kept, and found again.
    """

    level: Literal["cdt", "refined", "polish", "flip", "contract", "full", "direct"] | None
    effort: float | None
    time: float | None
    node_cost: float | None
    seed: int | None
    plugins: Sequence[FilePath] | None
    cache: FilePath | None


class SceneWarning(UserWarning):
    """Something in a file was left out, or is probably not what was meant."""


def warn(messages: Iterable[str]) -> None:
    """Blames the caller of the public function that calls this."""
    for message in messages:
        warnings.warn(message, SceneWarning, stacklevel=3)


def thread_count(threads: int | None) -> int | None:
    if threads is not None and not 1 <= operator.index(threads) <= MOST_THREADS:
        raise ValueError(f"threads must be from 1 to {MOST_THREADS}, or None for all cores")
    return threads


def reals(name: str, given: object) -> Reals:
    """An aligned array of `float64` or `float32`, which is a copy only if it must be."""
    try:
        array = np.asarray(given)
        if array.dtype.kind == "O" and array.size and all(map(_is_geometry, array.flat)):
            array = np.array([_point(item) for item in array.flat]).reshape(*array.shape, 2)
        if array.dtype.kind not in "fiubO":
            raise TypeError(f"expected real numbers, not {array.dtype.name}")
        if array.dtype.kind == "O" and any(item is None for item in array.flat):
            raise TypeError("expected real numbers, not None")
        if array.dtype not in (np.float64, np.float32) or not array.flags.aligned:
            array = array.astype(np.float64)
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"{name}: {error}") from None
    if isinstance(given, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(given), np.nan, array)
    return array


def rows(name: str, given: object, width: int = 2) -> Reals:
    """An array of shape `(..., width)`."""
    array = reals(name, given)
    if array.shape == (0,):
        return array.reshape(0, width)
    if array.shape[-1:] != (width,):
        raise ValueError(f"{name} must have the shape (..., {width}), not {array.shape}")
    return array


def common_shape(**shapes: Shape) -> Shape:
    """The shape that these broadcast to."""
    distinct = set(shapes.values()) - {()}
    if len(distinct) < 2:
        return next(iter(distinct), ())
    try:
        return np.broadcast_shapes(*distinct)
    except ValueError:
        counts = ", ".join(f"{shape} {name}" for name, shape in shapes.items() if shape)
        raise ValueError(f"cannot broadcast {counts}") from None


def point_each(points: Reals, shape: Shape) -> Reals:
    """A row for each element of `shape`."""
    if points.shape[:-1] != shape:
        points = np.broadcast_to(points, (*shape, 2))
    return points.reshape(-1, 2)


def value_each(values: Reals, shape: Shape) -> Floats:
    """One value for all the elements of `shape`, or one for each."""
    return flat(values if values.size == 1 else np.broadcast_to(values, shape))


def flat(values: Reals) -> Floats:
    return np.ascontiguousarray(values, np.float64).reshape(-1)


def segment_ends(given: object) -> Floats:
    """The four coordinates of each segment, in one row."""
    items = [given] if _is_geometry(given) else given
    if isinstance(items, Iterator):
        items = list(items)
    if isinstance(items, Iterable) and getattr(items, "ndim", 1) == 1:
        first = next(iter(items), None)
        if _is_geometry(first):
            return _outlines(items)
    array = reals("segments", items)
    if array.shape != (0,) and array.shape[1:] not in ((2, 2), (4,)):
        raise ValueError(f"segments must have the shape (n, 2, 2) or (n, 4), not {array.shape}")
    return flat(array)


def _is_geometry(item: object) -> bool:
    # The type is asked first, since asking the item builds the whole description.
    return hasattr(type(item), "__geo_interface__") or hasattr(item, "__geo_interface__")


def _point(point: Geometry) -> Sequence[float]:
    geometry = point.__geo_interface__
    if geometry["type"] != "Point":
        raise TypeError(f"expected points, not a {geometry['type']}")
    return tuple(geometry["coordinates"][:2]) or (np.nan, np.nan)


def _outlines(geometries: Iterable[Any]) -> Floats:
    ends = [np.empty((0, 4))]
    for index, geometry in enumerate(geometries):
        if not _is_geometry(geometry):
            raise TypeError(f"segments: item {index} is no geometry, but {geometry!r}")
        for line in filter(len, _lines(geometry.__geo_interface__)):
            corners = np.array(line, np.float64)[:, :2]
            ends.append(np.hstack([corners[:-1], corners[1:]]))
    return flat(np.concatenate(ends))


def _lines(geometry: Mapping[str, Any] | None) -> Iterator[Any]:
    """The corners of each line and ring in a piece of GeoJSON."""
    match geometry:
        case {"type": "LineString" | "LinearRing", "coordinates": line}:
            yield line
        case {"type": "Polygon" | "MultiLineString", "coordinates": lines}:
            yield from lines
        case {"type": "MultiPolygon", "coordinates": polygons}:
            yield from (ring for rings in polygons for ring in rings)
        case {"geometries": parts} | {"features": parts}:
            yield from (line for part in parts for line in _lines(part))
        case {"geometry": part}:
            yield from _lines(part)
        case None | {"type": "Point" | "MultiPoint"}:
            pass
        case _:
            raise TypeError(f"segments: cannot read the geometry {geometry!r:.80}")

"""Pictures of light."""

import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from . import _arguments as arguments
from . import _native
from ._arguments import Coordinates, FilePath, Floats, TracerOptions


@dataclass(frozen=True, eq=False)
class Detector:
    """The light that crosses one of a scene's detectors.

    power, power_error: Through all of it, and the standard error; NaN with too few paths to tell.
    centers, widths, powers, power_errors: A row for each of its bins.
    """

    power: float
    power_error: float
    centers: Floats
    widths: Floats
    powers: Floats
    power_errors: Floats


class Picture:
    """What `render` gives. A notebook shows it as a PNG.

    fluence: `(height, width, 3)`, linear sRGB with no exposure. Row 0 is the top: the view's
        smallest y, or its largest if the drawing is a DXF.
    view: `[[min x, min y], [max x, max y]]` of what it shows.
    samples: The samples for each pixel.
    rays: How many were cast.
    operations: The total of each kind, if `count_operations` was set.
    detectors: The scene's detectors by name, in order.
    notes: What was guessed or decided.
    """

    def __init__(self, native: _native.Render) -> None:
        self._native = native
        (channels, width), (rays, operations) = native.fluence(), native.cost()
        self.fluence: NDArray[np.float32] = channels.reshape(-1, width, 3)
        self.view: Floats = np.array(native.view())
        self.samples: float = native.samples()
        self.rays: int = rays
        self.operations: dict[str, int] = dict(operations)
        self.notes: list[str] = native.notes()
        self.detectors: dict[str, Detector] = {}
        for name, power, error, rows in native.detectors():
            bins = np.array(rows)
            self.detectors[name] = Detector(power, error, bins[:, :2], *bins[:, 2:].T)

    def save(self, path: FilePath) -> None:
        """Write the render: tone mapped as a `.png`, or its fluence as an `.exr` or `.pfm`."""
        self._native.save(path)

    def _repr_png_(self) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "picture.png")
            self.save(path)
            return path.read_bytes()

    def __repr__(self) -> str:
        height, width, _ = self.fluence.shape
        return f"<flatlight.Picture: {width} by {height} pixels, {self.samples:.3g} samples>"


def render(
    path: FilePath,
    *,
    width: int | None = None,
    samples: float | None = None,
    noise: float | None = None,
    time: float | None = None,
    integrator: Literal["bundles", "light", "path"] | None = None,
    lights: Coordinates = (),
    sun: float | None = None,
    plain: bool = False,
    seed: int | None = None,
    brightness: float | None = None,
    false_color: bool = False,
    walls: bool | None = None,
    floor: bool | None = None,
    grid: bool = False,
    count_operations: bool = False,
    accel: str | None = None,
    accel_options: TracerOptions | None = None,
    threads: int | None = None,
) -> Picture:
    """Render a scene, a drawing or a battle map, as the command `flatlight render` does.

    What is left at `None`, the scene decides.

    width: In pixels. The height follows from the view.
    samples: Paths for each pixel, or sets of bundles.
    noise: Stop once the estimated error is this share of the light, such as 0.01.
    time: Stop after about so many seconds.
    integrator: How light is followed.
    lights: `(n, 2)` places of point lights, which replace the scene's.
    sun: Light by day, with the sun shining toward so many degrees from +x toward +y.
    plain: Guess nothing about a drawing's rooms, doors and lamps. `lights` implies it.
    seed: One seed gives one picture, on any number of threads.
    brightness, false_color, walls, floor, grid: The look of a PNG; brightness is in stops.
    count_operations: Fill in `Picture.operations`.
    accel, accel_options: As for a `Tracer`.
    threads: By default, one for each core.
    """
    options = {
        "width": width,
        "samples": samples,
        "noise": noise,
        "time": time,
        "integrator": integrator,
        "lights": arguments.rows("lights", lights).reshape(-1, 2).tolist(),
        "sun": sun,
        "brightness": brightness,
        "false_color": false_color,
        "walls": walls,
        "floor": floor,
        "grid": grid,
        "count_operations": count_operations,
        "seed": seed,
    }
    tracer = {"accel": accel, "seed": seed, **(accel_options or {})}
    native = _native.Render.run(path, bool(plain), options, tracer, arguments.thread_count(threads))
    arguments.warn(native.warnings())
    return Picture(native)

"""Fast, watertight 2D ray casting, lidar scans, visibility polygons and light simulation.

>>> import flatlight
>>> tracer = flatlight.Tracer([[(3, -1), (3, 1)]])
>>> tracer.cast((0, 0), [(1, 0), (-1, 0)]).distance
array([ 3., inf])

`Tracer` answers queries about walls, and `render` makes a `Picture` of a scene or a drawing.
"""

from ._arguments import SceneWarning, TracerOptions
from ._native import VERSION as _VERSION
from ._render import Detector, Picture, render
from ._tracer import Hits, Tracer, Visibility

__version__: str = _VERSION
__all__ = [
    "Detector",
    "Hits",
    "Picture",
    "SceneWarning",
    "Tracer",
    "TracerOptions",
    "Visibility",
    "render",
]

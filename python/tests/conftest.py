import numpy as np
import pytest

import flatlight


@pytest.fixture(scope="session")
def room() -> flatlight.Tracer:
    """4 by 3 from the origin. Its walls are y = 0, x = 4, y = 3 and x = 0."""
    return flatlight.Tracer([(0, 0, 4, 0), (4, 0, 4, 3), (4, 3, 0, 3), (0, 3, 0, 0)])


@pytest.fixture(scope="session")
def thicket() -> flatlight.Tracer:
    """Walls that cross in the unit square."""
    return flatlight.Tracer(np.random.default_rng(1).random((25, 2, 2)), effort=0.05)

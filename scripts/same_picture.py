#!/usr/bin/env python3
"""Checks that two PFM pictures are equal to rounding: same_picture.py ONE.pfm OTHER.pfm"""

import sys
from pathlib import Path

import numpy as np
import numpy.typing as npt

TOLERANCE = 1e-4


def read_pfm(path: str) -> npt.NDArray[np.float32]:
    _, size, _, data = Path(path).read_bytes().split(b"\n", 3)
    width, height = map(int, size.split())
    return np.frombuffer(data, "<f4").reshape(height, width, 3)


def main() -> None:
    one, other = map(read_pfm, sys.argv[1:])
    worst = float((np.abs(one - other) / (one + one.mean())).max())
    print(f"the pictures differ by at most {worst:.1e}")
    sys.exit(0 if worst <= TOLERANCE else 1)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Prints the steps of the Kronecker sequence in src/transport/sampler.rs.

Dimensions with steps x and y move together for about 1/d samples if a x + b y is within d of a
whole number, and that error weighs 1/(a b). So each step is the candidate that keeps a b d largest
against the steps before it: above all against the first, on which every path depends.
"""

from itertools import product

import numpy as np
import numpy.typing as npt

DIMENSIONS = 64
CANDIDATES = 12_000
GOLDEN = 0x9E3779B97F4A7C15
Steps = npt.NDArray[np.uint64]


def frequencies(count: int, most: int) -> list[tuple[int, ...]]:
    """All tuples of whole numbers other than 0, the last positive, with a product up to `most`."""
    if count == 1:
        return [(last,) for last in range(1, most + 1)]
    firsts = product(range(1, most + 1), (1, -1))
    return [(sign * a, *rest) for a, sign in firsts for rest in frequencies(count - 1, most // a)]


def resonance(candidates: Steps, others: list[int], most: int) -> npt.NDArray[np.float64]:
    total = np.zeros(len(candidates))
    for *factors, last in frequencies(len(others) + 1, most):
        offset = sum(factor * step for factor, step in zip(factors, others, strict=True))
        phase = (candidates * np.uint64(last) + np.uint64(offset % 2**64)).view(np.int64)
        total += (2.0**64 / (last * np.prod(factors)) / (phase + 0.5)) ** 2
    return total


def main() -> None:
    candidates = np.random.default_rng(2021).integers(2**64, size=CANDIDATES, dtype=np.uint64)
    cost = 10 * resonance(candidates, [], 1 << 14) + resonance(candidates, [GOLDEN], 1 << 13)
    steps = [GOLDEN]
    while len(steps) < DIMENSIONS:
        step = int(candidates[cost.argmin()])
        # Later dimensions lie deeper in a path, and matter less.
        weight = 1 / (len(steps) + 10) ** 2
        cost += 4 * weight * resonance(candidates, [step], 256)
        cost += weight * resonance(candidates, [GOLDEN, step], 64)
        steps.append(step)
    for row in range(0, DIMENSIONS, 4):
        print("   ", *(f"0x{step:016x}," for step in steps[row : row + 4]))


if __name__ == "__main__":
    main()

"""What do the same rays cost in each accelerator? compare_accelerators.py PLAN"""

import sys
import time

import numpy as np
import pandas as pd  # type: ignore[import-untyped]

import flatlight

if len(sys.argv) != 2:
    sys.exit(__doc__)
tracers = {
    "optimized": flatlight.Tracer.load(sys.argv[1], "triangulation"),
    "Delaunay": flatlight.Tracer.load(sys.argv[1], "triangulation", level="cdt"),
    "kd-tree": flatlight.Tracer.load(sys.argv[1], "kd-tree"),
    "BVH": flatlight.Tracer.load(sys.argv[1], "bvh"),
}

random, count = np.random.default_rng(0), 200_000
low, high = tracers["BVH"].bounds
origins = random.uniform(low, high, (count, 2))
directions = random.normal(size=(count, 2))

rows = {}
for name, tracer in tracers.items():
    operations = pd.DataFrame(tracer.count_operations(origins, directions))
    start = time.perf_counter()
    tracer.cast(origins, directions, threads=1)
    rows[name] = {
        "Mrays/s": count / (time.perf_counter() - start) / 1e6,
        "99th percentile": operations["total"].quantile(0.99),
        **operations.mean(),
    }
print("Speed, and operations for each ray:")
print(pd.DataFrame(rows).to_string(na_rep="", float_format="{:.1f}".format))

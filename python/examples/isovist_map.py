"""Maps the area that is seen from each point of a plan: isovist_map.py PLAN. Writes isovists.png."""

import sys

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import LineCollection

import flatlight

if len(sys.argv) != 2:
    sys.exit(__doc__)
tracer = flatlight.Tracer.load(sys.argv[1])

low, high = tracer.bounds
step = (high - low).max() / 250
x, y = np.meshgrid(*(np.arange(start + step / 2, end, step) for start, end in zip(low, high)))
points = np.stack([x, y], axis=-1)
areas = tracer.visible_areas(points)
best = points.reshape(-1, 2)[areas.argmax()]
print(f"of {areas.size} points, {best.round(2)} sees the most: {areas.max():.4g}")

figure, axes = plt.subplots(figsize=(9, 6), layout="constrained")
figure.colorbar(axes.pcolormesh(x, y, areas), label="visible area")
axes.add_collection(LineCollection(list(tracer.segments), colors="white", linewidths=0.6))
axes.fill(*tracer.visible(best).T, fill=False, color="red", label="the widest view")
axes.plot(*best, "ro")
axes.set_aspect("equal")
figure.legend(loc="outside lower center")
if not sys.argv[1].lower().endswith(".dxf"):
    axes.invert_yaxis()
figure.savefig("isovists.png")

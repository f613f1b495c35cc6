"""A robot drives past a pillar, scanning as it goes. Writes lidar.png."""

import matplotlib.pyplot as plt
import numpy as np
import shapely  # type: ignore[import-untyped]
from matplotlib.collections import LineCollection

import flatlight

hall = shapely.Polygon([(0, 0), (12, 0), (12, 4), (8, 4), (8, 8), (0, 8)])
tracer = flatlight.Tracer([hall, shapely.Point(4, 4).buffer(0.6), shapely.box(1, 6, 3, 7)])

poses = np.linspace((1, 1.5, 0.0), (10, 2.5, 0.4), 200)  # x, y, heading
angles = np.radians(np.linspace(-135, 135, 541))
ranges = tracer.scan(poses, angles, limit=8)
print(f"{ranges.size} beams, of which {np.isfinite(ranges).mean():.0%} returned")

(x, y, heading), reach = poses[50], ranges[50]
returned = np.isfinite(reach)
bearings = heading + angles[returned]

figure, (plan, history) = plt.subplots(1, 2, figsize=(11, 4), layout="constrained")
plan.add_collection(LineCollection(list(tracer.segments), colors="0.7", zorder=0))
plan.plot(
    x + reach[returned] * np.cos(bearings), y + reach[returned] * np.sin(bearings), "r.", ms=3
)
plan.plot(x, y, "ko")
plan.set(aspect="equal", title="One scan")
image = history.imshow(ranges, aspect="auto", origin="lower", extent=(-135, 135, 0, len(poses)))
history.set(xlabel="beam, in degrees", ylabel="pose", title="Every scan")
figure.colorbar(image, label="range")
figure.savefig("lidar.png")

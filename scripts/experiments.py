#!/usr/bin/env python3
"""Reruns the paper's experiments, and writes the plots and the table that docs/experiments.md shows.

Work is counted rather than timed, so the same build gives the same figures on any machine.
"""

import argparse
import csv
import json
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from os import cpu_count
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parent.parent
LEVELS = ["cdt", "refined", "polish", "flip", "contract", "full", "direct"]
COLORS = {
    "refined": "#8c959f",
    "polish": "#d4a72c",
    "flip": "#2da44e",
    "contract": "#218bff",
    "full": "#8250df",
    "direct": "#cf222e",
    "triangulation (cdt)": "#f0a29b",
    "triangulation (direct)": "#cf222e",
    "kd-tree": "#a2dbb1",
    "kd-tree (paper's count)": "#2da44e",
    "bvh": "#218bff",
}
LINES = [1, 10, 100, 1000]
STRANDS = [2, 8, 32, 128]
FAMILIES = {
    "lines, short": ("lines --length-factor 0.1", LINES),
    "lines, medium": ("lines --length-factor 1", LINES),
    "lines, long": ("lines --length-factor 3", LINES),
    "lines, long, vertical": ("lines --length-factor 3 --orientation vertical", LINES),
    "lines, long, diagonal": ("lines --length-factor 3 --orientation diagonal", LINES),
    "grass, 3 segments": ("grass --segments 3", STRANDS),
    "grass, 10 segments": ("grass --segments 10", STRANDS),
    "hair, 5 segments": ("hair --segments 5", [2, 8, 32, 64]),
    "hair, 20 segments": ("hair --segments 20", [2, 8, 16, 32]),
}


@dataclass(frozen=True)
class Result:
    family: str
    count: int
    weights: dict[str, float]
    operations: dict[str, float]


@dataclass(frozen=True)
class Laboratory:
    program: Path
    effort: float
    seeds: int

    def run(self, *words: object) -> str:
        command = [self.program, *words, "--threads", 1, "--quiet"]
        return subprocess.check_output([str(word) for word in command], text=True)

    def measure(self, family: str, count: int) -> Result:
        """The means over several scenes of one family and size."""
        result = Result(family, count, dict.fromkeys(LEVELS, 0.0), {})
        flags = ["--effort", self.effort, "--no-cache", "--json"]
        with tempfile.TemporaryDirectory() as folder:
            scene, mesh = Path(folder, "scene.poly"), Path(folder, "mesh.ele")
            for seed in range(self.seeds):
                recipe = FAMILIES[family][0].split()
                self.run("generate", *recipe, "--count", count, "--seed", seed, "-o", scene)
                for level in LEVELS:
                    report = self.run("optimize", scene, "--level", level, "-o", mesh, *flags)
                    result.weights[level] += json.loads(report)["weight"] / self.seeds
                levels = ["--level", "cdt,direct", "--uniform", 10_000]
                race = json.loads(self.run("compare", scene, *levels, *flags))
                entrants = race["scenes"][0]["accelerators"]
                means: dict[str, float] = {}
                for entrant in entrants:
                    name = entrant["name"] + (
                        f" ({entrant['level']})" if "level" in entrant else ""
                    )
                    means[name] = entrant["operations_per_ray"]
                tree = next(entrant for entrant in entrants if entrant["name"] == "kd-tree")
                means["kd-tree (paper's count)"] = tree["paper_operations_per_ray"]
                for name, mean in means.items():
                    result.operations[name] = result.operations.get(name, 0.0) + mean / self.seeds
        print(f"{family}, N = {count}", flush=True)
        return result


def draw_panel(axes: Axes, family: str, rows: list[dict[str, float]]) -> None:
    counts = FAMILIES[family][1]
    for name in rows[0]:
        values = [row[name] for row in rows]
        axes.plot(counts, values, "o-", color=COLORS[name], label=name, markersize=3.5)
    axes.set_xscale("log")
    axes.set_xticks(counts, [str(count) for count in counts])
    axes.minorticks_off()
    axes.set_title(family, fontsize=11)
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)


def plot(path: Path, quantity: str, series: dict[str, list[dict[str, float]]]) -> None:
    figure = Figure(figsize=(10, 8.5), layout="constrained")
    for index, (family, rows) in enumerate(series.items()):
        draw_panel(figure.add_subplot(3, 3, index + 1), family, rows)
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside upper center", ncols=6, frameon=False)
    figure.supxlabel("N: lines, leaves, or strands a side", fontsize=11)
    figure.supylabel(quantity, fontsize=11)
    figure.savefig(path, dpi=90, metadata={"Software": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "target/release/flatlight")
    parser.add_argument("--output", type=Path, default=ROOT / "docs/experiments")
    parser.add_argument("--effort", type=float, default=1.0, help="the optimizer's, at each level")
    parser.add_argument("--seeds", type=int, default=1, help="scenes for each point")
    parser.add_argument("--jobs", type=int, default=cpu_count(), help="scenes at a time")
    arguments = parser.parse_args()
    laboratory = Laboratory(arguments.program, arguments.effort, arguments.seeds)
    cases = [(family, count) for family, (_, counts) in FAMILIES.items() for count in counts]
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = list(pool.map(lambda case: laboratory.measure(*case), cases))

    weights: dict[str, list[dict[str, float]]] = {family: [] for family in FAMILIES}
    operations: dict[str, list[dict[str, float]]] = {family: [] for family in FAMILIES}
    for result in results:
        cdt = result.weights["cdt"]
        weights[result.family].append({level: result.weights[level] / cdt for level in LEVELS[1:]})
        operations[result.family].append(result.operations)
    arguments.output.mkdir(parents=True, exist_ok=True)
    plot(arguments.output / "weights.png", "weight, relative to the CDT", weights)
    plot(arguments.output / "operations.png", "operations per ray", operations)
    with (arguments.output / "results.csv").open("w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["family", "n", *LEVELS, *results[0].operations])
        for result in results:
            figures = [*result.weights.values(), *result.operations.values()]
            table.writerow([result.family, result.count, *(f"{value:.3f}" for value in figures)])


if __name__ == "__main__":
    main()

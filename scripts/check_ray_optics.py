"""Renders a folder of Ray Optics Simulation's scenes, and compares detectors with its readings.

The folder's readings.tsv has the columns scene, spread and power: the bins in order, between blanks.
A scene agrees if the sum of the differences, over the sum of the powers, is within 2% plus its spread.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TOLERANCE = 0.02


def difference(table: Path, reference: str) -> float:
    """The sum of the bins' differences, as a share of the sum of their powers."""
    with table.open(newline="") as file:
        found = [float(row["power"]) for row in csv.DictReader(file)]
    expected = [float(word) for word in reference.split()]
    apart = sum(abs(a - b) for a, b in zip(found, expected, strict=True))
    return apart / sum(map(abs, expected))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flatlight", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--width", help="of the pictures; fewer pixels mean fewer paths")
    parser.add_argument("--pictures", type=Path, help="a folder to keep them in")
    parser.add_argument("--refused", nargs="*", default=[], help="scenes that may fail")
    parser.add_argument("--different", nargs="*", default=[], help="scenes that may disagree")
    arguments = parser.parse_args()
    with (arguments.folder / "readings.tsv").open(newline="") as file:
        readings = {row["scene"]: row for row in csv.DictReader(file, delimiter="\t")}

    scenes = sorted(arguments.folder.glob("*.json"))
    seconds: dict[str, float] = {}
    agreeing: set[str] = set()
    with tempfile.TemporaryDirectory() as scratch:
        table = Path(scratch, "detectors.csv")
        for scene in scenes:
            name, start = scene.stem, time.perf_counter()
            picture = Path(arguments.pictures or scratch, f"{name}.png")
            command = [arguments.flatlight, "render", scene, "--no-cache", "-o", picture]
            command += ["--width", arguments.width] if arguments.width else []
            command += ["--detectors", table] if name in readings else []
            run = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
            if run.returncode != 0:
                print(f"{name:54} {run.stderr.strip()}", flush=True)
                continue
            seconds[name] = time.perf_counter() - start
            verdict = ""
            if name in readings:
                apart = difference(table, readings[name]["power"])
                allowed = TOLERANCE + float(readings[name]["spread"])
                verdict = f"{apart:7.2%} of {allowed:.2%}"
                if apart <= allowed:
                    agreeing.add(name)
                else:
                    verdict += ", too much"
            print(f"{name:54} {seconds[name]:5.2f} s {verdict}", flush=True)

    print(f"{len(seconds)} of {len(scenes)} render, and {len(agreeing)} of {len(readings)} agree")
    failed = {scene.stem for scene in scenes} - seconds.keys() - set(arguments.refused)
    failed |= readings.keys() - agreeing - set(arguments.different)
    if failed:
        sys.exit(f"not as expected: {', '.join(sorted(failed))}")
    slowest = max(seconds, key=lambda name: seconds[name])
    print(f"the slowest is {slowest}, at {seconds[slowest]:.1f} s")


if __name__ == "__main__":
    main()

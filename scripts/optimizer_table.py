#!/usr/bin/env python3
"""Prints the table of weight and time by level in docs/optimizer.md, and draws its pictures.

Without inputs it generates the paper's scenes. Each run is kept in the work folder and is not
repeated, so an interrupted table can be finished later; empty the folder to measure afresh.
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path

SCENES = {
    "curve-one-line": ["curve", "--lines", "1"],
    "curve-two-lines": ["curve", "--lines", "2"],
    "lines-100-long-uniform": ["lines", "--count", "100", "--length-factor", "3"],
}

# Each row is a level, and its --effort or --time if it has one.
ROWS = ["cdt", "refined", "polish", "flip", "contract", "full", "full:effort=5"]
ROWS += ["direct", "direct:time=2", "direct:time=20"]

PICTURED_LEVELS = ["cdt", "refined", "polish", "flip", "contract", "full", "direct"]


def run(flatlight: Path, *arguments: str | Path) -> str:
    command = [flatlight, *arguments, "--quiet"]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def generate(flatlight: Path, work: Path, name: str) -> Path:
    path = work / f"{name}.poly"
    run(flatlight, "generate", *SCENES[name], "-o", path)
    return path


def measure(flatlight: Path, work: Path, scene: Path, row: str) -> str:
    level, _, budget = row.partition(":")
    record = work / f"{scene.stem}-{level}-{budget}.json"
    if not record.exists():
        limit = [f"--{budget}"] if budget else []
        options = ["--level", level, *limit, "--no-cache", "--json"]
        mesh = record.with_suffix(".ele")
        record.write_text(run(flatlight, "optimize", scene, "-o", mesh, *options))
    result = json.loads(record.read_text())
    return f"{result['weight']:.2f} in {result['seconds']:.2f} s"


def draw(flatlight: Path, work: Path, folder: Path) -> None:
    scene = generate(flatlight, work, "curve-two-lines")
    for level in PICTURED_LEVELS:
        options = ["--level", level, "--effort", "10", "--no-cache"]
        run(flatlight, "draw", scene, "-o", folder / f"{level}.svg", *options)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("inputs", nargs="*", type=Path, help="scenes to measure")
    parser.add_argument("--flatlight", type=Path, default=Path("target/release/flatlight"))
    parser.add_argument("--work", type=Path, default=Path("target/optimizer-table"))
    parser.add_argument("--rows", nargs="+", default=ROWS, metavar="LEVEL[:FLAG=VALUE]")
    parser.add_argument("--pictures", type=Path, metavar="FOLDER", help="draw, and do not measure")
    args = parser.parse_args()
    flatlight, work = args.flatlight.absolute(), args.work
    work.mkdir(parents=True, exist_ok=True)
    if args.pictures:
        draw(flatlight, work, args.pictures)
        return
    scenes = args.inputs or [generate(flatlight, work, name) for name in SCENES]
    print("| Level | Budget |", " | ".join(scene.stem for scene in scenes), "|")
    print("|---" * (2 + len(scenes)) + "|")
    for row in args.rows:
        level, _, budget = row.partition(":")
        cells = [measure(flatlight, work, scene, row) for scene in scenes]
        print(f"| `{level}` | {budget} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    try:
        main()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")

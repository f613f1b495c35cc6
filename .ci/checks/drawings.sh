#!/bin/bash
# Real drawings render with each accelerator, and clean Triangle files need no repair.
set -euo pipefail
flatlight=target/release/flatlight
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for drawing in ../shared/drawings/*.svg; do
    for accelerator in triangulation kd-tree bvh; do
        "$flatlight" render "$drawing" --quiet --no-cache --accel "$accelerator" --level cdt \
            --width 64 --samples 1 -o "$scratch/picture.png"
    done
done

for drawing in ../shared/drawings/*.svg ../shared/plans/*.d*; do
    timeout 120 "$flatlight" render "$drawing" --quiet --no-cache --width 256 -o "$scratch/picture.png"
done

for scene in ../shared/bench/*.poly; do
    report=$("$flatlight" inspect "$scene")
    [[ $report == *"none needed"* ]] || { echo "$scene was changed by repair" >&2; exit 1; }
done

#!/usr/bin/env bash
# The independent referee judges the mesh, and each accelerator's hits, on every benchmark scene.
set -euo pipefail
export flatlight=target/release/flatlight referee=../shared/tools/referee.py
# Where the tests leave it; `cargo build` would compile the program a second time.
export grid=target/release/deps/libflatlight_grid.so
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
export folder FLATLIGHT_CACHE_DIR=$folder/cache

judge() {
    set -euo pipefail
    local out verdict
    out=$folder/$(basename "$1" .poly)
    "$flatlight" optimize "$1" -o "$out.ele" --quiet > /dev/null
    verdict=$(python3 "$referee" mesh "$1" "$out.ele")
    python3 "$referee" rays "$1" 500 > "$out.rays.csv"
    for accel in triangulation kd-tree bvh grid; do
        "$flatlight" trace "$1" --rays "$out.rays.csv" --accel "$accel" -o "$out.csv" --quiet \
            --plugin "$grid" > /dev/null
        verdict+="; $accel: $(python3 "$referee" hits "$1" "$out.csv")"
    done
    echo "$(basename "$1"): $verdict"
}
export -f judge
printf '%s\0' ../shared/bench/*.poly | xargs -0 -n 1 -P 2 bash -c 'judge "$@"' judge

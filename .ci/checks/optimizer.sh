#!/usr/bin/env bash
# Checks the optimizer's weights against the reference figures in ../shared/bench.
# Work is counted, not timed, so the results are the same on any machine under any load.
set -euo pipefail

flatlight=${FLATLIGHT:-target/release/flatlight}
bench=../shared/bench
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# expect INPUT REFERENCE FACTOR [OPTION]...: the weight is at most REFERENCE times FACTOR.
expect() {
    local input=$1 reference=$2 factor=$3
    shift 3
    "$flatlight" optimize "$input" -o "$work/mesh.ele" --no-cache --quiet --json "$@" |
        python3 -c '
import json, sys
name, reference, factor = sys.argv[1], float(sys.argv[2]), float(sys.argv[3])
weight = json.load(sys.stdin)["weight"]
print(f"{name}: {weight:.4f}, {100 * (weight / reference - 1):+.3f}% of {reference}")
sys.exit(weight > reference * factor)
' "$(basename "$input") $*" "$reference" "$factor"
}

tail -n +2 "$bench/baselines.tsv" | while read -r scene _ _ _ best; do
    expect "$bench/$scene.poly" "$best" 1.003 --effort "$([[ $scene == curve-* ]] && echo 10 || echo 1)"
done

tail -n +2 "$bench/exact/weights.tsv" | while read -r scene least; do
    expect "$bench/exact/$scene.node" "$least" 1.0000001 --no-steiner --hull
done

# Here `flip` gives 85.5, `contract` 82.6 and `full` 81.4.
expect "$bench/lines-100-long-uniform.poly" 82.0 1 --level full
python3 ../shared/tools/referee.py mesh "$bench/lines-100-long-uniform.poly" "$work/mesh.ele"

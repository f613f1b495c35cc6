#!/usr/bin/env bash
# A program that wants only ray queries must not compile the renderer's dependencies.
set -euo pipefail
cd "$(dirname "$0")/.."
crates=$(cargo tree --locked -p flatlight-rays -e normal,build --prefix none | cut -d ' ' -f 1,2 | sort -u)
count=$(wc -l <<< "$crates")
echo "flatlight-rays builds $count crates, itself included"
if ((count > 50)); then
    echo "that is more than 50" >&2
    exit 1
fi
if grep -E '^(usvg|clap|image|exr|indicatif) ' <<< "$crates" >&2; then
    echo "flatlight-rays must not depend on these" >&2
    exit 1
fi

#!/usr/bin/env bash
# Builds the release archive for this machine into dist/, and prints its path.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --release --locked >&2
program=${CARGO_TARGET_DIR:-target}/release/flatlight
name=$("$program" --version | tr ' ' -)-$(rustc --print host-tuple)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

top=$stage/$name
mkdir -p "$top"/{bin,include,lib/flatlight,completions} dist
cp "$program" "$top/bin/"
cp plugins/api/include/flatlight_plugin.h "$top/include/"
git ls-files -z README.md LICENSE docs scenes renders scripts/slurm/render.sh | xargs -0 cp --parents -t "$top"
for shell in bash zsh fish; do
    "$program" completions "$shell" > "$top/completions/flatlight.$shell"
done
tar -C "$stage" -czf "dist/$name.partial" "$name"
mv "dist/$name.partial" "dist/$name.tar.gz"
echo "$PWD/dist/$name.tar.gz"

#!/usr/bin/env bash
# Installs the committed flatlight in three ways, and has each render in a temporary folder.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
tidy() {
    rm -rf "$folder"
    # Cargo would take what was built from the copies for the checkout's own.
    cargo clean --quiet --release --manifest-path "$root/Cargo.toml" \
        -p flatlight -p flatlight-plugin -p flatlight-mwt -p flatlight-rays
}
trap tidy EXIT
export FLATLIGHT_CACHE_DIR=$folder/cache
# Dependencies are compiled once for all three.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}

# Takes a name, the installed program, and a folder of scenes.
check() (
    mkdir "$folder/$1-run" && cd "$folder/$1-run"
    "$2" render "$3/flat.ron" --width 128 --no-cache --quiet
    test -s renders/flat.png
    "$2" optimize "$3/flat.ron" -o mesh.ele --no-cache --json | python3 -c \
        'import json, sys; mesh = json.load(sys.stdin); assert mesh["weight"] < 0.95 * mesh["cdt_weight"]'
    echo "$1: renders and optimizes"
)

archive=$("$root/scripts/release.sh")
mkdir "$folder/archive"
tar -C "$folder/archive" --strip-components=1 -xzf "$archive"
check archive "$folder/archive/bin/flatlight" "$folder/archive/scenes"
cc -O2 -shared -fPIC -I "$folder/archive/include" "$root/plugins/shorten/shorten.c" \
    -o "$folder/archive/lib/flatlight/libshorten.so"
[[ $("$folder/archive/bin/flatlight" plugins) == shorten* ]]

cd "$folder"
cargo install --quiet --locked --git "file://$root" --rev "$(git -C "$root" rev-parse HEAD)" --root git flatlight
check git "$folder/git/bin/flatlight" "$folder/archive/scenes"

# The crates stand in for a registry. Installing from them is the verification.
cargo package --quiet --manifest-path "$root/Cargo.toml" --workspace --exclude flatlight-python \
    --locked --no-verify --allow-dirty
version=$(git/bin/flatlight --version | cut -d ' ' -f 2)
patches=()
for crate in flatlight flatlight-plugin flatlight-mwt flatlight-rays; do
    tar -xzf "$CARGO_TARGET_DIR/package/$crate-$version.crate"
    [[ $crate == flatlight ]] || patches+=(--config "patch.crates-io.$crate.path='$folder/$crate-$version'")
done
cargo build --quiet --release --manifest-path "flatlight-$version/Cargo.toml" "${patches[@]}"
install -D "$CARGO_TARGET_DIR/release/flatlight" crates/bin/flatlight
check crates "$folder/crates/bin/flatlight" "$folder/flatlight-$version/scenes"

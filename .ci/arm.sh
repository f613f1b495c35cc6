#!/usr/bin/env bash
# Runs the ray tests for aarch64 under emulation, which shows that the NEON walk is right, not how
# fast it is. Debian's rustc-web has a standard library for it; that is unpacked, not installed.
set -euo pipefail
cd "$(dirname "$0")/.."
folder=$PWD/target/arm
root=$folder/toolchain

if [[ ! -x $root/usr/bin/rustc ]]; then
    mkdir -p "$folder"/{lists/partial,debs,toolchain}
    # Private lists, so that the machine does not gain an architecture.
    apt=(apt-get -qq -o APT::Architectures::=arm64 -o APT::Sandbox::User=root
        -o Dir::State::Lists="$folder/lists" -o Dir::Cache="$folder")
    "${apt[@]}" update
    library=$(apt-cache depends libstd-rust-web-dev | grep -o 'libstd-rust-web-[0-9.]\+' | head -1)
    (cd "$folder/debs" && "${apt[@]}" download rustc-web "$library" libstd-rust-web-dev{,:arm64})
    for package in "$folder"/debs/*.deb; do
        dpkg -x "$package" "$root"
    done
fi

cat > "$folder/rustc" << END
#!/bin/sh
LD_LIBRARY_PATH="$root/usr/lib/x86_64-linux-gnu" exec "$root/usr/bin/rustc" --sysroot "$root/usr" "\$@"
END
chmod +x "$folder/rustc"
export RUSTC=$folder/rustc RUSTFLAGS="-D warnings"
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu"
cargo test --locked --target aarch64-unknown-linux-gnu --target-dir "$folder" -p flatlight-rays --test rays

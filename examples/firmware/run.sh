#!/bin/sh
# Lints and builds the firmware, runs it under QEMU, and checks its output and its use of flash and RAM.
# TTC names the compiler to use; without it, this checkout's is built.
set -eu
cd "$(dirname "$0")"
root=$(cd ../.. && pwd)
target=thumbv7m-none-eabi
out=$root/target/firmware
mkdir -p "$out"

if ! command -v qemu-system-arm >/dev/null; then
    echo "error: qemu-system-arm is not installed (on Debian: apt-get install qemu-system-arm)" >&2
    exit 1
fi

if [ -z "${TTC:-}" ]; then
    (cd "$root" && cargo build --quiet --workspace --bin ttc)
    TTC=${CARGO_TARGET_DIR:-$root/target}/debug/ttc
fi
export IMAGE="$out/scan.sti"
"$TTC" build --thread=token -Os --strip scan.st -o "$IMAGE"

# Where rustup cannot add the target, a compiler that has the source of `core` builds it.
if [ -d "$(rustc --print target-libdir --target $target)" ] || rustup target add $target; then
    cargo clippy --quiet --release --locked --target-dir "$out" -- -D warnings
    cargo build --quiet --release --locked --target-dir "$out"
elif [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]; then
    RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo build --quiet --release --locked --target-dir "$out" \
        --ignore-rust-version -Zbuild-std=core
else
    echo "error: no Rust for $target (on Debian: apt-get install rustc-web cargo-web rust-web-src)" >&2
    exit 1
fi
firmware=$out/$target/release/ttc-firmware

status=0
timeout 20 qemu-system-arm -machine lm3s6965evb -display none -monitor none -nic none -semihosting \
    -serial "file:$out/serial.txt" -kernel "$firmware" 2>"$out/qemu.txt" || status=$?
cat "$out/serial.txt"
if [ $status -ne 0 ]; then
    cat "$out/qemu.txt" >&2
    echo "error: the firmware failed" >&2
    exit 1
fi
grep -v '^RAM: ' "$out/serial.txt" | diff scan.out -

# The linker has held flash to 24 KiB, and the stack cannot pass 4 KiB without a fault.
size -A "$firmware" | awk '$1 == ".text" { print "flash: " $2 " bytes" } $1 == ".program" { print "image: " $2 " bytes" }'

# shellcheck shell=bash
# Sourced by the other scripts. Each `need_*` function installs one tool if it is missing and
# puts it in the environment. Whatever is built goes to a cache outside the checkout.

EOSCOPE_CACHE="${EOSCOPE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/eoscope}"
WASM=wasm32-unknown-unknown
WASM_BINDGEN_VERSION=0.2.130 # the same as in Cargo.lock
TRUNK_VERSION=0.21.14
mkdir -p "$EOSCOPE_CACHE"
export PATH="$EOSCOPE_CACHE/tools/bin:$PATH:$HOME/.cargo/bin"

have() { command -v "$1" >/dev/null; }

# Installs those of the given Debian packages that are missing.
apt_install() {
    local package missing=() sudo=()
    if ! have apt-get; then
        echo "Please install what Debian calls: $*" >&2
        return 1
    fi
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" -eq 0 ] || sudo=(sudo)
    "${sudo[@]}" apt-get update
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

need_rust() {
    have cc || apt_install build-essential
    have cargo || apt_install rustc-web cargo-web rust-web-clippy rustfmt-web
}

# Defines `with_wasm COMMAND...`, which runs a command under a compiler that can target wasm32.
# shellcheck disable=SC2317 # The scripts that source this one call with_wasm.
need_wasm() {
    need_rust
    export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER=wasm-bindgen-test-runner
    # A cache that has gone Debian's way stays on it.
    if [ ! -d "$EOSCOPE_CACHE/sysroot" ] &&
        { [ -d "$(rustc --print sysroot)/lib/rustlib/$WASM" ] || { have rustup && rustup target add "$WASM"; }; }; then
        with_wasm() { "$@"; }
    else
        need_debian_wasm
    fi
}

# Where rustup cannot add the target, Debian's compiler builds the standard library from source.
# shellcheck disable=SC2317
need_debian_wasm() {
    apt_install rustc-web cargo-web rust-web-src rust-web-clippy rust-web-llvm lld-22
    DEBIAN_PATH="$(getconf PATH):$PATH"
    SYSROOT="$EOSCOPE_CACHE/sysroot/$(PATH="$DEBIAN_PATH" rustc --version | cut -d' ' -f2)"
    [ -d "$SYSROOT" ] || build_sysroot
    # A target folder of its own, or the two compilers would rebuild each other's output.
    with_wasm() {
        PATH="$DEBIAN_PATH" \
            CARGO_TARGET_DIR="$EOSCOPE_CACHE/target-wasm" \
            CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--sysroot=$SYSROOT" \
            CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTDOCFLAGS="--sysroot=$SYSROOT" \
            CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22 \
            "$@"
    }
}

# shellcheck disable=SC2030 # The other PATH is meant for this subshell alone.
build_sysroot() (
    export PATH="$DEBIAN_PATH"
    unset CARGO_TARGET_DIR
    scratch="$(mktemp -d)"
    cd "$scratch" || exit
    cargo init --quiet --lib --name empty --vcs none
    RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
        cargo build --release --target "$WASM" -Zbuild-std=std,panic_abort,test
    mkdir -p "sysroot/lib/rustlib/$WASM/lib" "$(dirname "$SYSROOT")"
    cp "target/$WASM"/release/deps/*.r{lib,meta} "sysroot/lib/rustlib/$WASM/lib"
    mv sysroot "$SYSROOT"
    rm -rf "$scratch"
)

# Installs CRATE at VERSION unless PROGRAM already reports that version.
need_cargo_tool() {
    local program=$1 crate=$2 version=$3
    shift 3
    if ! "$program" --version 2>/dev/null | grep -qF "$version"; then
        CARGO_PROFILE_DEV_DEBUG=false cargo install --debug --no-default-features --force \
            --root "$EOSCOPE_CACHE/tools" "$@" "$crate@$version"
    fi
}

need_trunk() {
    need_wasm
    need_cargo_tool wasm-bindgen wasm-bindgen-cli "$WASM_BINDGEN_VERSION"
    need_cargo_tool trunk trunk "$TRUNK_VERSION" --locked
}

need_node() {
    have npm || apt_install nodejs npm
}

need_node_modules() {
    need_node
    [ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --no-audit --no-fund
}

need_browser() {
    need_node_modules
    [ -n "${CHROMIUM:-}" ] || have chromium || apt_install chromium
}

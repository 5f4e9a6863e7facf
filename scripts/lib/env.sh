# Sourced by every script: moves to the checkout and puts the project's tools on PATH.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

tools=${KOOPMAN_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/adaptive-koopman}
wasm_target=wasm32-unknown-unknown
wasm_dir=$PWD/target/wasm
wasm_features=(--no-default-features --features web)
export PATH=$tools/bin:$PWD/node_modules/.bin:$PATH

# Runs a command with the compiler that can build wasm. It may be another compiler than the native
# one, so it has a target directory of its own.
with_wasm() {
  PATH=$tools/rust/bin:$PATH CARGO_TARGET_DIR=$wasm_dir "$@"
}

say() { printf '==> %s\n' "$*" >&2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

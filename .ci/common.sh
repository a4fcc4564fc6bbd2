# Sourced by every leg.
# shellcheck shell=bash disable=SC2034
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}
# Most of the time goes into building. Nothing is built twice, so leave out what only speeds a rebuild or a debugger.
export CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false CARGO_PROFILE_DEV_LTO=off CARGO_PROFILE_DEV_CODEGEN_UNITS=4
cache=${XDG_CACHE_HOME:-$HOME/.cache}/ulphy
ulphy=$CARGO_TARGET_DIR/debug/ulphy

# Builds $ulphy with the features that the tests use, so that one build serves both.
build_ulphy() {
  cargo build --quiet --locked --workspace --bins --tests
}

need_python() {
  command -v python3 >/dev/null || scripts/apt-install python3
}

fail() {
  echo "$*" >&2
  exit 1
}

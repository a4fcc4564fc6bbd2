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

# Installs the Python packages of .ci/requirements.txt, whose programs are then in $venv/bin.
need_venv() {
  need_python
  venv=$cache/venv-$(cksum <.ci/requirements.txt | cut -d ' ' -f 1)
  mkdir -p "$cache"
  (
    flock 9
    "$venv/bin/python" -c '' 2>/dev/null && [[ -e $venv/ready ]] && exit
    python3 -c 'import ensurepip' 2>/dev/null || scripts/apt-install python3-venv
    python3 -m venv --clear "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile --requirement .ci/requirements.txt
    touch "$venv/ready"
  ) 9>"$venv.lock"
}

# Writes to $1 a program that starts the remaining arguments, followed by its own.
write_launcher() {
  printf '#!/usr/bin/env bash\nexec %s"$@"\n' "$(printf '%q ' "${@:2}")" >"$1"
  chmod +x "$1"
}

# Notes for the summary of .ci/run that the leg tests these instruction sets: ran native|emulated ISA...
ran() {
  [[ ! ${LEG_NOTES:-} ]] || printf "%s $1\n" "${@:2}" >>"$LEG_NOTES.isas"
}

# Ends a leg that has checked nothing, and gives the reason.
skip() {
  echo "skipped: $*"
  [[ ! ${LEG_NOTES:-} ]] || echo "$*" >"$LEG_NOTES.skipped"
  exit 0
}

fail() {
  echo "$*" >&2
  exit 1
}

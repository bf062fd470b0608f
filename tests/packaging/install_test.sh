#!/usr/bin/env bash
# Installs the build folder $1, moves the installation, and uses each part of it from elsewhere.
set -euxo pipefail
consumer=$(realpath "$(dirname "$0")/consumer")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake --install "$1" --prefix "$work/first" >/dev/null
cd "$work"
mv first moved
examples=$work/moved/share/doc/sigmaray/examples

moved/bin/sigmaray simulate demo --out part.png >/dev/null
moved/bin/sigmaray measure "$examples/demo/plan.toml" part.png >table
grep 'bore diameter .*(0\.2868' table

cmake -S "$consumer" -B build -G Ninja -DCMAKE_PREFIX_PATH="$work/moved" \
  -DHOST_SOURCE="$examples/plugin/host.c" >/dev/null
cmake --build build
build/host | grep -F ', U = '

PKG_CONFIG_PATH=$(dirname "$(find moved -name sigmaray.pc)")
export PKG_CONFIG_PATH
read -ra flags < <(pkg-config --cflags --libs sigmaray)
cc "$examples/plugin/host.c" "${flags[@]}" -lm -o host
LD_LIBRARY_PATH=$(pkg-config --variable=libdir sigmaray) ./host | grep -F ', U = '

zgrep -F 'sigmaray calibrate grid IMAGE' moved/share/man/man1/sigmaray.1.gz

offers() {
  COMP_WORDS=(sigmaray "$@") COMP_CWORD=$#
  _sigmaray
  echo "${COMPREPLY[*]}"
}
source moved/share/bash-completion/completions/sigmaray
[[ $(offers meas) == measure ]]
[[ $(offers calibrate g) == grid ]]
[[ $(offers measure plan.toml --over) == --overlay ]]
[[ $(offers measure pl) == "" ]]

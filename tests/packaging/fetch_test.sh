#!/usr/bin/env bash
# Builds the example host in another project that fetches the source, with the program's libraries
# hidden from it.
set -euxo pipefail
source=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cmake -S "$source/tests/packaging/consumer" -B build -G Ninja -DSIGMARAY_URL=unused \
  -DFETCHCONTENT_SOURCE_DIR_SIGMARAY="$source" -DHOST_SOURCE="$source/examples/plugin/host.c" \
  -DCMAKE_CXX_FLAGS='-Wall -Wextra -Wconversion' --no-warn-unused-cli \
  -DCMAKE_DISABLE_FIND_PACKAGE_{PNG,TIFF,JPEG,CLI11,pugixml,PkgConfig,GTest}=ON >log 2>&1
cmake --build build --parallel 2 >>log 2>&1 || { cat log && exit 1; }
if grep -iE 'warning|sigmaray_(cli|service|acquisition)' log; then exit 1; fi
if grep -i opencv build/CMakeCache.txt; then exit 1; fi
build/host | grep -F ', U = '

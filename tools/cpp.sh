#!/usr/bin/env bash
# Usage: tools/cpp.sh format | check-format | tidy [UNIT ...]
#
# Runs clang-format or clang-tidy on all the C++ that we write.
set -euo pipefail
cd "$(dirname "$0")/.."

sources() {
  find src tests tools \( -name '*.cpp' -o -name '*.h' \) \
    ! -name RcppExports.cpp ! -path 'src/units/*' -print0
}

# Parsing Armadillo is most of the cost, so clang-tidy reads whole units. The
# static analyser follows included sources only if the unit's name says
# "UnifiedSource", hence the copies.
tidy() {
  local units=("$@") unit flags
  ((${#units[@]})) || units=(src/units/*.cpp)
  rm -rf build/tidy
  mkdir -p build/tidy
  for unit in "${units[@]}"; do
    cp "$unit" "build/tidy/UnifiedSource-${unit##*/}"
  done
  read -ra flags <<<"$(sed -n 's/^PKG_CPPFLAGS = -I\.//p' src/Makevars)"
  while read -r folder; do
    flags+=(-isystem "$folder")
  done < <(Rscript -e 'source("tools/dependencies.R")' \
    -e 'packages <- find.package(names(own_needs("LinkingTo")))' \
    -e 'writeLines(c(R.home("include"), file.path(packages, "include")))')
  printf '%s\0' build/tidy/*.cpp |
    xargs -0 -P "$(getconf _NPROCESSORS_ONLN)" -I {} \
      clang-tidy --quiet {} -- -std=gnu++17 -DNDEBUG -Isrc "${flags[@]}" \
      -Wall -Wextra -Wpedantic -Wshadow -fno-caret-diagnostics \
      -Xclang -analyzer-config -Xclang mode=shallow
}

case "${1:-}" in
  format) sources | xargs -0 clang-format -i ;;
  check-format) sources | xargs -0 clang-format --dry-run --Werror ;;
  tidy) tidy "${@:2}" ;;
  *)
    sed -n '2s/^# //p' tools/cpp.sh >&2
    exit 2
    ;;
esac

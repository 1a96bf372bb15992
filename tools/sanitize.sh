#!/usr/bin/env bash
# Usage: tools/sanitize.sh [address | thread] [FILTER]
#
# Runs the tests under AddressSanitizer with UBSan, and then those of threaded
# code under ThreadSanitizer. It needs Linux and g++, but no special build of
# R: the sanitizer's runtime is preloaded. FILTER picks test files by name.
set -euo pipefail
cd "$(dirname "$0")/.."

# The test files that ask for a number of threads, as a regular expression.
threaded_tests() {
  grep -l 'threads' tests/testthat/test-*.R |
    sed 's|.*/test-\(.*\)\.R|^\1$|' | paste -sd '|'
}

# Usage: run NAME RUNTIME FLAGS FILTER
run() (
  folder=$PWD/build/sanitize-$1
  rm -rf "$folder/reports"
  mkdir -p "$folder/library" "$folder/reports"
  export R_LIBS=$folder/library:$PWD/build/library${R_LIBS:+:$R_LIBS}
  TARSTAR_CXXFLAGS="$3 -O1 -g1 -fno-omit-frame-pointer -U_FORTIFY_SOURCE" \
    TARSTAR_INSTALL_FLAGS=--no-test-load \
    Rscript tools/build.R "$folder/package" || exit

  # R never frees its own heap, so a leak report would be all noise.
  log=log_path=$folder/reports/report
  export ASAN_OPTIONS=$log:detect_leaks=0:allocator_may_return_null=1
  export UBSAN_OPTIONS=print_stacktrace=1
  export TSAN_OPTIONS=$log:die_after_fork=0:report_signal_unsafe=0
  # cli's timer thread is not instrumented, and draws reports of its own.
  export CLI_NO_THREAD=1

  # Preload into R alone, not into the shell that starts it. The C++ library
  # must be there from the start, or exceptions cannot be intercepted. Older
  # runtimes cannot cope with a randomised address space.
  compiler=$(R CMD config CXX17)
  preload=
  for library in $2 libstdc++.so; do
    preload+=$($compiler -print-file-name="$library"):
  done
  status=0
  setarch "$(uname -m)" -R R CMD env "LD_PRELOAD=${preload%:}" \
    "$(R RHOME)/bin/exec/R" --no-echo --no-restore \
    --file=tools/test.R --args "$4" 2>&1 |
    tee "$folder/tests.log" | sed -u '/libR[.]so+/d' || status=1

  # UBSan goes on after a report, which it writes among the tests' output.
  if grep 'runtime error:' "$folder/tests.log"; then
    status=1
  fi
  for report in "$folder"/reports/*; do
    [[ -e $report ]] || continue
    sed '/libR[.]so+/d' "$report"
    status=1
  done
  exit "$status"
)

address() {
  run address "libasan.so libubsan.so" \
    "-fsanitize=address,undefined" "${1:-.}"
}

thread() {
  run thread libtsan.so -fsanitize=thread "${1:-$(threaded_tests)}"
}

case "${1:-both}" in
  address | thread) "$@" ;;
  both)
    status=0
    address || status=1
    thread || status=1
    exit "$status"
    ;;
  *)
    sed -n '2s/^# //p' tools/sanitize.sh >&2
    exit 2
    ;;
esac

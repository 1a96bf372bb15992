#!/usr/bin/env bash
# Fails if tools/generate.R would change a file. It works on a copy.
set -euo pipefail
cd "$(dirname "$0")/.."

copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
tar -c --exclude=./build --exclude=./.git . | tar -x -C "$copy"
(cd "$copy" && Rscript tools/generate.R)

stale=0
for path in DESCRIPTION NAMESPACE R man src; do
  diff -ruN "$path" "$copy/$path" || stale=1
done
if ((stale)); then
  echo "Generated files are stale: run 'make generate' and commit the result."
fi
exit "$stale"

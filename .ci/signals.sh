#!/usr/bin/env bash
# What only real processes show: Ctrl-C keeps the best schedule, and a killed grid resumes. Needs a Release build.
set -euo pipefail
# With job control, background jobs get a process group of their own and keep SIGINT.
set -m
cd "$(dirname "$0")/.."
crudecut=(dotnet src/BranchAndCut.Cli/bin/Release/net10.0/crudecut.dll)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

wait_for() {
  for _ in $(seq 1200); do "$@" && return; sleep 0.05; done
  echo "gave up waiting for: $*" >&2
  return 1
}

plant=instances/paper/p3-18-3.json
"${crudecut[@]}" solve $plant --formulation orig --time-limit 120 --json >"$work/result.json" 2>"$work/log" &
wait_for grep -qs 'best [0-9]' "$work/log"
kill -INT $!
wait $!
grep -q '"interrupted": true' "$work/result.json"
"${crudecut[@]}" verify $plant "$work/result.json" 2>/dev/null

grid=("${crudecut[@]}" compare instances/lee --seeds 2 --output)
"${grid[@]}" "$work/whole" >/dev/null 2>&1
"${grid[@]}" "$work/killed" >/dev/null 2>"$work/log" &
wait_for grep -qs '^\[3/8\]' "$work/log"
kill -KILL -- -$!
wait $! 2>/dev/null || true
test ! -e "$work/killed/results.csv"
"${grid[@]}" "$work/killed" >/dev/null 2>&1
diff <(cut -d, -f1-12 "$work/whole/results.csv") <(cut -d, -f1-12 "$work/killed/results.csv")
echo "signals: ok"

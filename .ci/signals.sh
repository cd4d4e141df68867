#!/usr/bin/env bash
# What only real processes show: Ctrl-C keeps the best schedule, stdout may fail, and a killed grid resumes. Needs a Release build.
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

refuses_output() { test "$1" = 2 && grep -q 'stdout cannot be written' "$work/log" && ! grep -q '   at ' "$work/log"; }
small=(solve instances/lee/lee-1.json --json --quiet)
code=0; "${crudecut[@]}" "${small[@]}" >/dev/full 2>"$work/log" || code=$?
refuses_output $code
code=0; "${crudecut[@]}" "${small[@]}" 2>"$work/log" >&- || code=$?
refuses_output $code
# The reader has left before the first write.
(sleep 0.2; "${crudecut[@]}" solve instances/lee/lee-1.json --quiet --output "$work/piped.json" 2>"$work/log") | true
test -s "$work/piped.json"
test "$(grep -c error "$work/log")" = 0
sed 's/"C1"/"Açú"/' instances/lee/lee-1.json >"$work/named.json"
LC_ALL=en_US.ISO-8859-1 "${crudecut[@]}" solve "$work/named.json" --json --quiet 2>/dev/null | grep 'Açú' >/dev/null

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

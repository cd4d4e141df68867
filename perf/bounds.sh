#!/bin/sh
# How soon real plants get a bound, and how good it is. One thread, one run at a time.
# Usage: perf/bounds.sh roots|gaps|proofs|odd [PLANT...]
# With RELEASED=1 it measures the last release instead.
set -eu
cd "$(dirname "$0")/.."
command -v jq >/dev/null || { echo "jq is missing: put it on the PATH." >&2; exit 2; }
part=${1:?name a part: roots, gaps, proofs or odd}
shift
if [ -n "${RELEASED:-}" ]; then
  perf/release.sh
  crudecut=artifacts/released/crudecut
else
  perf/publish.sh
  crudecut=artifacts/cli/crudecut
fi

case $part in
  roots)
    flags="--node-limit 1 --disable annealing --time-limit 45"
    [ $# -gt 0 ] || set -- instances/tiers/*-21.json instances/tiers/*-42.json ;;
  gaps)
    flags="--time-limit 30"
    [ $# -gt 0 ] || set -- instances/tiers/*.json instances/coastal/*.json ;;
  proofs)
    flags="--time-limit 60"
    [ $# -gt 0 ] || set -- instances/published/minlplib-*.json src/BranchAndCut.Cli/refinery.json ;;
  odd)
    flags="--time-limit 10"
    if [ $# -eq 0 ]; then
      perf/odd-plants.sh
      set -- artifacts/odd/*.json
    fi ;;
  *) echo "unknown part '$part'" >&2; exit 2 ;;
esac

for file in "$@"; do
  $crudecut solve "$file" $flags --blending exact --quiet --json 2>/dev/null |
    jq -r '[.instance, if .error then "error" else .status end, .objective // "-", .bound // "-", .gap // "-", .seconds, .costs.margin // 0] | @tsv'
done | LC_ALL=C awk -F'\t' '
  function shown(value, factor) { return value == "-" ? value : sprintf("%.2f", factor * value) }
  BEGIN { printf "%-16s %-9s %10s %10s %7s %7s\n", "plant", "status", "cost", "bound", "gap, %", "seconds" }
  { printf "%-16s %-9s %10s %10s %7s %7.1f\n", $1, $2, shown($3, 1), shown($4, 1), shown($5, 100), $6; fflush() }
  $7 != 0 && $5 != "-" { gaps += $5; count++ }
  $2 != "optimal" && $2 != "infeasible" { open++ }
  END { printf "left open: %d of %d\n", open, NR
        if (count) printf "mean gap of the %d schedules with margins: %.2f%%\n", count, 100 * gaps / count }'

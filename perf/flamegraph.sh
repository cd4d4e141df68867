#!/bin/sh
# Samples one solve with dotnet-trace and writes a flame graph for speedscope. Usage: perf/flamegraph.sh [ARGUMENTS OF SOLVE]
set -eu
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- instances/paper/p3-24-5.json
perf/publish.sh
dotnet tool restore >&2
dotnet dotnet-trace collect --format Speedscope --output artifacts/solve.nettrace -- artifacts/cli/crudecut solve --quiet "$@" >&2
echo "artifacts/solve.speedscope.json"

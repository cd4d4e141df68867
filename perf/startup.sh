#!/usr/bin/env bash
# Times lee-1 from process start to exit against an empty ReadyToRun program, in turns, and prints the medians.
set -euo pipefail
cd "$(dirname "$0")/.."
perf/publish.sh
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
echo '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>' >"$work/empty.csproj"
echo 'return 0;' >"$work/Program.cs"
dotnet publish "$work" --use-current-runtime --no-self-contained -p:PublishReadyToRun=true -o "$work/out" --verbosity quiet >&2

microseconds() { local start=${EPOCHREALTIME/[.,]/}; "$@" >/dev/null 2>&1; echo $((${EPOCHREALTIME/[.,]/} - start)); }
for _ in $(seq 41); do
  microseconds "$work/out/empty" >>"$work/empty.txt"
  microseconds artifacts/cli/crudecut solve instances/lee/lee-1.json >>"$work/lee.txt"
done
median() { sort -n "$1" | sed -n 21p; }
awk -v empty="$(median "$work/empty.txt")" -v lee="$(median "$work/lee.txt")" \
  'BEGIN { printf "empty %.0f ms, lee-1 %.0f ms, ratio %.2f\n", empty / 1000, lee / 1000, lee / empty }'

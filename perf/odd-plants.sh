#!/bin/sh
# Draws the odd plants of the benchmarks into artifacts/odd, unless they are there.
set -eu
cd "$(dirname "$0")/.."
[ ! -d artifacts/odd ] || exit 0
dotnet run --project perf/Peers -c Release -- artifacts/odd.part --write-odd-plants 21
mv artifacts/odd.part artifacts/odd

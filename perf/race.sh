#!/bin/sh
# Races crudecut against its last release, HiGHS's MIP solver, SCIP and CBC.
# Usage: perf/race.sh [daily|groups|small|paper|long|mixing|REGEX|FOLDER] [--help]
set -eu
cd "$(dirname "$0")/.."
if ! command -v cbc >/dev/null; then
  [ "$(id -u)" = 0 ] && as_root= || as_root=sudo
  { $as_root apt-get update && $as_root apt-get install -y coinor-cbc; } >&2 ||
    { echo "CBC is missing: put 'cbc' on the PATH." >&2; exit 2; }
fi
perf/publish.sh
case "$*" in *long* | *released*) perf/release.sh ;; esac
dotnet build perf/Peers -c Release -o artifacts/peers --verbosity quiet --nologo -clp:NoSummary >&2
exec artifacts/peers/Peers "$@"

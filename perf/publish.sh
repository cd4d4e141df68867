#!/bin/sh
# Builds the ReadyToRun program that every benchmark times: artifacts/cli/crudecut.
set -eu
cd "$(dirname "$0")/.."
dotnet publish src/BranchAndCut.Cli -c Release -o artifacts/cli --verbosity quiet >&2

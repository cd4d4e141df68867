#!/bin/sh
# Builds the last release into artifacts/released, once.
set -eu
cd "$(dirname "$0")/.."
release=ad028a2
[ ! -e artifacts/released/$release ] || exit 0
rm -rf artifacts/released
source=$(mktemp -d)
git archive $release | tar -x -C "$source"
dotnet publish "$source/src/BranchAndCut.Cli" -c Release -o artifacts/released --verbosity quiet >&2
touch artifacts/released/$release
rm -rf "$source"

#!/usr/bin/env bash
# Packs the tool and the library, then uses them from outside any checkout. Needs a Release build.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# A version of its own keeps NuGet's cache from answering with an earlier build.
version=0.0.0-check$(date +%s)
cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
trap 'rm -rf "$work" "$cache"/{branchandcut,branchandcut.{modelfiles,highs,crude},crudecut}/"$version"' EXIT
dotnet pack "$checkout" -c Release --no-build -p:Version="$version" -o feed --verbosity quiet

dotnet tool install crudecut --tool-path tool --add-source feed --version "$version" >/dev/null
find tool -name HiGHS-LICENSE.txt | grep . >/dev/null
tool/crudecut init plant.xlsx
tool/crudecut convert plant.xlsx --output plant.json
tool/crudecut solve plant.xlsx --quiet --output plan.html --output result.json >summary.txt
grep 'example: optimal' summary.txt
tool/crudecut verify plant.json result.json
grep -q '<img' plan.html

# The commands of the research manual's first block, as they stand there.
awk '/^```/ { if (inside) exit; inside = 1; next } inside' "$checkout/docs/research.md" >first-steps.sh
grep -q new-plugin first-steps.sh
PATH="$work/tool:$PATH" bash -e first-steps.sh >first-steps.txt 2>&1 || { cat first-steps.txt; exit 1; }

mkdir program
cat >program/program.csproj <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <RestoreAdditionalProjectSources>$work/feed</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="BranchAndCut.Crude" Version="$version" />
  </ItemGroup>
</Project>
PROJECT
cat >program/Program.cs <<'PROGRAM'
using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;

var result = new CrudeSolver().Solve(InstanceFile.Load(args[0]));
System.Console.Write(ResultFile.ToJson(result));
PROGRAM
dotnet run --project program -- "$work/plant.json" >library.json
diff <(grep -E '"(status|objective)"' result.json) <(grep -E '"(status|objective)"' library.json)
for file in lib/net10.0/BranchAndCut.Highs.xml HiGHS-LICENSE.txt; do test -s "$cache/branchandcut.highs/$version/$file"; done
echo "packages: ok"

#!/bin/sh
# What each family and technique is worth, for docs/performance.md. Each resumes, and writes artifacts/techniques/NAME/report.html.
# Usage: perf/techniques.sh families|tree|heuristics|polish|odd|threads|blending ...
set -eu
cd "$(dirname "$0")/.."
: "${1:?name a part: families, tree, heuristics, polish, odd, threads or blending}"
perf/publish.sh

paper() { for name in "$@"; do echo instances/paper/"$name".json; done; }
compare() { name=$1; shift; artifacts/cli/crudecut compare --output "artifacts/techniques/$name" "$@"; }
without() { flag=$1; suffix=$2; shift 2; for name in "$@"; do echo "--variant=no-$name=$flag=$name$suffix"; done; }
shifts() { for name in "$@"; do echo instances/long/shifts-"$name".json; done; }

for part in "$@"; do
  case $part in
    families)
      compare families $(paper 'p[234]-1[678]-?') --permute --seeds 3 --time-limit 10 --variant all= \
        --variant "no-paper-cuts=$(printf -- '--family %s=off ' switch-off switch-off-unit start-up start-up-capacity stock)" \
        $(without --family =off stock-by-state restart-count run-out fill-quality vessel-steps storage-stock receiving mir) ;;
    tree)
      compare tree $(paper 'p[234]-1[678]-?') --permute --seeds 3 --time-limit 10 --variant all= --variant "no-strong-branching=--branching pseudocost" \
        --variant "no-plunging=--node-selection best-bound" \
        $(without --disable "" unit-merging count-branching presolve propagation reduced-cost-fixing parent-basis time-dive) ;;
    heuristics)
      compare heuristics $(shifts mid-60 large-90) instances/coastal/coastal-42.json --blending exact --time-limit 10 --variant all= \
        $(without --disable "" annealing coarse-search) ;;
    polish)
      mkdir -p artifacts/polish
      for seed in $(seq 2000 2011); do
        artifacts/cli/crudecut generate --tiers $((1 + seed % 3)) --units $((1 + seed / 6 % 2)) --periods $((21 + 21 * (seed % 2))) \
          --seed "$seed" --output "artifacts/polish/plant-$seed.json" --force
      done
      compare polish artifacts/polish --time-limit 15 --variant all= $(without --disable "" window-trees) ;;
    odd)
      perf/odd-plants.sh
      compare odd artifacts/odd/tangled-[1-3]??.json --blending exact --time-limit 5 --variant all= \
        $(without --disable "" free-rounding early-splits) ;;
    threads)
      compare threads $(shifts small-30 mid-30 mid-60 large-45) $(paper p4-24-5) --blending exact --gap 0.01 --time-limit 60 --variant one= --variant "two=--threads 2" ;;
    blending)
      compare blending instances/lee instances/rules $(paper 'p[23]-*') --time-limit 20 --blending exact ;;
    *) echo "unknown part '$part'" >&2; exit 2 ;;
  esac
done

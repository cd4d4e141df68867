#!/bin/sh
# Repeats the studies of docs/study.md and docs/performance.md. Each resumes, and writes artifacts/study/NAME/report.html.
# Usage: perf/study.sh [modes] [roots] [general] [long] [families] [techniques] [heuristics] [polish] [odd] [threads] [plants] [blending]
# The default is the first five, which make the study.
set -eu
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- modes roots general long families
perf/publish.sh

paper() { for name in "$@"; do echo instances/paper/"$name".json; done; }
# The weak formulations need instances that they can finish.
short=$(paper 'p[23]-0[89]-?' 'p2-1[0-2]-?')
compare() { name=$1; shift; artifacts/cli/crudecut compare --output "artifacts/study/$name" "$@"; }
without() { flag=$1; suffix=$2; shift 2; for name in "$@"; do echo "--variant=no-$name=$flag=$name$suffix"; done; }

general="gomory mir flow-cover implied-bound knapsack-cover clique zero-half"
# A root gap needs the optimum, which the variant "optimum" finds.
root="--node-limit 1 --disable diving --disable time-dive"
all_cuts=$(printf -- '--family %s=root ' $general)
shifts() { for name in "$@"; do echo instances/long/shifts-"$name".json; done; }

for study in "$@"; do
  case $study in
    modes)
      compare strong-modes instances/paper --variant default= --variant "static=--separation static" --time-limit 10
      for formulation in orig a2 su; do
        compare $formulation-modes $short --formulation $formulation --separation static,dynamic --time-limit 5
      done ;;
    roots)
      set --
      for formulation in orig a2 su; do
        set -- "$@" "--variant=$formulation=--formulation $formulation $root" "--variant=$formulation-cuts=--formulation $formulation $root $all_cuts"
      done
      compare roots instances/lee/lee-[123].json instances/paper "$@" --variant optimum= ;;
    general)
      set --
      for family in $general; do
        for formulation in orig a2; do
          set -- "$@" "--variant=$formulation-$family=--formulation $formulation $root --family $family=root"
        done
      done
      compare general instances/lee/lee-[123].json $(paper 'p[234]-09-3' 'p[234]-13-3') "$@" --variant optimum= ;;
    long)
      compare long-modes $(shifts small-30 mid-30 large-45 mid-60) --disable annealing $root --time-limit 30 \
        --variant default= --variant "static=--separation static" ;;
    families)
      compare strong-families $(paper 'p[234]-1[678]-?') --time-limit 10 --variant all= \
        --variant "no-paper-cuts=$(printf -- '--family %s=off ' switch-off switch-off-unit start-up start-up-capacity stock)" \
        $(without --family =off stock-by-state restart-count run-out fill-quality vessel-steps storage-stock receiving mir) ;;
    techniques)
      compare techniques $(paper 'p[234]-1[678]-?') --time-limit 10 --variant all= --variant "no-strong-branching=--branching pseudocost" \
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
    plants)
      compare plants instances/long instances/plant instances/coastal instances/published --blending exact --time-limit 60 ;;
    blending)
      compare blending instances/lee instances/rules $(paper 'p[23]-*') --time-limit 20 --blending exact ;;
    *) echo "unknown study '$study'" >&2; exit 2 ;;
  esac
done

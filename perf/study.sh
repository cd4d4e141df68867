#!/bin/sh
# Repeats the studies of docs/study.md and docs/performance.md. Each resumes, and writes artifacts/study/NAME/report.html.
# Usage: perf/study.sh [modes] [families] [techniques] [threads] [plants] [blending]   (default: modes families)
set -eu
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- modes families
perf/publish.sh

paper() { for name in "$@"; do echo instances/paper/"$name".json; done; }
# The third instance of each of the paper's twelve groups.
groups=$(paper 'p[234]-09-3' 'p[234]-13-3' 'p[234]-18-3' 'p[234]-22-3')
# Strong needs longer horizons to show a difference: the first three instances of the groups with 16 periods or more.
long=$(paper 'p[234]-1[678]-?' 'p[234]-21-?' 'p[234]-22-3')
# The weak formulations need instances that they can finish.
short=$(paper 'p[234]-0[89]-?' 'p2-1[0-2]-?')
compare() { name=$1; shift; artifacts/cli/crudecut compare --output "artifacts/study/$name" "$@"; }
without() { flag=$1; suffix=$2; shift 2; for name in "$@"; do echo "--variant=no-$name=$flag=$name$suffix"; done; }

for study in "$@"; do
  case $study in
    modes)
      compare modes instances/lee/lee-[123].json $groups --formulation orig,a2,su,strong --separation static,root,dynamic --time-limit 5
      for formulation in orig a2 su; do
        compare $formulation-modes $short --formulation $formulation --separation static,root,dynamic --time-limit 10
      done
      # A root gap needs the optimum, which the last variant finds.
      root="--node-limit 1 $(printf -- '--family %s=root ' gomory mir flow-cover implied-bound)"
      compare general-cuts instances/lee/lee-[123].json $groups --variant "orig=--formulation orig $root" --variant "a2=--formulation a2 $root" \
        --variant "su=--formulation su $root" --variant optimum=
      compare strong-modes $long --variant default= --variant "static=--separation static" --variant "root=--separation root" \
        --variant "dynamic=--separation dynamic" --time-limit 20 --seeds 2 ;;
    families)
      compare su-families $(paper 'p[234]-09-3' 'p[23]-13-3' p2-18-3 p2-22-3) --formulation su --time-limit 5 --variant all= \
        $(without --family =off switch-off switch-off-unit start-up start-up-capacity stock)
      compare strong-families $long --time-limit 20 --variant all= \
        --variant "no-paper-cuts=$(printf -- '--family %s=off ' switch-off switch-off-unit start-up start-up-capacity stock)" \
        $(without --family =off stock-by-state restart-count run-out fill-quality vessel-steps storage-stock receiving mir) ;;
    techniques)
      compare techniques $long --time-limit 20 --variant all= --variant "no-strong-branching=--branching pseudocost" \
        --variant "no-plunging=--node-selection best-bound" \
        $(without --disable "" unit-merging count-branching presolve propagation reduced-cost-fixing parent-basis diving rins time-dive) ;;
    threads)
      compare threads $(paper p4-24-5 p4-25-6) --seeds 4 --time-limit 60 --variant one= --variant "two=--threads 2" ;;
    plants)
      compare plants instances/plant --time-limit 120 ;;
    blending)
      compare blending instances/lee $(paper 'p[23]-*') --time-limit 20 --variant linear= --variant "exact=--blending exact" ;;
    *) echo "unknown study '$study'" >&2; exit 2 ;;
  esac
done

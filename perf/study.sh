#!/bin/sh
# The study of docs/study.md.
# Usage: perf/study.sh run [GRID...]   measures, and puts the results into docs/study/runs.csv. It resumes.
#        perf/study.sh report          rebuilds the page's tables and figures from those results.
# The grids are strong, paper, long, plants, selectors, one-cut, roots and lee. Run nothing else beside them.
set -eu
cd "$(dirname "$0")/.."
crudecut=artifacts/cli/crudecut
drawn=artifacts/study/instances
table=docs/study/runs.csv

# No seed from 900001 on has been used to tune anything.
draw_instances() {
  mkdir -p $drawn
  seed=900000
  draw() {
    name=$1
    shift
    seed=$((seed + 1))
    $crudecut generate "$@" --seed $seed >"$drawn/$name.json"
  }
  for tanks in 2 3 4; do
    for periods in 8 9 10 11 13 15 16 18 20 21 23 25; do
      draw "$(printf p%d-%02d $tanks $periods)" --charging-tanks $tanks --periods $periods \
        --units $((tanks < 4 ? tanks - 1 : 2 + seed % 2))
    done
  done
  for periods in 30 45; do
    for tanks in 3 4; do draw long$tanks-$periods --charging-tanks $tanks --units 2 --periods $periods; done
  done
  for tiers in 1 2 3; do
    draw real$tiers-a --tiers $tiers --units 1 --periods 12 --practice
    draw real$tiers-b --tiers $tiers --units 2 --periods 9
    draw real$tiers-c --tiers $tiers --units 2 --periods $((tiers == 2 ? 42 : 21))
  done
}

of_periods() { for periods in "$@"; do echo $drawn/p?-"$periods".json; done; }
each() { flag=$1; suffix=$2; shift 2; for name in "$@"; do printf -- '%s %s%s ' "$flag" "$name" "$suffix"; done; }

paper_cuts="switch-off switch-off-unit start-up start-up-capacity stock"
general_cuts="gomory mir flow-cover implied-bound knapsack-cover clique zero-half"
# Spelt out, so that the study does not change with the defaults.
mixed="--separation dynamic $(each --family =static stock-by-state restart-count) $(each --family =root $paper_cuts)"
own_bound="--disable coarse-search"
root_only="$own_bound --node-limit 1 --branching pseudocost --disable annealing,diving,time-dive"

compare() {
  $crudecut compare --output "artifacts/study/$grid" --permute --seeds 3 --disable tidying --selection hybrid "$@"
}

compare_modes() {
  compare "$@" "--variant=mixed=$mixed" "--variant=static=--separation static" "--variant=root=--separation root" \
    "--variant=dynamic=--separation dynamic"
}

compare_roots() {
  for formulation in orig a2 su; do
    flags="--formulation $formulation --separation static $root_only"
    set -- "$@" "--variant=$formulation=$flags" "--variant=$formulation-gomory=$flags --family gomory=root" \
      "--variant=$formulation-general=$flags $(each --family =root $general_cuts)"
  done
  compare "$@" --lp-method simplex --time-limit 60
}

measure() {
  set --
  case $grid in
    strong)
      compare_modes $drawn/p?-*.json $own_bound --lp-method simplex --time-limit 20 ;;
    paper)
      # ORIG and A2 have no optional cuts, so their root mode is their dynamic one.
      for variant in orig-static orig-dynamic a2-static a2-dynamic su-static su-root su-dynamic; do
        set -- "$@" "--variant=$variant=--formulation ${variant%-*} --separation ${variant#*-}"
      done
      compare $(of_periods 08 09 10 11 13 15 18 23) "$@" $own_bound --lp-method simplex --time-limit 20 ;;
    long)
      for method in simplex interior; do
        set -- "$@" "--variant=mixed-$method=$mixed --lp-method $method"
        for mode in static dynamic; do set -- "$@" "--variant=$mode-$method=--separation $mode --lp-method $method"; done
      done
      compare $drawn/long*.json "$@" $root_only --time-limit 60 ;;
    plants)
      compare_modes $drawn/real*.json "--variant=in-out=$mixed --in-out 0.5" --lp-method interior --time-limit 20 ;;
    selectors)
      for rule in hybrid efficacy most-violated random look-ahead; do set -- "$@" "--variant=$rule=--selection $rule"; done
      compare $(of_periods 13 15 16 18) $mixed "$@" "--variant=in-out=--in-out 0.5" $own_bound --lp-method simplex --time-limit 20 ;;
    one-cut)
      for rule in hybrid efficacy most-violated random look-ahead; do set -- "$@" "--variant=$rule=--selection $rule"; done
      compare $(of_periods 09 10 11 13) --formulation su --family changeover=static $(each --family =root,root-rounds=20 $paper_cuts) \
        --cuts-per-round 1 --tailing-rounds 20 "$@" $root_only --lp-method simplex --time-limit 60 ;;
    roots)
      compare_roots $(of_periods 09 10 13 15 18 23) ;;
    lee)
      compare_roots instances/lee/lee-[123].json "--variant=strong=$mixed" ;;
    *) echo "unknown grid '$grid'" >&2; exit 2 ;;
  esac
}

# Replaces the grid's rows of the table.
collect() {
  columns=instance,variant,seed,status,objective,bound,firstBound,rootBound,nodes,lpIterations,meanLpRows,rowsAdded,seconds,lpSeconds,separationSeconds,primalDualIntegral,work
  mkdir -p docs/study
  {
    echo "grid,$columns"
    [ ! -e $table ] || tail -n +2 $table | grep -v "^$grid," || true
    tr -d '\r' <"artifacts/study/$grid/results.csv" | LC_ALL=C awk -F, -v grid="$grid" -v columns=$columns '
      NR == 1 { for (i = 1; i <= NF; i++) place[$i] = i; count = split(columns, wanted); next }
      $place["status"] == "crashed" { print "a run crashed: " $0 >"/dev/stderr"; exit 1 }
      { line = grid
        for (i = 1; i <= count; i++) {
          cell = $place[wanted[i]]
          if (i > 4 && cell ~ /[.E]/) cell = sprintf(i <= 8 ? "%.7g" : "%.4g", cell)
          line = line "," cell
        }
        print line }'
  } >$table.tmp || { rm $table.tmp; exit 1; }
  mv $table.tmp $table
}

case ${1:-} in
  run)
    shift
    [ $# -gt 0 ] || set -- strong paper long plants selectors one-cut roots lee
    perf/publish.sh
    draw_instances
    for grid in "$@"; do
      measure
      collect
    done ;;
  report) dotnet run -c Release --project perf/Study ;;
  *) sed -n 's/^# //p; /^set/q' "$0" >&2; exit 2 ;;
esac

#!/bin/sh
# How soon plants get a schedule, and how good it is. One thread, one run at a time, timed as whole processes.
# Usage: perf/schedules.sh first|costs|release [PLANT...]
#        perf/schedules.sh generated|practice|replan|stay|horizons|tidy|tidy-time
set -eu
cd "$(dirname "$0")/.."
command -v jq >/dev/null || { echo "jq is missing: put it on the PATH." >&2; exit 2; }
part=${1:?name a part: first, costs, release, generated, practice, replan, stay, horizons, tidy or tidy-time}
shift
perf/publish.sh
crudecut=artifacts/cli/crudecut
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export LC_ALL=C

name() { basename "$1" .json; }
solve() { program=$1; shift; "$program" solve "$@" --blending exact --quiet --json >"$work/result.json" 2>/dev/null || true; }
cost() { jq .objective "$work/result.json"; }
ending() { jq -r 'if .status == "optimal" then "proved:\(.seconds * 10 | round / 10)s" else "bound:\(.bound)" end' "$work/result.json"; }

# Prints the seconds to a verified schedule, or "none". A gap of 1 ends the search at about its first.
seconds_to_first() {
  plant=$1
  shift
  began=$(date +%s%N)
  solve $crudecut "$plant" --gap 1 "$@"
  ended=$(date +%s%N)
  $crudecut verify "$plant" "$work/result.json" --blending exact >/dev/null 2>&1 || { echo none; return; }
  # What the search did after its first schedule does not count; starting, reading and writing do.
  jq --argjson wall $((ended - began)) \
    '($wall / 1e9 - .seconds + ([.timeline[] | select(.best) | .seconds][0] // .seconds)) * 100 | round / 100' "$work/result.json"
}

first() {
  for file in "$@"; do
    limit=$(jq 'if .periods > 50 then 5 else 2 end' "$file")
    echo "$(name "$file") $(seconds_to_first "$file" --time-limit "$limit") $limit"
  done | awk '{ met = $2 != "none" && $2 <= $3; all++; hits += met; print $1, $2, met ? "" : "LATE" }
    END { print hits, "of", all, "within 2 s, or 5 s above 50 periods" }'
}

# Reads lines of a name, a cost, the cost to match, and maybe how the two runs ended.
standings() {
  awk '$3 == "" || $3 == "null" { printf "%-18s %12.2f  nothing to match\n", $1, $2; next }
    { worse = $2 == "null" || $2 > $3 + 1e-4 * ($3 < 0 ? -$3 : $3) + 1e-6; all++; misses += worse
      printf "%-18s %12.2f %12.2f %-26s %-26s %s\n", $1, $2, $3, $4, $5, worse ? "WORSE" : "" }
    END { print all - misses, "of", all, "no worse, within the default gap" }'
}

# The plants of seeds 0 to $1. The search was tuned on seeds from 1000.
generated() {
  last=$1
  shift
  for seed in $(seq 0 "$last"); do
    units=$((1 + seed / 4 % 3))
    $crudecut generate --tiers $((1 + seed % 4)) --units $units --charging-tanks $((units * (3 + seed / 36 % 2) + seed % 5 % 2)) \
      --periods "$(echo 21 42 90 | cut -d' ' -f$((1 + seed / 12 % 3)))" --seed "$seed" --output "$work/plant-$seed.json" "$@"
  done
  first "$work"/plant-*.json
}

# Of the last result: its operations, those below 2% of a tank at their ends, idle ends of stays, and the steps in the units' feeds.
clutter() {
  jq -r --slurpfile plant "$1" '($plant[0] | [.storageTanks[]?, .chargingTanks[] | {(.name): .max}] | add) as $size | .schedule as $plan
    | [$plan.flows | group_by([.from, .to, .parcel])[] | sort_by(.period) | to_entries | group_by(.value.period - .key)[]
        | (map(.value.volume) | add) / ([$size[.[0].value.from], $size[.[0].value.to]] | max)] as $shares
    | [($shares | length), ($shares | map(select(. < 0.02)) | length),
       ([$plan.berthings[] | . as $stay | (.first, .last) as $t | select(any($plan.flows[]; .from == $stay.vessel and .period == $t) | not)] | length),
       ([$plan.feeds[].unit as $unit | [$plan.flows[] | select(.to == $unit)] | group_by(.period) | map(map(.volume) | add)
         | range(1; length) as $t | .[$t] - .[$t - 1] | fabs] | add | round)] | @tsv' "$work/result.json"
}

case $part in
  first)
    [ $# -gt 0 ] || set -- instances/tiers/*.json instances/outside/*.json
    first "$@" ;;
  generated)
    generated 299 ;;
  practice)
    generated 99 --practice ;;
  costs)
    [ $# -gt 0 ] || set -- instances/tiers/*.json instances/outside/*.json
    for file in "$@"; do
      solve $crudecut "$file" --time-limit 30
      echo "$(name "$file") $(cost) $(awk -F, -v name="$(name "$file")" '$2 == name { print $3 }' instances/true-mixing.csv)"
    done | standings ;;
  release)
    [ $# -gt 0 ] || set -- instances/long/*.json instances/coastal/*.json instances/published/*.json
    perf/release.sh
    for file in "$@"; do
      solve $crudecut "$file" --time-limit 30
      ours=$(cost) our_end=$(ending)
      solve artifacts/released/crudecut "$file" --time-limit 30
      echo "$(name "$file") $ours $(cost) $our_end $(ending)"
    done | standings ;;
  replan)
    # Two days are six periods. The first vessel after them comes two days late, and so does its deadline.
    for file in instances/tiers/*-90.json instances/coastal/coastal-90.json instances/long/*-90.json; do
      solve $crudecut "$file" --time-limit 5
      mv "$work/result.json" "$work/start.json"
      jq '(first(.vessels[] | select(.arrival > 6)) | (.arrival, (.deadline, .freeUntil | values))) += 6' "$file" >"$work/late.json"
      echo "$(name "$file") $(seconds_to_first "$work/late.json" --start "$work/start.json" --freeze-until 6 --time-limit 5)"
    done ;;
  stay)
    # Each opening stock is 0.5% lower than the start expects.
    for file in instances/tiers/*.json instances/coastal/*.json instances/practice/*.json; do
      solve $crudecut "$file" --time-limit 5
      mv "$work/result.json" "$work/start.json"
      jq '(.storageTanks[]?, .chargingTanks[] | (.initial | values), .contents[]?) *= 0.995' "$file" >"$work/lower.json"
      solve $crudecut "$work/lower.json" --start "$work/start.json" --change-cost 1000 --time-limit 5
      echo "$(name "$file") $(jq -rs 'map([.schedule.flows[]? | [.from, .to, .period]] | unique)
        | "\((.[0] - .[1]) + (.[1] - .[0]) | length) of \(.[0] | length)"' "$work/start.json" "$work/result.json")"
    done ;;
  tidy)
    for file in instances/tiers/*.json instances/coastal/*.json instances/practice/*.json; do
      solve $crudecut "$file" --stall-limit 4 --time-limit 15 --disable tidying
      plain=$(clutter "$file")
      solve $crudecut "$file" --stall-limit 4 --time-limit 15
      echo "$(name "$file") $plain $(clutter "$file")"
    done | awk '{ print; for (i = 2; i <= 9; i++) sum[i] += $i }
      END { print "without tidying:", sum[2], "operations,", sum[3], "slivers,", sum[4], "idle ends, steps of", sum[5]
        print "with it:", sum[6], "operations,", sum[7], "slivers,", sum[8], "idle ends, steps of", sum[9] }' ;;
  tidy-time)
    # The two take turns in going first.
    for file in instances/paper/*.json; do
      for disabled in "" tidying tidying ""; do
        began=$(date +%s%N)
        $crudecut solve "$file" ${disabled:+--disable $disabled} --quiet --json >/dev/null 2>&1
        printf '%s ' $(($(date +%s%N) - began))
      done
      echo
    done | awk '{ tidy += $1 + $4; plain += $2 + $3; logs += log(($1 + $4) / ($2 + $3)) }
      END { printf "with tidying against without: %.3f in the geometric mean, %.3f in total\n", exp(logs / NR), tidy / plain }' ;;
  horizons)
    for kind in "--charging-tanks 3" "--charging-tanks 4" "--format 2 --charging-tanks 6 --units 2" "--tiers 2" "--tiers 3"; do
      for seed in 0 1 2; do
        printf '%-42s seed %s:' "$kind" $seed
        for periods in 100 1000; do
          $crudecut generate $kind --seed $seed --periods $periods --output "$work/long.json" --force
          printf ' %s' "$(seconds_to_first "$work/long.json" --time-limit 20)"
        done
        echo
      done
    done ;;
  *) echo "unknown part '$part'" >&2; exit 2 ;;
esac

#!/usr/bin/env bash
# Runs a grid on a real one-node Slurm and compares it with a local run. Needs root and a Release build.
# The daemons live in namespaces of their own: they see only loopback, and they end with this script.
set -euo pipefail
if [ "${1:-}" != --inside ]; then
  exec unshare --net --uts --pid --fork --kill-child --mount-proc "$0" --inside
fi
cd "$(dirname "$0")/.."
crudecut=(dotnet "$PWD/src/BranchAndCut.Cli/bin/Release/net10.0/crudecut.dll")
work=$(mktemp -d)
trap 'status=$?; [ $status = 0 ] || tail -n 20 "$work"/*.log "$work"/grid/logs/* >&2; rm -rf "$work"' EXIT

hostname localhost
ip link set lo up
# The resolver answers for IPv4 only if some address other than 127.0.0.1 exists.
ip address add 127.0.0.2/8 dev lo

chmod 755 "$work"
mkdir "$work/state" "$work/spool"
(umask 077 && head -c 128 /dev/urandom >"$work/munge.key")
munged --force --key-file="$work/munge.key" --socket="$work/munge.socket" --pid-file="$work/munge.pid" \
  --log-file="$work/munge.log" --seed-file="$work/munge.seed"

export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=8192
PartitionName=main Nodes=localhost Default=YES State=UP
CONF
slurmctld
slurmd -N localhost

grid=(compare instances/lee/lee-1.json instances/lee/lee-2.json --separation static,dynamic)
"${crudecut[@]}" "${grid[@]}" --output "$work/local" >/dev/null 2>&1
"${crudecut[@]}" "${grid[@]}" --output "$work/grid" --slurm
timeout 180 sh "$work/grid/submit.sh" --wait
test -s "$work/grid/logs/merge.log"
diff <(cut -d, -f1-12 "$work/local/results.csv") <(cut -d, -f1-12 "$work/grid/results.csv")
echo "slurm: ok"

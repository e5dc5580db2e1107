#!/usr/bin/env bash
# Run the default workflow through a one-node SLURM on loopback, and compare its tables with those
# in results/. Needs root and Debian's slurmctld, slurmd, slurm-client and munge.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
conf=/etc/slurm/slurm.conf

refuse() { echo "slurm-test: $1" >&2; exit 1; }
if [[ -e $conf || -e /etc/slurm-llnl/slurm.conf || -n ${SLURM_CONF:-}${SLURM_CONF_SERVER:-} || -d /run/slurm/conf ]] \
    || pgrep -x 'slurm(ctl)?d' >/dev/null; then
    refuse "SLURM is already configured here, and is left alone. Use: snakemake --profile profiles/slurm"
fi
for program in munged slurmctld slurmd sbatch; do
    command -v $program >/dev/null || refuse "no $program: apt-get install slurmctld slurmd slurm-client munge"
done
[[ $EUID == 0 ]] || refuse "needs root, to write $conf"
[[ ${1:-} != --check ]] || exit 0

work=$(mktemp -d)
chmod 755 "$work"
daemons=()
stop() {
    scancel --user=root 2>/dev/null || true
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -f $conf
}
trap stop EXIT

node=$(hostname -s)
mkdir -p "$(dirname $conf)" "$work"/{state,spool,run}
cat > $conf <<END
ClusterName=physnoise
SlurmctldHost=$node(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=$node NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=16000
PartitionName=test Nodes=$node Default=YES MaxTime=INFINITE State=UP
END
(umask 077; head -c 128 /dev/urandom > "$work/munge.key")
munged -F --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munged.pid" --seed-file="$work/munged.seed" 2> "$work/munged.log" &
daemons+=($!)
sleep 1
for daemon in slurmctld slurmd; do
    $daemon -D > "$work/$daemon.log" 2>&1 &
    daemons+=($!)
done
for _ in $(seq 30); do
    [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]] && break
    sleep 1
done
[[ $(sinfo --noheader --format=%t) == idle ]] || refuse "the node did not start; see the logs in $work"

cd "$work/run"
# One job runs out of memory once, on the third recording of its batch.
mkdir "$work/fault"
cat > "$work/fault/sitecustomize.py" <<END
import os, sys

def fail_once(event, args):
    if event == "os.rename" and str(args[1]).endswith(".npz") and "/work/read/" in str(args[1]):
        written.append(args[1])
        if len(written) == 5 and not os.path.exists("$work/failed"):
            open("$work/failed", "x").close()
            raise MemoryError("planted")

written = []
sys.addaudithook(fail_once)
END
export PYTHONPATH=$work/fault
"$root/.venv/bin/physnoise" run --profile slurm --slurm-no-account --slurm-status-command squeue \
    --slurm-init-seconds-before-status-checks 3 --seconds-between-status-checks 3 "$@"
[[ -e $work/failed ]] || refuse "the planted fault never struck"
count=0
while read -r table; do
    cmp "$table" "$root/$table"
    count=$((count + 1))
done < <(find results -name '*.tsv' -not -path '*/benchmarks/*')
echo "$(squeue --noheader --states=all | wc -l) SLURM jobs, one retried; $count tables equal the local run's."
cd / && stop && trap - EXIT && rm -rf "$work"

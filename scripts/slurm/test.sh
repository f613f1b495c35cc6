#!/usr/bin/env bash
# Starts a one-node Slurm, runs render.sh on it, compares with a plain render, and stops it again.
# Needs root, Debian's slurmctld, slurmd, slurm-client and iproute2, and numpy.
set -euo pipefail

# This Slurm checks no credentials, so it gets a network of its own, with only loopback. The process
# namespace takes every daemon and job down with the script.
if [[ ${1:-} != --inside ]]; then
    exec unshare --net --uts --pid --fork --kill-child --mount-proc "$0" --inside
fi
ip link set lo up
# The resolver gives no IPv4 answers unless some interface has an address besides 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
hostname localhost

root=$(cd "$(dirname "$0")/../.." && pwd)
export FLATLIGHT=${FLATLIGHT:-$root/target/release/flatlight}
folder=$(mktemp -d)
stop() {
    local status=$?
    ((status == 0)) || tail -n 15 "$folder"/*.log "$folder"/*.parts/*.log || true
    jobs -p | xargs -r kill
    wait || true
    rm -rf "$folder"
    exit "$status"
}
trap stop EXIT
cd "$folder"
mkdir state spool

export SLURM_CONF=$folder/slurm.conf
cat > "$SLURM_CONF" <<CONF
ClusterName=flatlight
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
SlurmUser=root
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES
CONF
slurmctld -D > slurmctld.log 2>&1 &
slurmd -D > slurmd.log 2>&1 &

wait_for() {
    for _ in $(seq 240); do
        if "$@"; then return; fi
        sleep 0.5
    done
    echo "timed out: $*" >&2
    return 1
}
is_idle() { [[ $(sinfo --noheader --format=%t 2> /dev/null) == idle ]]; }
is_done() { [[ -z $(squeue --noheader) ]]; }
wait_for is_idle

flags=(--width 160 --samples 8 --seed 3)
unset FLATLIGHT_CACHE_DIR
"$root/scripts/slurm/render.sh" "$root/scenes/flat.ron" "on cluster.pfm" 4 "${flags[@]}" --threads 2
wait_for is_done
"$FLATLIGHT" render "$root/scenes/flat.ron" "${flags[@]}" --no-cache --quiet -o plain.pfm

meshes=("on cluster.pfm.parts"/cache/*.mesh)
[[ ${#meshes[@]} == 1 && ! ${meshes[0]} -nt "on cluster.pfm.parts/mesh.ele" ]] || {
    echo "the shards did not reuse the optimized mesh" >&2
    exit 1
}
python3 "$root/scripts/same_picture.py" plain.pfm "on cluster.pfm"

#!/usr/bin/env bash
# Renders a scene on a Slurm cluster: optimizes the mesh once, renders shards as a job array, merges.
#
#     scripts/slurm/render.sh INPUT OUTPUT SHARDS [render flags...]
#
# All paths must be on a file system that the nodes share. Shards, checkpoints and logs go to
# OUTPUT.parts, so running it again resumes. It prints the number of the merge job.
# FLATLIGHT names the program, CPUS the cores of each job; sbatch reads its own SBATCH_* variables.
set -euo pipefail

if (($# < 3)) || [[ ! $3 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 INPUT OUTPUT SHARDS [render flags...]" >&2
    exit 2
fi
input=$1 output=$2 shards=$3
shift 3
flatlight=$(command -v "${FLATLIGHT:-flatlight}") || {
    echo "cannot find flatlight: put it on PATH, or name it in FLATLIGHT" >&2
    exit 1
}

# Every job gets --threads, and by default as many cores.
flags=() threads=
while (($#)); do
    case $1 in
        --threads) threads=${2:?--threads needs a number} && shift ;;
        --threads=*) threads=${1#*=} ;;
        *) flags+=("$1") ;;
    esac
    shift
done
cpus=${CPUS:-${threads:-1}}
parts=$output.parts
mkdir -p "$parts"
export FLATLIGHT_CACHE_DIR=${FLATLIGHT_CACHE_DIR:-$parts/cache}

# The shards find the mesh in the cache only if it was made with their flags.
mesh_flags=()
for ((i = 0; i < ${#flags[@]}; i++)); do
    case ${flags[i]} in
        --seed | --level | --effort | --plugin) mesh_flags+=("${flags[@]:i:2}") ;;
        --seed=* | --level=* | --effort=* | --plugin=*) mesh_flags+=("${flags[i]}") ;;
    esac
done

# Submits a command, with {} in its words standing for the array's index. Gives the job's number.
submit() {
    local options=()
    while [[ $1 != -- ]]; do
        options+=("$1")
        shift
    done
    shift
    sbatch --parsable --cpus-per-task="$cpus" --output="$parts/%x-%j.log" --kill-on-invalid-dep=yes \
        "${options[@]}" /dev/stdin "$flatlight" "$@" --threads "${threads:-$cpus}" <<'JOB' | cut -d ';' -f 1
#!/usr/bin/env bash
exec "${@//'{}'/${SLURM_ARRAY_TASK_ID:-}}"
JOB
}

names=()
for ((i = 0; i < shards; i++)); do names+=("$parts/$i-of-$shards.exr"); done

mesh=$(submit --job-name=optimize -- optimize "$input" -o "$parts/mesh.ele" "${mesh_flags[@]}")
array=$(submit --job-name=render --dependency="afterok:$mesh" --array="0-$((shards - 1))" -- \
    render "$input" "${flags[@]}" --shard "{}/$shards" -o "$parts/{}-of-$shards.exr" \
    --checkpoint "$parts/{}-of-$shards.checkpoint")
submit --job-name=merge --dependency="afterok:$array" -- merge "${names[@]}" -o "$output"

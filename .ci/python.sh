#!/usr/bin/env bash
# Builds the wheel, and tries it in a fresh environment outside the checkout. Run after the release
# tests, whose compiled crates it reuses.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
export PYTHONDONTWRITEBYTECODE=1 PIP_DISABLE_PIP_VERSION_CHECK=1 MPLBACKEND=agg

python3 -m pip wheel --quiet --no-deps --wheel-dir "$folder" "$root/python"
cd "$folder"
python3 -m venv env
env/bin/pip install --quiet --no-compile --constraint "$root/scripts/requirements.txt" flatlight-*-abi3-*.whl
# With nothing but what the wheel asks for.
env/bin/python -c 'import flatlight; assert flatlight.Tracer([(3, -1, 3, 1)]).scan((0, 0, 0), 0) == 3'

# The tools are borrowed, behind the environment's own packages.
python3 -c 'import site; print(*site.getsitepackages(), site.getusersitepackages(), sep="\n")' \
    > "$(env/bin/python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')/tools.pth"
env/bin/python -m pytest --quiet -p no:cacheprovider "$root/python/tests"

env/bin/python "$root/python/examples/lidar_scan.py"
env/bin/python "$root/python/examples/isovist_map.py" "$root/scenes/flat.ron"
env/bin/python "$root/python/examples/compare_accelerators.py" "$root/scenes/flat.ron"
test -s lidar.png -a -s isovists.png
# For its check of the hits.
env/bin/python "$root/python/benches/race_embreex.py" "$root/scenes/maze.svg" > /dev/null

env/bin/python -m mypy --strict "$root"/python/{package/flatlight,tests,examples,benches}
env/bin/python -m mypy.stubtest flatlight._native

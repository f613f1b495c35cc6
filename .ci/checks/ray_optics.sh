#!/bin/bash
# Scenes of Ray Optics Simulation render, and their detectors read what that program's do.
set -euo pipefail
python3 scripts/check_ray_optics.py target/release/flatlight ../shared/ray-optics --width 64 \
    --refused holographic-sight

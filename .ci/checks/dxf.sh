#!/bin/bash
# The walls of DXF files agree with ezdxf's flattening of them.
set -euo pipefail
python3 scripts/check_dxf.py target/release/flatlight scenes/*.dxf ../shared/plans/*.dxf

"""The GIL, Ctrl-C and forks. Each runs in a process of its own, which a fault would hang."""

import subprocess
import sys
from pathlib import Path

import pytest

PRELUDE = f"""
import multiprocessing, os, signal, threading, time
import numpy as np
from flatlight import Tracer, render

walls = np.random.default_rng(0).random((60, 4))
scene = {str(Path(__file__).parents[2] / "scenes/prism.ron")!r}
"""


def run(code: str) -> str:
    command = [sys.executable, "-c", PRELUDE + code]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, timeout=60, check=True).stdout


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    "hours_of_work",
    [
        "Tracer(walls, time=1e4, threads=threads)",
        "Tracer.load(scene, level='full', time=1e4, threads=threads)",
        "render(scene, width=64, samples=1e8, threads=threads)",
        "ring.visible_areas(np.broadcast_to(0.0, (10**7, 2)), threads=threads)",
    ],
)
def test_ctrl_c_ends_the_work(hours_of_work: str, threads: int) -> None:
    """The signal comes from a Python thread, which runs only if the GIL is released."""
    code = f"""
threads = {threads}
corners = np.exp(np.linspace(0, 6j, 20_000))[:, None].view(float)
ring = Tracer(np.hstack([corners[:-1], corners[1:]]), level="cdt")
before = set(os.listdir("/proc/self/task"))
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
try:
    {hours_of_work}
except KeyboardInterrupt:
    while set(os.listdir("/proc/self/task")) - before:
        time.sleep(0.01)
    print("stopped")
"""
    assert run(code) == "stopped\n"


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
def test_a_forked_child_can_do_what_its_parent_did() -> None:
    code = """
def work(_):
    distances = Tracer(walls, effort=0.05).scan(walls[:, :3], np.arange(3000), 0.1, threads=2)
    picture = render(scene, width=32, accel="kd-tree", threads=2)
    return np.isfinite(distances).sum(), picture.rays, picture._repr_png_()[:4]

first = work(0)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(work, range(2)) == [first, first])
"""
    assert run(code) == "True\n"


def test_threads_share_a_tracer_and_its_input() -> None:
    code = """
from concurrent.futures import ThreadPoolExecutor

tracer, rays = Tracer(walls, level="cdt"), np.random.default_rng(1).random((2, 50_000, 2))
with ThreadPoolExecutor(4) as pool:
    first, *others = pool.map(lambda _: tracer.cast(*rays).segment, range(8))
print(first.max() > 0 and all(np.array_equal(first, other) for other in others))
"""
    assert run(code) == "True\n"

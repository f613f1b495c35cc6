"""Loading, rendering, and the manual."""

import doctest
import math
import re
import runpy
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import flatlight
from flatlight import Tracer, render

REPOSITORY = Path(__file__).parents[2]
LAMP = """Scene(
    view: (min: (-1, -0.5), max: (3, 1.5)),
    lights: [Point(position: (0, 0))],
    detectors: [(name: "east", from: (1, -1), to: (1, 1), bins: 2)],
)"""


def write(path: Path, text: str) -> Path:
    path.write_text(text)
    return path


def test_a_dxf_keeps_its_own_coordinates(tmp_path: Path) -> None:
    codes = "0 SECTION 2 ENTITIES 0 LINE 8 0 10 1 20 5 11 3 21 7 0 ENDSEC 0 EOF "
    tracer = Tracer.load(write(tmp_path / "line.dxf", codes.replace(" ", "\n")))
    assert tracer.bounds.tolist() == [[1, 5], [3, 7]]
    assert sorted(tracer.segments[0].tolist()) == [[1, 5], [3, 7]]
    assert tracer.cast((2, 0), (0, 1)).distance == 6


def test_loaded_hits_lie_on_their_segments(tmp_path: Path) -> None:
    tracer = Tracer.load(str(REPOSITORY / "scenes/flat.svg"), effort=0.02, cache=tmp_path)
    low, high = tracer.bounds
    origins = np.random.default_rng(1).uniform(low, high, (500, 2))
    hits = tracer.cast(origins, (0.6, 0.8))
    hit = hits.segment >= 0
    points = origins[hit] @ [1, 1j] + hits.distance[hit] * (0.6 + 0.8j)
    starts, ends = (tracer.segments[hits.segment[hit]] @ [1, 1j]).T
    assert hit.mean() > 0.5 and any(tmp_path.iterdir())
    assert_allclose(abs(points - starts) + abs(points - ends), abs(ends - starts))


def test_a_scene_chooses_the_accelerator_unless_the_caller_does(tmp_path: Path) -> None:
    path = write(tmp_path / "tree.ron", "Scene(accelerator: Bvh)")
    assert (Tracer.load(path).accel, Tracer.load(path, "kd-tree").accel) == ("bvh", "kd-tree")


def test_a_lamp_falls_off_with_distance(tmp_path: Path) -> None:
    picture = render(write(tmp_path / "lamp.ron", LAMP), width=64, samples=64)
    assert picture.fluence.shape == (32, 64, 3) and picture.fluence.dtype.name == "float32"
    assert picture.view.tolist() == [[-1, -0.5], [3, 1.5]]
    y, x = (np.mgrid[:32, :64] + 0.5) / 16
    distances = np.hypot(x - 1, y - 0.5)
    powers = picture.fluence.mean(axis=2) * math.tau * distances
    assert_allclose(powers[distances > 0.3], 1, rtol=0.05)
    east = picture.detectors["east"]
    assert_allclose([east.power, *east.powers], [1 / 4, 1 / 8, 1 / 8], rtol=0.01)
    assert east.centers.tolist() == [[1, -0.5], [1, 0.5]]


def test_a_seed_gives_one_picture_on_any_threads() -> None:
    one, same, other = (
        render(REPOSITORY / "scenes/prism.ron", width=48, seed=seed, threads=threads).fluence
        for seed, threads in [(1, 1), (1, 3), (2, 1)]
    )
    assert_allclose(one, same, atol=1e-4 * one.max())
    assert not np.allclose(one, other, atol=1e-4 * one.max())


def test_a_picture_is_shown_and_saved(tmp_path: Path) -> None:
    picture = render(write(tmp_path / "lamp.ron", LAMP), width=32, count_operations=True)
    assert picture._repr_png_().startswith(b"\x89PNG")
    assert picture.rays > 0 and picture.operations
    picture.save(tmp_path / "lamp.pfm")
    saved = np.frombuffer((tmp_path / "lamp.pfm").read_bytes().split(b"\n", 3)[3], "<f4")
    assert_array_equal(saved.reshape(16, 32, 3)[::-1], picture.fluence)
    with pytest.raises(ValueError, match="must end in"):
        picture.save(tmp_path / "lamp.gif")
    with pytest.raises(OSError, match="lamp.ron"):
        picture.save(tmp_path / "lamp.ron" / "lamp.png")


@pytest.mark.filterwarnings("ignore::flatlight.SceneWarning")
def test_a_drawing_is_guessed_at_unless_it_is_plain() -> None:
    path = REPOSITORY / "scenes/cottage.dxf"
    guessed, plain = (render(path, width=32, samples=1, plain=plain) for plain in (False, True))
    assert any("guesses nothing" in note for note in guessed.notes)
    assert any("lights=[(X, Y)]" in note for note in plain.notes)
    assert guessed.fluence.any() and plain.fluence.any()


def test_what_is_wrong_with_a_file_is_told(tmp_path: Path) -> None:
    for read in (Tracer.load, render):
        with pytest.raises(FileNotFoundError, match="absent.svg"):
            read(tmp_path / "absent.svg")
        with pytest.raises(ValueError, match="typo.ron:2:"):
            read(write(tmp_path / "typo.ron", "Scene(\nlihgts: [])"))
    lamp = write(tmp_path / "lamp.ron", LAMP)
    with pytest.raises(ValueError, match="cannot make a picture"):
        render(lamp, width=0)
    with pytest.raises(ValueError, match="sun: nan is not within"):
        render(lamp, sun=math.nan)
    box = "geometry: [Rectangle(min: (8, 8), max: (9, 9))], view:"
    with pytest.warns(flatlight.SceneWarning, match="the picture is black") as caught:
        render(write(lamp, LAMP.replace("view:", box)), width=8, lights=[(8.5, 8.5)])
    assert caught[0].filename == __file__


def test_the_manuals_code_runs(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    (tmp_path / "scenes").symlink_to(REPOSITORY / "scenes")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"(?s)```python\n(.*?)```", (REPOSITORY / "docs/python.md").read_text())
    runpy.run_path(str(write(tmp_path / "manual.py", "".join(blocks))))
    assert (tmp_path / "prism.png").exists()
    assert doctest.testmod(flatlight) == (0, 3)

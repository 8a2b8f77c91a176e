"""`vmom post` adds outputs to a result, and loses nothing that it held."""

import shutil

import h5py
import numpy as np
import pytest

from support.running import ROOT, vmom, write_scene
from support.scenes import SMALL, contents_of, run_small, summary_of

LINE = "{name: across, from: [8, 20, 29], to: [14, 21, 29], points: 7}"
SWEEP = ["--set", "frequencies=[20, 30]"]


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("solved")
    run_small(folder, *SWEEP)
    return folder / "out"


@pytest.fixture
def out(solved, tmp_path):
    return shutil.copytree(solved, tmp_path / "out")


def test_post_gives_what_a_run_would_and_keeps_the_rest(tmp_path, solved, out):
    asked = ["--set", f"outputs.lines=[{LINE}]", "--set", "outputs.far_field.phi=[10, 20, 30]"]
    (out / "mine.csv").write_text("kept")
    vmom("post", out, *asked, ranks=2)
    run_small(tmp_path, *SWEEP, *asked, out="direct")
    with h5py.File(out / "result.h5") as new, h5py.File(solved / "result.h5") as old, \
            h5py.File(tmp_path / "direct/result.h5") as direct:
        for path in "results/1/lines/across/e", "results/1/far_field/e_theta":
            expected = direct[path][:]
            np.testing.assert_allclose(new[path], expected, atol=1e-6 * abs(expected).max())
        for path in "results/0/lines/axis/e", "results/1/fields/e", "xdmf/1/fields/e_abs":
            np.testing.assert_array_equal(new[path], old[path])
    before, after = summary_of(solved), summary_of(out)
    for result in after["results"]:
        assert len(result["lines"].pop("across")["e_abs"]) == 7
    assert after == before
    assert set(contents_of(solved)) < set(contents_of(out)) and (out / "mine.csv").exists()


@pytest.mark.parametrize("whole", [False, True])
def test_outputs_come_from_a_file_and_go_to_another_folder(tmp_path, solved, out, whole):
    rest = SMALL[:SMALL.index("outputs:")] if whole else ""
    scene = write_scene(tmp_path / "more.yaml", f"{rest}outputs:\n  lines: [{LINE}]\n")
    vmom("post", out, scene, "-o", tmp_path / "copy", *(SWEEP if whole else []))
    assert sorted(summary_of(tmp_path / "copy")["results"][0]["lines"]) == ["across", "axis"]
    assert contents_of(out) == contents_of(solved)


@pytest.mark.parametrize("change, cause", [
    ("shapes[0].radius=1", "only `outputs`"),
    ("plane_wave=null", "only `outputs`"),
    ("outputs.far_feld={}", "far_field"),
])
def test_a_refused_post_leaves_the_result_alone(solved, out, change, cause):
    assert cause in vmom("post", out, "--set", change, status=2).stderr
    assert contents_of(out) == contents_of(solved)


def test_an_adaptive_sweep_gets_the_new_pattern_at_every_frequency(tmp_path):
    run = ["run", ROOT / "configs/dipole.yaml", "--set", "grid.step=0.05", "--set",
           "frequencies={start: 250, stop: 300, points: 9, adaptive: true}"]
    asked = ["--set", "outputs.far_field={theta: [20, 70], phi: [10]}"]
    vmom(*run, "-o", tmp_path / "out")
    vmom("post", tmp_path / "out", *asked)
    vmom(*run, "-o", tmp_path / "direct", *asked)
    with h5py.File(tmp_path / "out/result.h5") as new, \
            h5py.File(tmp_path / "direct/result.h5") as direct:
        assert not all(result["solved"][()] for result in new["results"].values())
        for index in range(9):
            path = f"results/{index}/far_field/gain_dbi"
            np.testing.assert_allclose(new[path], direct[path], atol=1e-6)

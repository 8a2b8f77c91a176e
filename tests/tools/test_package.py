"""Running the program from Python, and reading what it wrote."""

import json
import re
import shutil
import sys

import h5py
import numpy as np
import pytest

import vmom
from support.running import ROOT, VMOM, launch
from tools.scenes import MARKUP, SPHERE


@pytest.fixture
def scene(tmp_path):
    (tmp_path / "scene.yaml").write_text(SPHERE)
    return vmom.Scene.load(tmp_path / "scene.yaml")


def test_a_run_on_two_ranks_gives_the_command_lines_figures(tmp_path, scene, solved):
    summary = json.loads((solved("sphere", tmp_path / "cli") / "out/summary.json").read_text())
    results = vmom.run(scene, tmp_path / "out", ranks=2, overrides={"frequencies": np.array([300])})
    extinction = results["cross_sections_m2/extinction"]
    assert extinction.shape == (1,) and extinction.units == "m^2"
    assert extinction[0] == pytest.approx(
        summary["results"][1]["cross_sections_m2"]["extinction"], rel=1e-3, abs=0)
    assert vmom.check(scene)["grid"]["unknowns"] == results["grid/unknowns"]
    assert results.scene["frequencies"] == [300]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["cli", "out", "scene.yaml"]

    with pytest.raises(vmom.InputError, match="force"):
        vmom.run(scene, tmp_path / "out")
    scene["solver.max_iterations"] = 1
    with pytest.warns(vmom.ConvergenceWarning):
        assert not vmom.run(scene, tmp_path / "out", force=True)["converged"].any()
    assert results["converged"].all(), "an open result must outlive its replacement"


def test_a_refusal_names_the_key(scene):
    with pytest.raises(vmom.InputError, match=r"shapes\[0\].radius: must be positive") as refusal:
        vmom.check(scene, overrides={"shapes.ball.radius": -1})
    assert refusal.value.status == 2


def test_an_installed_package_finds_the_program_beside_it(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "tools/python/vmom", tmp_path / "share/vmom/python/vmom",
                    ignore=shutil.ignore_patterns("gui"))
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/vmom").symlink_to(VMOM)
    monkeypatch.setenv("VMOM_PROGRAM", str(tmp_path / "nothing"))
    with pytest.raises(vmom.Error, match="VMOM_PROGRAM"):
        vmom.check("scene.yaml")
    done = launch([sys.executable, "-c", "import vmom; print(vmom._program.find_program())"],
                  env={"VMOM_PROGRAM": "", "PYTHONPATH": str(tmp_path / "share/vmom/python")})
    assert done.stdout.strip() == str(tmp_path / "bin/vmom"), done.stderr


def test_cuts_lie_where_the_program_put_the_body_and_the_line(tmp_path, solved):
    result = vmom.Results(solved("sphere", tmp_path / "p") / "out")[1]
    for axis, position, centre in (("x", 0.1, (0.05, 0.2)), ("y", 0.05, (0.1, 0.2)),
                                   ("z", 0.2, (0.1, 0.05))):
        cut = result.cut(axis, position * 1e-3, "fields/body")
        i, j = np.nonzero(cut.values[..., 0] == 0)
        assert (cut.u[i].mean(), cut.v[j].mean()) == pytest.approx(np.array(centre) * 1e-3)

    cut = result.cut("y", 0.075e-3)
    assert cut.axes == ("x", "z") and cut.values.shape == (10, 14, 3) and cut.values.units == "V/m"
    places = result["lines/a%2Fb/position_m"]
    along = cut.values[np.argmin(abs(cut.u - places[0, 0])),
                       [np.argmin(abs(cut.v - z)) for z in places[:, 2]]]
    np.testing.assert_allclose(along[2:4], result["lines/a%2Fb/e"][2:4], atol=1e-3)
    with pytest.raises(vmom.InputError, match="outside the grid"):
        result.cut("z", 1e-3)


def test_the_network_agrees_with_the_programs_z(tmp_path, solved):
    out = solved("dipoles", tmp_path / "p") / "out"
    results = vmom.Results(out)
    network = results.network()
    assert network.port_names == [MARKUP, "=second"]
    np.testing.assert_allclose(network.z0[0], [50, 75])
    np.testing.assert_allclose(network.f, [250e9, 300e9, 350e9])
    root, one = np.diag(np.sqrt(network.z0[0])), np.eye(2)
    z = root @ (one + network.s) @ np.linalg.inv(one - network.s) @ root
    np.testing.assert_allclose(z, results["z_ohm"], rtol=1e-6)


def test_other_files_are_refused_by_name(tmp_path, solved):
    path = solved("sphere", tmp_path / "p") / "out/result.h5"
    (tmp_path / "cut.h5").write_bytes(path.read_bytes()[:3000])
    h5py.File(tmp_path / "foreign.h5", "w").close()
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 99
    for bad in (tmp_path / "cut.h5", tmp_path / "foreign.h5", path, tmp_path / "missing"):
        with pytest.raises(vmom.InputError, match=re.escape(str(bad))):
            vmom.Results(bad)


def test_the_design_loop_ends_on_its_best_trial_and_reuses_the_grid(tmp_path):
    done = launch([sys.executable, ROOT / "tools/python/examples/tune_lens.py", tmp_path, "--step",
                   "0.1", "--within", "0.4"], env={"PYTHONPATH": str(ROOT / "tools/python")})
    assert done.returncode == 0, done.stderr
    trials = {float(gain): float(length)
              for length, gain in re.findall(r"extension (\S+) mm: +(\S+) dBi", done.stdout)}
    best = vmom.Scene.load(tmp_path / "best.yaml")
    assert len(trials) >= 3 and max(trials) > 6
    assert best["shapes.extension.height"] == pytest.approx(trials[max(trials)], abs=1e-3)
    assert vmom.Results(tmp_path / "trial").scene["grid.file"] == str(tmp_path / "grid.h5")


def test_a_results_scene_finds_its_files_from_any_folder(tmp_path):
    (tmp_path / "bead.csv").write_text("0,0,0\n1,0,0\n")
    (tmp_path / "scene.yaml").write_text(SPHERE)
    shapes = "shapes=[{type: voxels, file: bead.csv, material: {eps: 2}}]"
    done = launch([VMOM, "run", "scene.yaml", "-o", "out", "--set", shapes], cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    results = vmom.Results(tmp_path / "out")
    assert vmom.check(results.scene)["grid"]["unknowns"] == results["grid/unknowns"]

"""`vmom check`, and the files that it and `vmom points` export."""

import json
import math

import pytest

from support.running import vmom
from support.scenes import run_small, small_scene, summary_of


def check(scene, *words, **options):
    return json.loads(vmom("check", scene, "--json", *words, **options).stdout)


def test_check_agrees_with_the_run(tmp_path):
    run_small(tmp_path)
    summary, scene = summary_of(tmp_path / "out"), tmp_path / "scene.yaml"
    found = check(scene, "--ranks", 4, ranks=2)
    assert found["valid"] and found["grid"] == summary["grid"]
    assert found["grid"]["cells"] == [6, 8, 10] and found["memory"]["ranks"] == 4
    bead, = found["shapes"]
    assert bead["volume_m3"] == pytest.approx(4 / 3 * math.pi * 1.2e-3 ** 3, rel=1e-2, abs=0)
    assert bead["voxels"] == pytest.approx(bead["volume_m3"] / 0.5e-3 ** 3)
    assert found["voxels_per_wavelength"] == pytest.approx(9.993 / 3 ** 0.5 / 0.5, rel=1e-2)
    text = vmom("check", scene).stdout
    assert "6 x 8 x 10" in text and "bead" in text and "memory" in text


def test_errors_are_taken_apart_in_json(tmp_path):
    scene = small_scene(tmp_path)
    overridden = check(scene, "--set", "grid={step: -2}", status=2)["error"]
    assert (overridden["line"], overridden["key"]) == (None, "grid.step")
    scene.write_text(scene.read_text().replace("radius: 1.2", "radius: -1"))
    found = check(scene, status=2)
    assert found["valid"] is False and found["error"] == {
        "message": f"{scene}:7: shapes[0].radius: must be positive, got -1", "file": str(scene),
        "line": 7, "key": "shapes[0].radius", "reason": "must be positive, got -1"}


@pytest.mark.parametrize("verb", ["check", "run", "precompute"])
def test_a_huge_grid_is_refused_before_any_large_allocation(tmp_path, verb):
    output = [] if verb == "check" else ["-o", tmp_path / "out"]
    done = vmom(verb, small_scene(tmp_path), *output, "--set", "grid.step=0.002", "--set",
                "grid.size=[3, 4, 5]", status=2, env={"VMOM_MEMORY_PER_RANK": "16G"}, timeout=30)
    assert "1500 x 2000 x 2500" in done.stderr and "memory" in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_grid_whose_unknowns_do_not_fit_is_refused_before_they_are_counted(tmp_path):
    """Counting would find the false wall first, and the empty grid alone would fit."""
    words = ["--set", "grid={step: 0.005, size: [1, 1, 1]}", "--set", "symmetry={x: electric}",
             "--set", "shapes=[{type: cuboid, size: [0.9, 1, 1], center: [0.05, 0, 0], "
             "material: glass}]"]
    done = vmom("run", small_scene(tmp_path), "-o", tmp_path / "out", *words, status=2,
                env={"VMOM_MEMORY_PER_RANK": "1450M"})
    assert "200 x 200 x 200 voxels needs about" in done.stderr


@pytest.mark.parametrize("across", [450, 1500])
def test_a_huge_grid_is_estimated_for_another_machine(tmp_path, across):
    step = 3 / across
    shapes = ("[{type: sphere, radius: 1.5, material: glass}, "
              f"{{type: cuboid, size: [{2 * step}, {2 * step}, {4 * step}], material: pec}}]")
    found = check(small_scene(tmp_path), "--ranks", 4096, "--set", f"grid={{step: {step}}}",
                  "--set", f"shapes={shapes}", timeout=30)
    assert found["estimated"] and found["grid"]["cells"] == [across] * 3
    assert found["grid"]["unknowns"] == pytest.approx(math.pi / 2 * across ** 3, rel=1e-3)
    assert found["shapes"][1]["voxels"] == pytest.approx(16)
    assert found["memory"]["bytes_total"] > 16 * found["grid"]["unknowns"]


def test_exported_voxels_import_as_the_same_body(tmp_path):
    scene, listed = small_scene(tmp_path), tmp_path / "bead.dat"
    sharp = ["--set", "grid.smoothing=false", "--set", "grid.scheme=voxel"]
    first = check(scene, *sharp, "--export", listed)
    again = check(scene, *sharp, "--set",
                  "shapes=[{name: bead, type: voxels, file: bead.dat, material: glass}]")
    assert again["grid"] == first["grid"] and again["shapes"] == first["shapes"]
    assert "--force" in vmom("check", scene, "--export", listed, status=2).stderr


def test_points_are_written_before_their_field_exists(tmp_path):
    vmom("points", small_scene(tmp_path), "-o", tmp_path / "points.csv", "--set", "plane_wave=null",
         "--set", "incident_field={file: field.csv}", ranks=2)
    rows = [line.split(",") for line in (tmp_path / "points.csv").read_text().splitlines()
            if line[0] in "-0123456789"]
    x = [float(row[0]) for row in rows]
    assert min(x) <= 8.5e-3 and max(x) >= 11.5e-3

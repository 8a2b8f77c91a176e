"""`vmom converge` on a sphere, whose limit the Mie series knows."""

import json

import pytest

from support.mie import Sphere
from support.running import vmom, write_scene
from support.scenes import small_scene

SPHERE = """\
units: {length: m, frequency: Hz}
frequencies: 5.0e7
grid: {step: 0.2}
materials: {glass: {eps: 2.25}}
shapes: [{type: sphere, radius: 1, material: glass}]
plane_wave: {theta: 180, phi: 0, e_theta: 1}
solver: {tolerance: 1.0e-6}
"""
EXTINCTION = Sphere(1, 2.25, wavelength=299792458 / 5e7).extinction


@pytest.mark.parametrize("scheme", ["edge", "voxel"])
def test_the_error_estimate_covers_the_exact_value(tmp_path, scheme):
    scene = write_scene(tmp_path / "sphere.yaml", SPHERE)
    found = json.loads(vmom("converge", scene, "--json", "--set", f"grid.scheme={scheme}").stdout)
    assert len(found["steps"]) == 4 and found["steps"][0]["step_m"] == pytest.approx(0.2)
    figure = found["figures"][0]
    assert figure["name"] == "cross_sections_m2/extinction" and len(figure["values"]) == 4
    assert abs(figure["extrapolated"] - EXTINCTION) <= figure["error"] < 0.05 * EXTINCTION
    assert list(tmp_path.iterdir()) == [scene]


def test_the_users_steps_are_printed_as_a_table(tmp_path):
    text = vmom("converge", small_scene(tmp_path), "--steps", "0.5,1", ranks=2).stdout
    assert text.index("3 x 4 x 5") < text.index("6 x 8 x 10") < text.index("extrapolated")
    assert "absorption" in text and "+-" in text


def test_one_step_is_no_ladder(tmp_path):
    assert "from 2" in vmom("converge", small_scene(tmp_path), "--levels", 1, status=2).stderr

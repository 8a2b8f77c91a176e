"""Plane waves on small grids, against the Mie series and the laws that every body obeys."""

import json

import h5py
import numpy as np
import pytest

from support.mie import PEC, Sphere, unit_vectors
from support.running import solve, vmom, write_scene
from support.scattering import (ALONG_Z, ETA, WAVELENGTH, Ball, cube_polarisability, material,
                                reciprocity_and_balance, relative_error, scene_of, stored,
                                tilted_body)

SCHEMES = pytest.mark.parametrize("scheme", ["edge", "voxel"])


def test_a_coarse_sphere_beats_the_thesis(tmp_path):
    ball = Ball(1, 4, 21)
    result = ball.solve(tmp_path)
    assert ball.line_error(result) < 0.018
    assert ball.cross_section_error(result) < 0.01
    assert result["cross_sections_m2"]["absorption"] == 0
    assert result["energy_balance"]["extinction_from"] == "optical theorem"
    assert result["energy_balance"]["error"] < 1e-5


@pytest.mark.parametrize("ball, field, section", [
    (Ball(0.2, 11.9, 15), 0.03, 0.035),
    (Ball(0.5, (4, 2), 17), 0.01, 0.01),
    (Ball(0.2, 12 - 1j, 15), 0.03, 0.035),
    (Ball(0.25, 12 - 30j, 17), 0.04, 0.035),
    (Ball(0.6, 0.5, 13), 0.01, 0.01),
    (Ball(0.4, 6 - 1j, 15, background=2.25), 0.015, 0.01),
    (Ball(0.4, 1, 13, background=4), 0.015, 0.01),
    (Ball(0.4, 2 - 0.5j, 15, "voxel"), 0.015, 0.015),
    (Ball(0.4, 3, 15, "voxel", smoothing=False, background=2), 0.015, 0.04),
], ids=lambda value: f"{value.eps}-{value.scheme}" if isinstance(value, Ball) else "")
def test_spheres_follow_the_series(tmp_path, ball, field, section):
    result = ball.solve(tmp_path, fields=False)
    assert ball.line_error(result) < field
    assert ball.cross_section_error(result) < section
    assert ball.cross_section_error(result, "scattering") < section
    sections, intensity = result["cross_sections_m2"], np.sqrt(ball.background) / (2 * ETA)
    assert sections["absorption"] / WAVELENGTH ** 2 == pytest.approx(
        ball.mie.absorption, rel=2 * section, abs=1e-12)
    assert result["power_w"] == pytest.approx({"radiated": intensity * sections["scattering"],
                                               "lost": intensity * sections["absorption"]},
                                              rel=1e-6, abs=0)


@pytest.mark.parametrize("scheme, limit", [("edge", 0.012), ("voxel", 0.03)])
def test_every_output_of_an_off_centre_sphere(tmp_path, scheme, limit):
    ball = Ball(0.5, 2.5 - 0.2j, 17, scheme, shift=(0.3, -0.45, 0.2))
    theta, phi, distance = np.arange(0, 181, 3), np.arange(0, 360, 5), 1.5
    lines = [ball.line("slant", [-0.5, 0.1, -0.4], [0.45, -0.05, 0.5], 101),
             ball.line("x", [-0.4, 0, 0], [0.4, 0, 0], 90)]
    result = ball.solve(tmp_path, lines=lines, points=[[0, 0, 0], [30, 20, -10]],
                        far_field={"theta": theta.tolist(), "phi": phi.tolist(),
                                   "distance": distance})
    for name in ("lines/slant", "lines/x", "points"):
        expected = ball.field(stored(tmp_path, f"{name}/position_m"))
        assert relative_error(stored(tmp_path, f"{name}/e"), expected) < limit
        assert abs(stored(tmp_path, f"{name}/e") - expected).max() < 8 * limit

    theta, phi = np.radians(theta), np.radians(phi)
    frames = np.array([[unit_vectors(t, p) for p in phi] for t in theta])
    shift = np.exp(1j * ball.mie.k * (frames[:, :, 0] - [0, 0, 1]) @ ball.centre)
    far = np.array(ball.mie.far_field(theta, phi)) * shift * WAVELENGTH
    got = [stored(tmp_path, f"far_field/e_{name}") for name in ("theta", "phi")]
    assert relative_error(got, far) < limit
    rcs = stored(tmp_path, "far_field/rcs_m2")
    assert relative_error(rcs, 4 * np.pi * (abs(far) ** 2).sum(axis=0)) < 2 * limit
    assert result["cross_sections_m2"]["radar"] == pytest.approx(rcs[-1, 0], rel=1e-9, abs=0)

    some = frames[::12, ::12].reshape(-1, 3, 3)
    points = distance * some[:, 0]
    scattered = ball.field(points * WAVELENGTH)
    scattered[:, 0] -= np.exp(-1j * ball.mie.k * points[:, 2])
    got = [stored(tmp_path, f"at_distance/e_{name}")[::12, ::12].ravel()
           for name in ("r", "theta", "phi")]
    assert relative_error(got, np.einsum("nij,nj->in", some, scattered)) < limit

    field, body = stored(tmp_path, "fields/e")[:, 9], stored(tmp_path, "fields/body")[:, 9]
    x, z = np.meshgrid(*[(np.arange(19) - 9) * ball.step] * 2, indexing="ij")
    centres = np.stack([x, 0 * x, z], axis=-1).reshape(-1, 3)
    height = (np.linalg.norm(centres - ball.centre, axis=1) - 0.25) / ball.step
    whole = abs(height) > (0.7 if scheme == "voxel" else 0)  # a cut voxel holds its mean
    assert relative_error(field.reshape(-1, 3)[whole],
                          ball.field(centres[whole] * WAVELENGTH)) < limit + 0.02
    assert np.array_equal(body.ravel(), np.where(height < 0, 0, -1))


@pytest.mark.parametrize("layers, limit", [([4, 1.5], 0.06), (np.linspace(2, 1.02, 30), 0.01)])
def test_layers_of_one_imported_body(tmp_path, layers, limit):
    """Two are distinct media, with a jump in the normal field; thirty are a graded lens."""
    radii = 0.3 * np.arange(1, len(layers) + 1) / len(layers)
    radius = np.linalg.norm(np.indices([20] * 3) - 9.5, axis=0) * 0.03
    with h5py.File(tmp_path / "eps.h5", "w") as file:
        file["eps"] = np.append(layers, 0)[np.searchsorted(radii, radius)]
    line = {"name": "x", "from": [-0.37, 0.01, 0], "to": [0.37, 0.01, 0], "points": 40}
    solve(tmp_path, scene_of([{"type": "voxels", "file": "eps.h5"}], 0.03,
                             plane_wave=ALONG_Z, outputs={"lines": [line]}))
    expected = Sphere(radii, layers).field(stored(tmp_path, "lines/x/position_m") / WAVELENGTH)
    assert relative_error(stored(tmp_path, "lines/x/e"), expected) < limit


def test_conductors_converge_and_hold_no_field(tmp_path):
    errors = []
    for across in (9, 19):
        ball = Ball(0.4, PEC, across)
        result = ball.solve(tmp_path / str(across), tolerance=1e-4,
                            lines=[ball.line("outside", [0.26, 0, 0], [0.6, 0, 0.3], 9)])
        assert max(result["lines"]["axis"]["e_abs"]) == 0
        errors.append([ball.cross_section_error(result), ball.line_error(result, "outside")])
    assert np.all(np.array(errors[1]) < np.minimum(0.6 * np.array(errors[0]), [0.13, 0.02]))


def test_a_conducting_cube_converges_to_its_polarisability(tmp_path):
    coarse, fine = (cube_polarisability(tmp_path / str(n), n) for n in (4, 8))
    assert abs(fine - 3.6443) < 0.5 * abs(coarse - 3.6443)
    assert fine + (fine - coarse) / (2 ** (4 / 3) - 1) == pytest.approx(3.6443, rel=0.01)


@SCHEMES
@pytest.mark.parametrize("eps", [2.5, 2.5 - 1e-9j])
def test_a_weak_scatterer_keeps_its_extinction(tmp_path, scheme, eps):
    ball = Ball(13e-4 / (2 * np.pi), eps, 13, scheme)
    result = ball.solve(tmp_path, tolerance=1e-4, fields=False)
    ratio, x = (eps - 1) / (eps + 2), 6.5e-4
    expected = ball.mie.area * (8 / 3 * x ** 4 * abs(ratio) ** 2 - 4 * x * np.imag(ratio))
    assert result["cross_sections_m2"]["extinction"] / WAVELENGTH ** 2 == pytest.approx(
        expected, rel=0.03, abs=0)
    assert result["energy_balance"]["extinction_from"] == "scattering + absorption"


@pytest.mark.parametrize("eps", [4 - 1j, 4])
def test_a_lossy_background_counts_the_body_alone(tmp_path, eps):
    ball = Ball(0.4, eps, 15, background=2 - 0.6j)
    result = ball.solve(tmp_path, lines=[ball.line("out", [0.1, 0, 0.25], [0, 0.4, 1], 9)])
    assert max(ball.line_error(result), ball.line_error(result, "out")) < 0.01
    for name in ("extinction", "scattering"):
        assert ball.cross_section_error(result, name) < 0.015
    assert result["cross_sections_m2"]["absorption"] / WAVELENGTH ** 2 == pytest.approx(
        ball.mie.absorption, rel=0.01, abs=1e-12)


@SCHEMES
def test_nothing_scatters_nothing(tmp_path, scheme):
    scene = scene_of([{"type": "sphere", "radius": 0.2, "material": material(1)}], 0.1, scheme,
                     plane_wave={"theta": 50, "phi": 20, "e_phi": [0, 2]},
                     outputs={"far_field": {}, "points": [[0, 0, 0], [0.05, 0.1, 0.2], [1, 2, 3]]})
    result = solve(tmp_path, scene)["results"][0]
    assert set(result["cross_sections_m2"].values()) == set(result["power_w"].values()) == {0}
    assert not stored(tmp_path, "far_field/rcs_m2").any()
    frame = unit_vectors(np.radians(50), np.radians(20))
    phase = np.exp(2j * np.pi * stored(tmp_path, "points/position_m") @ frame[0] / WAVELENGTH)
    assert stored(tmp_path, "points/e") == pytest.approx(np.outer(2j * phase, frame[2]))


def test_a_turned_body_under_a_turned_wave_scatters_the_same(tmp_path):
    first, second = (solve(tmp_path / str(turn), tilted_body(0.025, "edge", turn))["results"][0]
                     for turn in [(0, 0), (37, 61)])
    for name in ("extinction", "scattering", "absorption"):
        assert second["cross_sections_m2"][name] == pytest.approx(
            first["cross_sections_m2"][name], rel=0.005, abs=0)


@SCHEMES
def test_reciprocity_and_energy_hold_to_the_tolerance(tmp_path, scheme):
    assert max(reciprocity_and_balance(tmp_path, 0.05, scheme, 1e-7)) < 1e-6


@SCHEMES
def test_ranks_and_post_change_nothing(tmp_path, scheme):
    outputs = {"far_field": {"theta": [10, 100], "phi": [30], "distance": 2},
               "lines": [{"name": "a/b", "from": [-0.6, 0.1, -0.5], "to": [0.5, 0, 0.4],
                          "points": 40}]}
    sections = {"solver": {"tolerance": 1e-10}}
    solve(tmp_path / "one", tilted_body(0.05, scheme, (25, 40), outputs=outputs, **sections))
    solve(tmp_path / "many", tilted_body(0.05, scheme, (25, 40), **sections), ranks=3)
    vmom("post", tmp_path / "many" / "out", "--set", f"outputs={json.dumps(outputs)}", ranks=2)
    for path in ("far_field/e_theta", "far_field/rcs_m2", "at_distance/e_r", "lines/a%2Fb/e",
                 "fields/e", "fields/body", "cross_sections_m2/extinction", "power_w/lost"):
        assert relative_error(*(stored(tmp_path / name, path) for name in ("many", "one"))) < 1e-8


def test_a_sheet_reflects_on_one_side_and_shades_the_other(tmp_path):
    line = {"name": "z", "from": [0.01, 0.02, -0.095], "to": [0.01, 0.02, 0.095], "points": 20}
    scene = scene_of([{"type": "cuboid", "size": [2, 2, 0], "material": "pec"}], 0.0625,
                     plane_wave=ALONG_Z, outputs={"lines": [line]})
    line = solve(tmp_path, scene)["results"][0]["lines"]["z"]
    z, e = np.array(line["position_m"])[:, 2] / WAVELENGTH, np.array(line["e_abs"])
    assert e == pytest.approx(2 * np.sin(2 * np.pi * np.maximum(-z, 0)), abs=0.1)


def test_post_needs_the_currents(tmp_path):
    Ball(0.2, 2, 5).solve(tmp_path, fields=False)
    done = vmom("post", tmp_path / "out", "--set", "outputs.points=[0, 0, 0]", status=2)
    assert "fields: false" in done.stderr


@pytest.mark.parametrize("sections, words", [
    ({"plane_wave": {"e_theta": 0}}, "plane_wave: has no field"),
    ({"plane_wave": ALONG_Z, "outputs": {"far_field": {"distance": 0.2}}}, "to clear the grid"),
    ({"plane_wave": ALONG_Z, "background": material(2 - 1j),
      "grid": {"step": 0.1, "center": [0, 0, 90]},
      "shapes": [{"type": "sphere", "radius": 0.2, "center": [0, 0, 90], "material": "pec"}]},
     "nepers"),
    ({"gaussian_beam": {"theta": 10}}, "gaussian_beam.waist"),
    ({"dipoles": {"position": [0, 0, 0], "direction": "z", "moment": 1}}, "in or on the conductor"),
    ({"dipoles": {"position": [0, 0, 99], "direction": "z", "moment": 1}}, "beyond the limit"),
])
def test_what_cannot_be_done_is_refused(tmp_path, sections, words):
    scene = scene_of([{"type": "sphere", "radius": 0.2, "material": "pec"}], 0.1) | sections
    assert words in vmom("check", write_scene(tmp_path / "scene.yaml", scene), status=2).stderr

"""Dipoles, beams and sampled fields, against closed forms and against plane waves."""

import h5py
import numpy as np
import pytest

from support.mie import Sphere, unit_vectors
from support.running import solve, vmom, write_scene
from support.scattering import (ETA, WAVELENGTH, material, relative_error, scene_of, stored,
                                tilted_body)

K = 2 * np.pi / WAVELENGTH
SCHEMES = pytest.mark.parametrize("scheme", ["edge", "voxel"])
NOTHING = [{"type": "cuboid", "size": [0.1] * 3, "material": "background"}]


def dipole(position, direction="z", moment=1e-6):
    return {"position": position, "direction": direction, "moment": moment}


@SCHEMES
def test_a_free_dipole_is_the_textbook_one(tmp_path, scheme):
    scene = scene_of(NOTHING, 0.025, scheme, background={"eps": 2.25}, dipoles=dipole([0, 0, 0]),
                     outputs={"points": [[0.04, 0, 0], [0.3, 0, 0], [0, 0, 0], [0.0125] * 3]})
    result = solve(tmp_path, scene)["results"][0]
    k, eta = 1.5 * K, ETA / 1.5
    assert result["power_w"]["radiated"] == pytest.approx(eta * (k * 1e-6) ** 2 / (12 * np.pi),
                                                          rel=2e-3)
    assert result["max_directivity_dbi"] == pytest.approx(10 * np.log10(1.5), abs=0.01)
    r, e = np.array([0.04, 0.3]) * WAVELENGTH, stored(tmp_path, "points/e")
    expected = -1j * eta * k * 1e-6 / (4 * np.pi * r) * np.exp(-1j * k * r) * (
        1 + 1 / (1j * k * r) - 1 / (k * r) ** 2)
    assert e[:2, 2] == pytest.approx(expected)
    assert np.isfinite(e).all() and np.isfinite(stored(tmp_path, "fields/e")).all()


@pytest.mark.parametrize("scheme, limit", [("edge", 0.015), ("voxel", 0.05)])
@pytest.mark.parametrize("position", [[0, 0, 0], [0.07, 0.02, -0.11], [0.29, 0.01, 0.05],
                                      [1, 2, 0]])
def test_a_dipole_by_a_sphere_obeys_reciprocity(tmp_path, scheme, limit, position):
    """Its far field towards -z is the field that a plane wave from there gives at the dipole."""
    direction = np.array([2, 1, -2]) / 3
    scene = scene_of([{"type": "sphere", "radius": 0.25, "material": material(3)}], 0.03125, scheme,
                     dipoles=dipole(position, direction.tolist(), [0, 2e-6]),
                     outputs={"far_field": {"theta": 180, "phi": 0}, "points": [0, 0, -4000]})
    solve(tmp_path, scene)
    expected = -1j * ETA * K / (4 * np.pi) * 2e-6j * Sphere(0.25, 3).field(position)[0] @ direction
    assert -stored(tmp_path, "far_field/e_theta")[0, 0] == pytest.approx(expected, rel=limit)
    assert stored(tmp_path, "points/e")[0, 0] * 4 == pytest.approx(expected, rel=limit + 0.01)


def test_a_dipole_must_have_the_symmetry_that_is_claimed(tmp_path):
    scene = scene_of([{"type": "sphere", "radius": 0.2, "material": material(3)}], 0.05,
                     dipoles=dipole([0, 0, 0.07], "x"))
    whole = solve(tmp_path / "whole", scene)["results"][0]["power_w"]
    scene["symmetry"] = {"x": "electric", "y": "magnetic"}
    assert solve(tmp_path / "quarter", scene)["results"][0]["power_w"] == pytest.approx(whole, 1e-3)
    scene["dipoles"]["position"][1] = 0.01
    done = vmom("run", write_scene(tmp_path / "off.yaml", scene), "-o", tmp_path / "off", status=2)
    assert "symmetry" in done.stderr


def test_post_knows_the_dipoles(tmp_path):
    scene = tilted_body(0.05, "edge", plane_wave=None, outputs={"far_field": {}},
                        dipoles=[dipole([0.02, 0, 0.05]), dipole([0, 0.4, 0], "x")])
    summary = solve(tmp_path, scene, ranks=2)
    assert any("depends on the step" in warning for warning in summary["warnings"])
    before = stored(tmp_path, "far_field/directivity_dbi")
    vmom("post", tmp_path / "out", "--set", "outputs.far_field.phi=[90]")
    assert stored(tmp_path, "far_field/directivity_dbi")[:, 0] == pytest.approx(before[:, 1])


@pytest.mark.parametrize("waist", [0.1, 0.4, 3])
def test_a_beam_solves_maxwell_and_carries_its_power(tmp_path, waist):
    frame, focus, h = unit_vectors(np.radians(140), np.radians(30)), np.array([0.1, 0, -0.2]), 1e-3
    off = focus + [0.2, -0.1, 0.3]
    points = [focus, focus + waist * frame[2], off, *(off + h * np.eye(3)), *(off - h * np.eye(3))]
    beam = {"theta": 140, "phi": 30, "e_theta": 2, "waist": waist, "focus": focus.tolist()}
    scene = scene_of(NOTHING, 0.05, gaussian_beam=beam,
                     outputs={"points": np.array(points).tolist()})
    power = solve(tmp_path, scene)["results"][0]["power_w"]["incident"]
    e = stored(tmp_path, "points/e")
    assert e[0] == pytest.approx(2 * frame[1])
    assert abs(np.trace(e[3:6] - e[6:9])) / (2 * h) < 1e-4
    laplacian = (e[3:].sum(axis=0) - 6 * e[2]) / h ** 2
    assert laplacian == pytest.approx(-4 * np.pi ** 2 * e[2], abs=1e-3)

    cosine, weights = np.polynomial.legendre.leggauss(200)
    spectrum = np.exp(2 * (np.pi * waist) ** 2 * (cosine - 1)) * (1 + cosine)
    amplitude = 2 * spectrum / (np.pi * weights @ (spectrum * (1 + cosine)))
    assert power == pytest.approx(WAVELENGTH ** 2 * np.pi / ETA * weights @ amplitude ** 2,
                                  rel=1e-9, abs=0)
    if waist > 1:
        assert np.linalg.norm(e[1]) == pytest.approx(2 / np.e, rel=0.01)
        assert power == pytest.approx(np.pi * (waist * WAVELENGTH) ** 2 / ETA, rel=0.01)


def sample_wave(folder, scene):
    """The points that the program asks for, with a wave from theta = 25, phi = 40 at them."""
    vmom("points", write_scene(folder / "scene.yaml", scene), "-o", folder / "points.csv")
    points = np.loadtxt(folder / "points.csv", delimiter=",", skiprows=1)
    frame = unit_vectors(np.radians(25), np.radians(40))
    return points, np.outer(np.exp(1j * K * points @ frame[0]), frame[1] + (0.3 + 0.4j) * frame[2])


@pytest.mark.parametrize("scheme, name", [("edge", "field.csv"), ("voxel", "field.h5")])
def test_a_sampled_wave_and_a_wide_beam_act_as_the_wave(tmp_path, scheme, name):
    line = {"name": "l", "from": [-0.4, 0, 0], "to": [0.4, 0.1, 0.1], "points": 15}
    scene = tilted_body(0.05, scheme, (25, 40), incident_field={"file": name},
                        outputs={"lines": [line]})
    scene["gaussian_beam"] = {**scene["plane_wave"], "waist": 1e4}
    points, e = sample_wave(tmp_path, scene)
    order = np.random.default_rng(1).permutation(len(points))
    if name.endswith("csv"):
        np.savetxt(tmp_path / name, np.hstack([points * 1e3, e.view(float)])[order], delimiter=";",
                   header="X;Y;Z;Ex re;Ex im;Ey re;Ey im;Ez re;Ez im", comments="")
    else:
        with h5py.File(tmp_path / name, "w") as file:
            file["position_m"], file["e"] = points[order], e[order]
    wave, *others = solve(tmp_path, scene)["results"]
    assert len(others) == 2
    for number, other in enumerate(others, 1):
        for power in ("radiated", "lost"):
            assert other["power_w"][power] == pytest.approx(wave["power_w"][power], rel=2e-3, abs=0)
        assert relative_error(stored(tmp_path, "lines/l/e", number),
                              stored(tmp_path, "lines/l/e")) < 3e-3


@pytest.mark.parametrize("keep, words", [
    (lambda points: np.arange(len(points)) != 7, "do not fill the grid"),
    (lambda points: points[:, 2] < 0, "does not reach"),
])
def test_an_incomplete_field_is_refused(tmp_path, keep, words):
    scene = scene_of(NOTHING, 0.05, incident_field={"file": "field.csv"})
    points, e = sample_wave(tmp_path, scene)
    np.savetxt(tmp_path / "field.csv", np.hstack([points * 1e3, e.view(float)])[keep(points)])
    assert words in vmom("check", tmp_path / "scene.yaml", status=2).stderr

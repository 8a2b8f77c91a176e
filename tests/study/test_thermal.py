import signal
import subprocess

import numpy as np
import pytest
from scipy.constants import Boltzmann, mu_0, speed_of_light

from support.campaigns import assert_same_results
from support.radiometry import (ABSORBER, CUBE, GHZ, close, cube, figures, kirchhoff_sphere, power,
                                scene, sphere, theta)
from support.running import VMOM, environment, solve, vmom, write_scene
from support.scattering import material as material_of, stored

GLASS = material_of(3 - 0.5j)
SHARES, FIELD, PATTERN = "emission/power_w_per_hz", "emission/e_rms", "emission_pattern/"


def lopsided(scheme="edge", **thermal):
    """Smoothed bodies at two temperatures, with a lossless one between, off the origin."""
    shapes = [{"type": "sphere", "radius": 0.09, "center": [0.3, 0.11, 0.02], "material": GLASS},
              {"type": "cuboid", "size": [0.1, 0.07, 0.1], "center": [0.2, 0.1, 0],
               "material": {"eps": 2}, "temperature": 5000},
              {"type": "cylinder", "radius": 0.04, "height": 0.15, "center": [0.14, 0.1, 0],
               "rotate": [{"axis": "x", "angle": 40}], "material": ABSORBER, "temperature": 700}]
    angles = {"theta": np.degrees(np.arccos(np.polynomial.legendre.leggauss(6)[0])).tolist(),
              "phi": {"start": 0, "stop": 324, "points": 10}}
    return {**scene(shapes, 0.05, scheme, **thermal), "outputs": {"far_field": angles}}


@pytest.mark.parametrize("edge, method, tolerance", [
    (0.1, "modal", 1e-4), (0.25, "modal", 1e-4), (0.5, "trace", 1e-5)])
def test_the_reference_cube(tmp_path, edge, method, tolerance):
    summary = solve(tmp_path, cube(edge, 11, "voxel", method=method))
    found = figures(summary)
    assert power(summary) / theta() == close(CUBE[edge][0], tolerance)
    assert found["emissivity"] == close(CUBE[edge][1], 2e-4)
    assert found["area_m2"] == close(6e-6 * edge**2, 1e-12)
    assert found["black_body_w_per_hz"] == close(12 * np.pi * edge**2 * theta(), 1e-9)
    assert (found["method"], found["std_error_w_per_hz"]) == (method, 0)
    shares = stored(tmp_path, SHARES)[..., 0]
    np.testing.assert_allclose(shares, shares[::-1].transpose(1, 2, 0), rtol=2e-2)


@pytest.mark.parametrize("ka, across, eps, background, scheme", [
    (0.01, 10, 4 - 1j, 1, "edge"), (0.01, 10, 2 - 1e-9j, 1, "voxel"),
    (0.7, 10, 6 - 1j, 2.5, "edge"), (3, 14, 2.25 - 0.3j, 1, "edge")])
def test_spheres_obey_kirchhoffs_law(tmp_path, ka, across, eps, background, scheme):
    given = sphere(ka, across, material_of(eps), scheme, method="modal")
    summary = solve(tmp_path, {**given, "background": {"eps": background}})
    expected = kirchhoff_sphere(ka, eps, background)
    assert power(summary) / theta() == close(expected, 0.01)
    assert figures(summary)["emissivity"] == close(expected / (2 * ka**2 * background), 0.01)


@pytest.mark.parametrize("given", [
    sphere(0.01, 5, material_of(1 - 1e5j)), sphere(0.5, 5, {"sigma": 1e7}),
    scene([{"type": "cuboid", "size": [1, 0.05, 0.05], "material": GLASS}], 0.05),
    scene([{"type": "cuboid", "size": [0.3, 0.2, 0], "material": {"sigma": 1e5}}], 0.05)],
    ids=["eddy currents", "metal", "rod", "sheet"])
def test_modal_equals_trace(tmp_path, given):
    exact = solve(tmp_path / "trace", given, "--set", "thermal.method=trace")
    modal = solve(tmp_path, given, "--set", "thermal.method=modal")
    assert power(modal) == close(power(exact), 2e-4)
    assert stored(tmp_path, SHARES).sum() == close(power(exact), 2e-4)


@pytest.mark.parametrize("scheme", ["edge", "voxel"])
def test_every_method_gives_every_result(tmp_path, scheme):
    folders = {method: tmp_path / method for method in ("trace", "modal", "monte_carlo")}
    found = {method: figures(solve(folder, lopsided(scheme, method=method, realizations=120,
                                                    field_realizations=60)))
             for method, folder in folders.items()}
    exact = found["trace"]
    for method, folder in folders.items():
        total, shapes = found[method]["power_w_per_hz"], found[method]["shapes"]
        assert sum(shapes["power_w_per_hz"]) == close(total, 1e-12)
        assert shapes["share"][1] == 0
        assert stored(folder, SHARES).sum() == close(total, 1e-9)
        assert stored(folder, SHARES).shape == stored(folder, "fields/body").shape
        for got, wanted, error in zip(shapes["power_w_per_hz"], exact["shapes"]["power_w_per_hz"],
                                      shapes["std_error_w_per_hz"]):
            assert abs(got - wanted) <= 4 * error + 1e-4 * wanted
        exactness = 0.15 if method == "monte_carlo" else 1e-3
        for path, limit in [(SHARES, exactness), (FIELD, 0.07),
                            (PATTERN + "theta_polarized", exactness),
                            (PATTERN + "phi_polarized", exactness)]:
            got, wanted = stored(folder, path), stored(folders["trace"], path)
            assert np.linalg.norm(got - wanted) <= limit * np.linalg.norm(wanted), (method, path)
    weights = np.polynomial.legendre.leggauss(6)[1] * 2 * np.pi / 10
    radiated = (weights @ stored(folders["trace"], PATTERN + "total")).sum()
    assert radiated == close(exact["power_w_per_hz"], 1e-4)


def test_a_direction_emits_what_it_absorbs(tmp_path):
    given = lopsided(method="modal")
    for shape in given["shapes"]:
        shape.pop("temperature", None)
    given["outputs"] = {"far_field": {"theta": [50], "phi": [200]}}
    solve(tmp_path, given)
    del given["thermal"]
    given["plane_wave"] = [{"theta": 50, "phi": 200, "e_theta": 1 - side, "e_phi": side}
                           for side in (0, 1)]
    for result, side in zip(solve(tmp_path / "lit", given)["results"], ("theta", "phi")):
        expected = theta() * result["cross_sections_m2"]["absorption"] / 1e-6
        assert stored(tmp_path, f"{PATTERN}{side}_polarized")[0, 0] == close(expected, 1e-3)


def test_the_rms_field_near_a_warm_grain(tmp_path):
    """A faint lossless voxel samples the field of three dipoles."""
    shapes = [{"type": "cuboid", "size": [0.01] * 3, "center": [x, 0.005, 0.005], "material": fill}
              for x, fill in [(0.005, GLASS), (0.205, {"eps": 1.1001})]]
    given = scene(shapes, 0.01, "voxel", method="trace", rms_field=True)
    summary = solve(tmp_path, {**given, "background": {"eps": 1.1}})
    kr, eta = 2 * np.pi * 0.2 * np.sqrt(1.1), mu_0 * speed_of_light / np.sqrt(1.1)
    square = eta * power(summary) / (4 * np.pi * 0.2e-3**2) * (1 + kr**-2 + 3 * kr**-4)
    assert stored(tmp_path, FIELD)[-1, 0, 0, 0] == close(np.sqrt(square), 2e-3)


def test_abutting_shapes_share_their_face(tmp_path):
    halves = [{"type": "cuboid", "size": [0.1, 0.2, 0.2], "center": [x, 0, 0], "material": GLASS}
              for x in (-0.05, 0.05)]
    whole = solve(tmp_path / "whole", cube(0.2, 4, material=GLASS))
    both = solve(tmp_path / "both", scene(halves, 0.05))
    assert figures(both)["shapes"]["share"] == close([0.5, 0.5], 1e-5)
    assert figures(both)["emissivity"] == close(figures(whole)["emissivity"], 1e-5)
    halves[1]["temperature"] = 0
    assert power(solve(tmp_path, scene(halves, 0.05))) == close(power(whole) / 2, 1e-5)


@pytest.mark.parametrize("method", ["modal", "monte_carlo"])
def test_a_list_of_temperatures_costs_nothing(tmp_path, method):
    given = {**lopsided(method=method, realizations=6), "outputs": {}}
    listed = solve(tmp_path / "list", given, "--set", "thermal.temperature=[300, 0, 20]")
    single = solve(tmp_path, given, "--set", "thermal.temperature=20")
    assert figures(listed)["solves"] == figures(single)["solves"]
    table = figures(listed)["by_temperature"]
    following, _, own = figures(listed)["shapes"]["power_w_per_hz"]
    assert table["power_w_per_hz"] == close([following + own, own, power(single)], 1e-9)
    assert table["std_error_w_per_hz"][2] == close(figures(single)["std_error_w_per_hz"], 1e-9)


def test_the_laws_and_the_band(tmp_path):
    given = {**cube(0.1, 3, temperature=[2, 1e-3]), "frequencies": [GHZ, GHZ / 2, 2 * GHZ]}
    planck = solve(tmp_path / "planck", given)
    classical = solve(tmp_path, given, "--set", "thermal.law=rayleigh_jeans")
    frequencies, powers = np.array(sorted(
        (result["frequency_hz"], result["thermal"]["power_w_per_hz"])
        for result in planck["results"])).T
    assert planck["thermal_band"]["power_w"] == close(np.trapz(powers, frequencies), 1e-12)
    ratio = theta(planck["results"][0]["frequency_hz"], 2) / (2 * Boltzmann)
    assert power(planck) == close(ratio * power(classical), 1e-9)
    emissivity = figures(classical)["emissivity"]
    assert figures(planck)["by_temperature"]["emissivity"] == close([emissivity] * 2, 1e-9)


@pytest.mark.parametrize("method, material, temperature", [
    ("trace", {"eps": 4}, 300), ("modal", "pec", 300), ("monte_carlo", ABSORBER, 0),
    ("auto", "vacuum", 300)])
def test_a_lossless_or_cold_body_emits_nothing(tmp_path, method, material, temperature):
    summary = solve(tmp_path, sphere(1, 6, material, method=method, temperature=temperature))
    found = figures(summary)
    assert found["power_w_per_hz"] == found["std_error_w_per_hz"] == found["emissivity"] == 0
    assert summary["operator_products"] == 0 and summary["results"][0]["converged"]
    assert not stored(tmp_path, SHARES).any()


def test_the_error_bar_is_honest_on_a_smoothed_sphere(tmp_path):
    """Each frequency has its own random numbers, so near-equal ones stand for many seeds."""
    given = {**sphere(1, 3, material_of(4 - 2j)), "outputs": {"fields": False}}
    exact = power(solve(tmp_path / "trace", given, "--set", "thermal.method=trace"))
    given["thermal"].update(method="monte_carlo", realizations=16, rms_field=False)
    given["frequencies"] = {"start": GHZ, "stop": GHZ * (1 + 1e-5), "points": 100}
    results = [result["thermal"] for result in solve(tmp_path, given)["results"]]
    misses = np.array([result["power_w_per_hz"] - exact for result in results])
    errors = np.array([result["std_error_w_per_hz"] for result in results])
    assert abs(misses.mean()) < 3 * misses.std() / 10
    assert 0.55 < np.mean(abs(misses) < errors) < 0.8


def test_a_target_error_ends_the_run(tmp_path):
    given = cube(0.2, 3, material=GLASS, method="monte_carlo", target_error=0.05)
    found = figures(solve(tmp_path, given))
    assert 0.045 < found["std_error_w_per_hz"] / found["power_w_per_hz"] <= 0.05
    short = solve(tmp_path / "short", given, "--set", "thermal.realizations=21")
    assert figures(short)["realizations"] == 21
    assert any("above the target" in warning for warning in short["warnings"])


@pytest.mark.parametrize("given, method", [
    (cube(0.3, 4), "trace"), (cube(0.1, 20), "modal"),
    (cube(1, 20, target_error=0.05), "monte_carlo")])
def test_auto_says_what_it_takes(tmp_path, given, method):
    done = vmom("check", write_scene(tmp_path / "scene.yaml", given))
    assert f"auto takes {method}" in done.stdout + done.stderr


def ball(radius, x=0, material=GLASS):
    return {"type": "sphere", "radius": radius, "center": [x, 0, 0], "material": material}


@pytest.mark.parametrize("shapes, area, tolerance", [
    ([ball(1), ball(0.5, 0.2, "vacuum")], 4 * np.pi, 1e-9),
    ([ball(1), {"type": "cuboid", "size": [3] * 3, "center": [1.5, 0, 0], "material": "vacuum"}],
     3 * np.pi, 0.015),
    ([ball(1, -2), ball(1, 2)], 8 * np.pi * (1 - 1 / 64), 0.015)],
    ids=["hollow", "half", "pair"])
def test_the_area_is_four_mean_shadows(tmp_path, shapes, area, tolerance):
    found = figures(solve(tmp_path, scene(shapes, 0.25, temperature=0)))
    assert found["area_m2"] == close(area * 1e-6, tolerance)


def test_the_scene_may_give_the_area(tmp_path):
    found = figures(solve(tmp_path, cube(0.1, 2, area=2)))
    assert found["area_m2"] == close(2e-6, 1e-12)
    assert found["emissivity"] == close(found["power_w_per_hz"] / (4 * np.pi * theta()), 1e-9)


def tight(method):
    return {**lopsided(method=method, realizations=5, field_realizations=3),
            "solver": {"tolerance": 1e-7}}


@pytest.mark.parametrize("method", ["trace", "modal", "monte_carlo"])
def test_ranks_change_nothing(tmp_path, method):
    given = tight(method)
    if method == "modal":
        given["outputs"] = {}
    solve(tmp_path / "one", given)
    solve(tmp_path, given, "--groups", 1, ranks=3)
    assert_same_results(tmp_path / "out", tmp_path / "one" / "out")


@pytest.mark.parametrize("method", ["modal", "monte_carlo"])
def test_a_stop_inside_an_item_loses_nothing(tmp_path, method):
    path = write_scene(tmp_path / "scene.yaml", tight(method))
    vmom("run", path, "-o", tmp_path / "whole")
    words = [VMOM, "run", path, "-o", tmp_path / "out", "--resume", "--", "-ksp_monitor"]
    with subprocess.Popen(words, env=environment(), stdout=subprocess.PIPE, text=True,
                          stderr=subprocess.DEVNULL, pipesize=4096) as run:
        # The run waits on the full pipe, so it cannot be far ahead.
        for _ in range(200):
            run.stdout.readline()
        run.send_signal(signal.SIGTERM)
        run.communicate()
    assert run.returncode == 4 and list(tmp_path.glob("out/checkpoint/partial-*"))
    vmom("run", path, "-o", tmp_path / "out", "--resume")
    assert_same_results(tmp_path / "out", tmp_path / "whole")


@pytest.mark.parametrize("changes, words", [
    (["background={eps: 2, tan_delta: 0.01}"], "must be a lossless dielectric"),
    (["symmetry={x: electric}"], "fluctuate independently"),
    (["thermal.temperature=-1"], "thermal.temperature"),
    (["thermal.method=trace", "grid.step=0.003"], "trace takes at most 46000")])
def test_refusals(tmp_path, changes, words):
    path = write_scene(tmp_path / "scene.yaml", sphere(0.5, 4, GLASS))
    overrides = [word for change in changes for word in ("--set", change)]
    assert words in vmom("run", path, "-o", tmp_path / "out", *overrides, status=2).stderr

import numpy as np
import pytest
from scipy.constants import Boltzmann, epsilon_0, mu_0, speed_of_light

from support.radiometry import (ABSORBER, GHZ, close, figures, kirchhoff_slab, power, slab_scene,
                                theta)
from support.running import solve, vmom, write_scene
from support.scattering import stored


@pytest.mark.parametrize("width, height, count", [(0.8, 0.4, 1), (5.3, 3.1, 106)])
def test_the_slab_obeys_kirchhoffs_law(tmp_path, width, height, count):
    summary = solve(tmp_path, slab_scene(width, height, 0.25, ABSORBER))
    expected = kirchhoff_slab(width, height, 0.25, 12 - 1j, 1)
    modes = summary["results"][0]["waveguide"]["modes"]
    found = dict(zip(zip(modes["tm"], modes["m"], modes["n"]), modes["power_w_per_hz"]))
    assert len(found) == count
    assert found == close({mode: theta() * value for mode, value in expected.items()}, 1e-9)
    assert modes["cutoff_hz"] == sorted(modes["cutoff_hz"])
    assert power(summary) == close(theta() * sum(expected.values()), 1e-9)
    assert figures(summary)["emissivity"] == close(np.mean(list(expected.values())), 1e-9)


def test_a_sweep_through_cut_off(tmp_path):
    scene = slab_scene(1, 0.4, 1e4, ABSORBER, temperature=[300, 0, 4], law="rayleigh_jeans")
    ratios = np.array([0.4, 0.5, 0.7, 1])
    summary = solve(tmp_path, {**scene, "frequencies": (GHZ * ratios).tolist()})
    assert [r["waveguide"]["propagating_modes"] for r in summary["results"]] == [0, 0, 1, 1]
    assert power(summary, 0) == power(summary, 1) == 0
    outside, inside = np.sqrt(0.75), np.sqrt(11.75 - 1j)
    half_space = 1 - abs((outside - inside) / (outside + inside))**2
    expected = Boltzmann * np.array([300, 0, 4]) * half_space
    assert figures(summary, 3)["by_temperature"]["power_w_per_hz"] == close(expected, 1e-9)
    powers = [power(summary, i) for i in range(4)]
    band = summary["thermal_band"]
    assert band["power_w"] == close(np.trapz(powers, GHZ * 1e9 * ratios), 1e-12)
    assert band["by_temperature"]["power_w"][2] == close(band["power_w"] * 4 / 300, 1e-12)


def test_sources_in_a_lossless_slab(tmp_path):
    sources = [{"name": "a/b", "position": [0.1, -0.05, 0.07], "moment": [0, [0, 2e-9], 0]},
               {"position": [0.4, 0, 0], "moment": [0, 1, 0]}]
    summary = solve(tmp_path, slab_scene(0.8, 0.4, 0.5, "vacuum", sources=sources))
    k = 2 * np.pi
    beta = np.sqrt(k**2 - (np.pi / 0.8)**2)
    shape = np.cos(np.pi / 8) * np.sin(beta * 0.32)
    expected = mu_0 * speed_of_light * k / beta * (2e-9 * shape)**2 / 0.32e-6
    found = summary["results"][0]["waveguide"]["sources"]
    assert found["a/b"]["power_w"] == close(expected, 1e-8)
    assert found["source2"]["power_w"] < 1e-20
    assert stored(tmp_path, "waveguide/sources/a%2Fb/mode_power_w") == close([expected], 1e-8)
    assert power(summary) == 0


def test_the_figures_of_a_drude_material(tmp_path):
    scene = slab_scene(0.8, 0.4, 0.25, "doped")
    scene["materials"] = {"doped": {"eps": 12, "drude": {"sigma_dc": 170, "tau": 2e-13}}}
    found = solve(tmp_path, scene)["results"][0]["materials"]["doped"]
    omega = 2e9 * np.pi * GHZ
    sigma = 170 / (1 + 2e-13j * omega)
    admittivity = sigma + 12j * omega * epsilon_0
    assert complex(*found["resistivity_ohm_m"]) == close(1 / sigma, 1e-8)
    assert complex(*found["wave_impedance_ohm"]) == close(
        np.sqrt(1j * omega * mu_0 / admittivity), 1e-8)
    assert found["skin_depth_m"] == close(1 / np.sqrt(1j * omega * mu_0 * admittivity).real, 1e-8)


@pytest.mark.parametrize("change, words", [
    ("waveguide.sources=[{position: [0, 0, 0.2], moment: [1, 0, 0]}]", "must lie in the slab"),
    ("waveguide.sources=[{moment: [1, 0]}]", "must be [x, y, z]"),
    ("waveguide.width=1e9", "the limit is"),
    ("background={eps: 2, eps_loss: 0.1}", "must be a lossless dielectric")])
def test_refusals(tmp_path, change, words):
    path = write_scene(tmp_path / "scene.yaml", slab_scene(0.8, 0.4, 0.25, ABSORBER))
    assert words in vmom("run", path, "-o", tmp_path / "out", "--set", change, status=2).stderr

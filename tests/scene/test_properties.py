"""Laws that hold on any grid, however coarse, tried on seeded random scenes.

VMOM_PROPERTY_SEEDS sets how many scenes of each kind are tried.
"""

import os
import random

import numpy as np
import pytest

from support.running import solve

SEEDS = range(int(os.environ.get("VMOM_PROPERTY_SEEDS", 4)))
LENGTH_KEYS = {"step", "center", "radius", "height", "size", "semi_axes", "diameter", "from", "to"}
STEP = 0.05
EXACT = {"tolerance": 1e-9, "precision": "double"}


def vector(rng, least, most):
    return [rng.uniform(least, most) for _ in range(3)]


def random_shape(rng, material):
    shape = rng.choice([
        {"type": "sphere", "radius": rng.uniform(0.08, 0.14), "truncation": rng.uniform(80, 180)},
        {"type": "cuboid", "size": vector(rng, 0.1, 0.2)},
        {"type": "cylinder", "radius": rng.uniform(0.06, 0.1), "height": rng.uniform(0.1, 0.2)},
        {"type": "ellipsoid", "semi_axes": vector(rng, 0.07, 0.14)},
        {"type": "lens", "diameter": 0.2, "truncation": rng.uniform(60, 100), "eccentricity": 0.4},
    ])
    turns = [{"axis": axis, "angle": rng.uniform(-180, 180)} for axis in rng.sample("xyz", 2)]
    return {**shape, "center": vector(rng, -0.06, 0.06), "rotate": turns, "material": material}


def random_body(seed):
    """Overlapping dielectrics whose permittivities do not depend on frequency."""
    rng = random.Random(seed)
    materials = [{"eps": rng.uniform(2.5, 8), "tan_delta": rng.uniform(0.01, 0.3)},
                 {"eps": rng.uniform(0.6, 5)}, {"eps": [rng.uniform(2, 12), -rng.uniform(0, 3)]}]
    return rng, {
        "units": {"length": "mm", "frequency": "GHz"},
        "frequencies": rng.uniform(150, 300),
        "grid": {"step": STEP, "scheme": ("edge", "voxel")[seed % 2],
                 "smoothing": rng.random() < 0.8},
        "background": {"eps": rng.choice([1, 1.7])},
        "shapes": [random_shape(rng, material) for material in materials[:rng.randint(1, 3)]],
        "solver": EXACT,
    }


def rescaled(value, factor, is_length=False):
    if isinstance(value, dict):
        return {key: rescaled(item, factor, key in LENGTH_KEYS) for key, item in value.items()}
    if isinstance(value, list):
        return [rescaled(item, factor, is_length) for item in value]
    return value * factor if is_length else value


def sections(result):
    names = "extinction", "scattering", "absorption"
    return np.array([result["cross_sections_m2"][name] for name in names])


@pytest.mark.parametrize("seed", SEEDS)
def test_scattering(tmp_path, seed):
    rng, scene = random_body(seed)
    theta, phi, along, across = rng.uniform(0, 180), rng.uniform(0, 180), rng.random(), rng.random()
    scene["plane_wave"] = [
        {"theta": theta, "phi": phi, "e_theta": along, "e_phi": across},
        {"theta": 180 - theta, "phi": phi + 180, "e_theta": along, "e_phi": -across}]
    scene["outputs"] = {"lines": [{"name": "probe", "from": vector(rng, -0.3, 0),
                                   "to": vector(rng, 0, 0.3), "points": 7}]}
    there, back = solve(tmp_path / "first", scene)["results"]
    extinction, scattering, absorption = sections(there)
    assert scattering > 0
    assert scattering + absorption == pytest.approx(extinction, rel=1e-6, abs=0)
    # By reciprocity a body casts the same shadow from opposite sides.
    assert sections(back)[0] == pytest.approx(extinction, rel=1e-6, abs=0)

    # A body `larger` times the size, at a frequency as much lower, in other units, on more ranks.
    larger = rng.uniform(0.01, 100)
    other = rescaled(scene, 1000 * larger)
    other["units"] = {"length": "um", "frequency": "THz"}
    other["frequencies"] = scene["frequencies"] / 1000 / larger
    again = solve(tmp_path / "second", other, "--groups", 1, ranks=2 + seed % 3)["results"][0]
    np.testing.assert_allclose(sections(again) / larger**2, sections(there), atol=1e-6 * extinction)
    np.testing.assert_allclose(again["lines"]["probe"]["e_abs"], there["lines"]["probe"]["e_abs"],
                               rtol=1e-5)


def add_dipole(rng, scene, height):
    """A square rod along x or y, one voxel thick, with a gap somewhere along it."""
    axis, cells = rng.randrange(2), rng.randint(5, 8)
    rod, gap = [STEP] * 3, [STEP] * 3
    rod[axis] = cells * STEP
    middle, feed = [STEP / 2, STEP / 2, height], [STEP / 2, STEP / 2, height]
    middle[axis] = (cells / 2 - 3) * STEP
    feed[axis] = (rng.randint(1, cells - 2) - 2.5) * STEP
    metal = rng.choice(["pec", {"sigma": 1e6}])
    scene["shapes"].append({"type": "cuboid", "size": rod, "center": middle, "material": metal})
    scene["ports"].append({"size": gap, "center": feed, "direction": "xy"[axis],
                           "voltage": [rng.uniform(0.5, 1), rng.uniform(-1, 1)],
                           "impedance": [rng.uniform(20, 100), rng.uniform(-30, 30)]})


@pytest.mark.parametrize("seed", SEEDS)
def test_ports(tmp_path, seed):
    rng, scene = random_body(1000 + seed)
    scene["ports"] = []
    for height in (-1.5 * STEP, 2.5 * STEP):
        add_dipole(rng, scene, height)
    result = solve(tmp_path / "one", scene)["results"][0]
    z, s = (np.array(result[name]) @ [1, 1j] for name in ("z_ohm", "s"))
    assert abs(z[0, 1] - z[1, 0]) < 1e-6 * abs(z).max()
    assert np.linalg.norm(s, 2) < 1
    power = result["power_w"]
    assert power["radiated"] + power["lost"] == pytest.approx(power["input"] - power["source"],
                                                              rel=1e-5, abs=0)

    shared = solve(tmp_path / "three", scene, "--groups", 1, ranks=3)["results"][0]
    np.testing.assert_allclose(np.array(shared["z_ohm"]) @ [1, 1j], z, atol=1e-6 * abs(z).max())

"""Adaptive sweeps against solving every point."""

import h5py
import numpy as np
import pytest
import skrf

from support import antennas
from support.antennas import matrix
from support.running import solve, vmom

BAND = {"start": 150, "stop": 450, "points": 61}


def pair(frequencies):
    """Two coupled resonances, lossy, with sources unlike their references."""
    scene = antennas.wire_dipoles(9, [(9, 0, 0), (7, 1, 0)], frequencies,
                                  outputs={"fields": False})
    scene["shapes"][0]["material"] = {"sigma": 1e5}
    scene["ports"][0].update(impedance=0)
    scene["ports"][1].update(voltage=[0, 1], impedance=[20, 5], reference_impedance=75)
    return scene


def test_a_few_solves_give_the_network_and_the_patterns(tmp_path):
    summary = solve(tmp_path / "a", pair({**BAND, "adaptive": True}))
    results = summary["results"]
    solved = [result["solved"] for result in results]
    assert solved[0] and solved[-1] and sum(solved) == summary["sweep"]["solves"] <= 12
    assert summary["sweep"]["estimated_error"] <= 1e-3

    filled = [result for result in results if not result["solved"]][::5]
    direct = solve(tmp_path / "b", pair([result["frequency_hz"] / 1e9 for result in filled]))
    for fitted, exact in zip(filled, direct["results"]):
        assert matrix(fitted, "s") == pytest.approx(matrix(exact, "s"), abs=1e-3)
        assert matrix(fitted, "z_ohm") == pytest.approx(matrix(exact, "z_ohm"), rel=1e-2)
        assert fitted["power_w"] == pytest.approx(exact["power_w"],
                                                  abs=3e-3 * exact["power_w"]["accepted"])
        assert fitted["max_gain_dbi"] == pytest.approx(exact["max_gain_dbi"], abs=0.02)
        assert fitted["port_2"]["max_gain_dbi"] == pytest.approx(exact["port_2"]["max_gain_dbi"],
                                                                 abs=0.02)
    for name in ("network.s2p", "network.ts"):
        text = (tmp_path / "a/out" / name).read_text()
        assert text.count("! interpolated") == solved.count(False)
    network = skrf.Network(str(tmp_path / "a/out/network.s2p"))
    assert np.array_equal(network.s, [matrix(result, "s") for result in results])


def test_groups_solve_the_same_points_and_post_reaches_the_others(tmp_path):
    scene = antennas.wire_dipoles(7, [(7, 0, 0)], {**BAND, "points": 21, "adaptive": True})
    alone, shared = solve(tmp_path / "a", scene), solve(tmp_path / "b", scene, ranks=2)
    assert [r["solved"] for r in alone["results"]] == [r["solved"] for r in shared["results"]]
    assert antennas.impedance(shared) == pytest.approx(antennas.impedance(alone), rel=1e-4)

    vmom("post", tmp_path / "a/out", "--set", "outputs.far_field={theta: 0, phi: 0}")
    with h5py.File(tmp_path / "a/out/result.h5") as file:
        broadside = [file[f"results/{i}/far_field/gain_dbi"][0, 0] for i in range(21)]
    assert broadside == pytest.approx([r["max_gain_dbi"] for r in alone["results"]], abs=0.02)


def test_a_short_list_is_solved_in_full(tmp_path):
    scene = antennas.wire_dipoles(7, [(7, 0, 0)], {**BAND, "points": 2, "adaptive": True})
    summary = solve(tmp_path, scene)
    assert [result["solved"] for result in summary["results"]] == [True, True]

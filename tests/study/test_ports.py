"""Antennas against tables, textbooks, nec2c and the laws that every network obeys."""

import copy
import json
import signal
import subprocess

import h5py
import numpy as np
import pytest
import skrf
from scipy.constants import c, epsilon_0, mu_0

from support import antennas
from support.antennas import cuboid, imbalance, impedance, matrix, port, scene_of
from support.running import VMOM, environment, solve, vmom, write_scene

SPHERE = {"theta": {"start": 0, "stop": 180, "points": 37},
          "phi": {"start": 0, "stop": 350, "points": 36}}


def stored(folder, name, run="out"):
    with h5py.File(folder / run / "result.h5") as file:
        return file["results/0"][name][()]


@pytest.mark.parametrize("voxels", [1, 2])
@pytest.mark.parametrize("scheme, frequency", antennas.BAR_DIPOLE)
def test_a_thick_dipole_has_the_prototypes_impedance(tmp_path, scheme, frequency, voxels):
    summary = solve(tmp_path, antennas.bar_dipole(voxels, scheme, frequency))
    expected = antennas.BAR_DIPOLE[scheme, frequency][voxels - 1]
    assert impedance(summary)[0] == pytest.approx(expected, rel=0.01)
    assert imbalance(summary["results"][0]) < 1e-3


def test_a_coupled_pair_agrees_with_nec(tmp_path):
    wires = [(81, 0, 0), (73, 32, 0)]
    result = solve(tmp_path, antennas.wire_dipoles(81, wires, 280))["results"][0]
    expected = antennas.nec_impedances(tmp_path, 81, wires, 280)
    assert matrix(result, "z_ohm") == pytest.approx(expected, rel=0.035)


@pytest.mark.parametrize("preconditioner", ["none", "metal", "sparse"])
def test_a_short_dipole_keeps_its_tiny_resistance(tmp_path, preconditioner):
    scene = antennas.wire_dipoles(31, [(31, 0, 0)], [0.6, 6], outputs={"far_field": SPHERE},
                                  solver={"preconditioner": preconditioner})
    summary = solve(tmp_path, scene)
    low, high = impedance(summary)
    assert low.imag < 0 and low.imag / high.imag == pytest.approx(10, rel=1e-3)
    assert low.real / high.real == pytest.approx(0.01, rel=1e-3)
    assert low.real == pytest.approx(20 * (np.pi * 0.5e-3 * 0.6e9 / c)**2, rel=0.15)
    for result in summary["results"]:
        assert 10**(result["max_directivity_dbi"] / 10) == pytest.approx(1.5, rel=1e-3)
        assert result["beam"]["e_plane_width_deg"] == pytest.approx(90, abs=0.1)
        assert result["beam"]["h_plane_width_deg"] == 360
        assert imbalance(result) < 1e-3
    theta, phi = np.meshgrid(*(np.radians(stored(tmp_path, f"far_field/{name}_deg"))
                               for name in ("theta", "phi")), indexing="ij")
    co, cross = (stored(tmp_path, f"far_field/e_{name}") for name in ("co", "cross"))
    assert co / co[0, 0] == pytest.approx(np.cos(theta) * np.cos(phi)**2 + np.sin(phi)**2, abs=2e-3)
    assert cross / co[0, 0] == pytest.approx((np.cos(theta) - 1) * np.sin(2 * phi) / 2, abs=2e-3)


def test_a_short_dipole_has_its_directivity_at_any_place_and_distance(tmp_path):
    scene = antennas.wire_dipoles(9, [(9, 200, -100)], 6, outputs={
        "far_field": {"theta": [0, 90], "phi": 90, "distance": 1e5}})
    result, = solve(tmp_path, scene)["results"]
    square = sum(np.abs(stored(tmp_path, f"at_distance/e_{name}"))**2 for name in ("theta", "phi"))
    flux = square / (2 * mu_0 * c) * 4 * np.pi * 100**2
    assert flux / result["power_w"]["radiated"] == pytest.approx(1.5, rel=1e-3)
    assert stored(tmp_path, "far_field/directivity_dbi") == pytest.approx(1.761, abs=0.002)


def test_a_small_loop_has_its_textbook_inductance_and_resistance(tmp_path):
    z, = impedance(solve(tmp_path, antennas.square_loop(16, 1)))
    assert z.imag == pytest.approx(2 * np.pi * 1e9 * antennas.square_loop_inductance(16), rel=0.03)
    assert z.real == pytest.approx(antennas.square_loop_resistance(1), rel=0.01)


def test_a_slot_and_its_strip_obey_bookers_relation(tmp_path):
    strip, slot = (impedance(solve(tmp_path / name, scene))[0] for name, scene in
                   zip("ab", antennas.strip_and_slot(0.025, (1.2, 1.6), 280)))
    assert strip * slot == pytest.approx(mu_0 / epsilon_0 / 4, rel=0.12)


def test_a_rotated_dipole_keeps_its_impedance_and_turns_its_polarisation(tmp_path):
    turn = {"rotate": [{"axis": "z", "angle": 30}]}
    scene = scene_of([cuboid((0.5, 0.05, 0.05), **turn)], [port((0.1, 0.05, 0.05), **turn)],
                     0.05 / 3, 250, outputs={"far_field": {"theta": 0, "phi": [0, 70]}})
    # A staircase of metal has some inductance of its own, but a wrong voltage would scale R.
    z, = impedance(solve(tmp_path, scene))
    assert z.real == pytest.approx(68.1, rel=0.06) and z.imag == pytest.approx(-10.9, abs=16)
    ratio = stored(tmp_path, "far_field/e_cross") / stored(tmp_path, "far_field/e_co")
    assert np.abs(ratio).max() < np.radians(1)


def mixed_array(scheme):
    """Five unlike ports, one of them a resistor, beside a lossy sphere in a dense background."""
    def bar(length, x, y, z):
        return cuboid((length, 0.04, 0.04), (x, y + 0.02, z + 0.02), "metal")

    def feed(y, z, **more):
        return port((0.08, 0.04, 0.04), (0, y + 0.02, z + 0.02), **more)

    shapes = [{"type": "sphere", "radius": 0.1, "center": [0.05, 0.1, 0.17],
               "material": {"eps": 5, "eps_loss": 1}},
              bar(0.32, 0, 0, 0), bar(0.24, 0.04, 0.12, 0), bar(0.4, 0, 0, -0.12),
              bar(0.12, -0.1, 0.24, 0), bar(0.12, 0.1, 0.24, 0),
              cuboid((0.04, 0.04, 0.32), (0.26, 0.14, 0))]
    ports = [feed(0, 0, voltage=[1, 2], impedance=[30, 10]),
             feed(0.12, 0, direction="-x", voltage=0, impedance=75, reference_impedance=75),
             feed(0, -0.12, voltage=-1, impedance=0, material="metal"),
             feed(0.24, 0, voltage=[0, 1], material={"eps": 3, "sigma": 2000}),
             port((0.08, 0.04, 0.04), (0.26, 0.14, 0), rotate=[{"axis": "y", "angle": 90}])]
    return scene_of(shapes, ports, 0.04, 300, scheme, background={"eps": 2},
                    outputs={"far_field": SPHERE,
                             "lines": [{"name": "cut", "from": [0, 0.1, 0.1], "to": [0.1, 0.1, 0.6],
                                        "points": 5}]})


@pytest.fixture(scope="module", params=["edge", "voxel"])
def array(request, tmp_path_factory):
    folder, scene = tmp_path_factory.mktemp("array"), mixed_array(request.param)
    return folder, scene, solve(folder, scene)["results"][0]


def test_a_network_is_reciprocal_passive_and_balanced(array):
    folder, scene, result = array
    z, y, s = (matrix(result, name) for name in ("z_ohm", "y_siemens", "s"))
    assert np.abs(z - z.T).max() < 1e-9 * np.abs(z).max()
    assert z @ y == pytest.approx(np.eye(5), abs=1e-10)
    normalised = z / np.sqrt(np.outer([50, 75, 50, 50, 50], [50, 75, 50, 50, 50]))
    assert s == pytest.approx((normalised - np.eye(5)) @ np.linalg.inv(normalised + np.eye(5)))
    assert np.linalg.norm(s, 2) < 1
    assert np.array_equal(skrf.Network(str(folder / "out/network.s5p")).s[0], s)

    sources, loads = np.array([1 + 2j, 0, -1, 1j, 1]), np.array([30 + 10j, 75, 0, 50, 50])
    current = np.linalg.solve(z + np.diag(loads), sources)
    assert matrix(result, "port_current_a") == pytest.approx(current)
    assert matrix(result, "port_voltage_v") == pytest.approx(z @ current)
    power = result["power_w"]
    assert power["input"] == pytest.approx(np.vdot(current, sources).real / 2)
    assert power["source"] == pytest.approx(np.vdot(current, loads * current).real / 2)
    assert power["lost"] > 0.01 * power["radiated"] and imbalance(result) < 1e-3


def test_the_patterns_add_up_and_hold_the_power(array):
    folder, scene, result = array
    total = sum(voltage * stored(folder, f"port_{number}/far_field/e_theta")
                for number, voltage in enumerate([1 + 2j, 0, -1, 1j, 1], 1))
    assert stored(folder, "far_field/e_theta") == pytest.approx(total, abs=1e-9)
    sine = np.sin(np.radians(stored(folder, "far_field/theta_deg")))[:, None]
    for name, mean in (("directivity", 1), ("gain", result["efficiency"]["radiation"]),
                       ("realized_gain", result["efficiency"]["total"])):
        levels = stored(folder, f"far_field/{name}_dbi")
        assert np.mean(10**(levels / 10) * sine) / np.mean(sine) == pytest.approx(mean, rel=2e-3)
        assert 0 <= result[f"max_{name}_dbi"] - levels.max() < 0.1
    current = np.linalg.inv(matrix(result, "z_ohm") + np.diag([30 + 10j, 75, 0, 50, 50]))[:, 1]
    accepted = np.vdot(current, matrix(result, "z_ohm") @ current).real / 2
    own = result["port_2"]["efficiency"]
    assert own["total"] / own["radiation"] == pytest.approx(accepted * 8 * 75)


def test_post_gives_the_peak_in_the_stated_direction(array):
    folder, scene, result = array
    beam = result["port_2"]["beam"]
    angles = f"{{theta: [{beam['theta_deg']}, 40], phi: [{beam['phi_deg']}, 30]}}"
    vmom("post", folder / "out", "--set", f"outputs.far_field={angles}", "-o", folder / "post")
    own = stored(folder, "port_2/far_field/gain_dbi", "post")
    assert own[0, 0] == pytest.approx(result["port_2"]["max_gain_dbi"], abs=1e-9)
    assert stored(folder, "far_field/realized_gain_dbi", "post")[1, 1] == pytest.approx(
        stored(folder, "far_field/realized_gain_dbi")[8, 3], abs=1e-6)


@pytest.mark.parametrize("array", ["edge"], indirect=True)
def test_a_loose_solve_on_three_ranks_gives_the_same_network(array, tmp_path):
    folder, scene, result = array
    loose = solve(tmp_path, {**scene, "solver": {"tolerance": 1e-3, "preconditioner": "none"}},
                  "--groups", 1, ranks=3)["results"][0]
    assert matrix(loose, "s") == pytest.approx(matrix(result, "s"), abs=1e-4)
    assert loose["max_directivity_dbi"] == pytest.approx(result["max_directivity_dbi"], abs=0.02)


@pytest.mark.parametrize("resistance", [0.5, 50])
def test_superposition_equals_a_real_resistor(tmp_path, resistance):
    """A passive port's source impedance acts like a port made of that resistance, whether that is
    a metal or not."""
    scene = antennas.wire_dipoles(11, [(11, 0, 0), (11, 3, 0)], outputs={
        "lines": [{"name": "cut", "from": [0, 0.3, 0.1], "to": [0.3, -0.2, 0.2], "points": 4}]})
    scene["ports"][1].update(voltage=0, impedance=resistance)
    resistor = copy.deepcopy(scene)
    resistor["ports"][1].update(impedance=0, material={"sigma": 11 / (resistance * 0.5e-3)})
    loaded, real = (solve(tmp_path / name, one)["results"][0]
                    for name, one in (("a", scene), ("b", resistor)))
    assert loaded["lines"]["cut"]["e_abs"] == pytest.approx(real["lines"]["cut"]["e_abs"], rel=1e-4)
    added = matrix(real, "z_ohm") - matrix(loaded, "z_ohm")
    assert added == pytest.approx(np.diag([0, resistance]), abs=1e-4)


def test_a_lossy_background_takes_what_the_antenna_passes_on(tmp_path):
    result = solve(tmp_path, antennas.bar_dipole(1, background={"eps": 2, "eps_loss": 0.2}))
    result = result["results"][0]
    assert 0.9 < result["efficiency"]["radiation"] < 1 and imbalance(result) < 1e-12
    assert 1.7 < result["max_directivity_dbi"] < 4


def test_symmetry_changes_nothing(tmp_path):
    whole = scene_of([cuboid((0.5, 0.05, 0.05))], [port((0, 0.05, 0.05))], 0.025)
    half = {**whole, "symmetry": {"x": "electric", "y": "magnetic"}}
    assert impedance(solve(tmp_path / "a", half)) == pytest.approx(
        impedance(solve(tmp_path / "b", whole)), rel=1e-6)


def test_check_warns_and_refuses(tmp_path):
    scene = antennas.bar_dipole(1)
    scene["ports"][0].update(name="feed", center=[0, 0.225, 0.025])
    path = write_scene(tmp_path / "scene.yaml", scene)
    done = vmom("check", path)
    assert "port 'feed' touches no conductor" in done.stdout + done.stderr
    done = vmom("run", path, "-o", tmp_path / "out", "--set", "ports[0].material=vacuum", status=2)
    assert "ports[0]: port 'feed' holds no unknown" in done.stderr


def test_an_unconverged_port_is_flagged(tmp_path):
    scene = antennas.bar_dipole(2, solver={"max_iterations": 3, "preconditioner": "none"})
    result = solve(tmp_path, scene, status=3)["results"][0]
    assert not result["converged"] and result["iterations"] == 3 and result["residual"] > 1e-4


def test_a_solve_stops_and_carries_on(tmp_path):
    scene = antennas.bar_dipole(3, solver={"preconditioner": "none", "tolerance": 1e-9})
    expected = solve(tmp_path, scene)
    iterations = expected["results"][0]["iterations"]
    words = ["run", tmp_path / "scene.yaml", "-o", tmp_path / "again"]
    with subprocess.Popen([VMOM, *words, "--", "-ksp_monitor"], env=environment(),
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as run:
        assert any(count > iterations / 4 for count, _ in enumerate(run.stdout))
        run.send_signal(signal.SIGTERM)
        run.communicate()
    assert run.returncode == 4
    monitor = vmom(*words, "--resume", "--", "-ksp_monitor").stdout
    resumed = json.loads((tmp_path / "again/summary.json").read_text())
    assert impedance(resumed) == pytest.approx(impedance(expected), rel=1e-9)
    assert resumed["results"][0]["iterations"] > monitor.count("KSP Residual") > 0

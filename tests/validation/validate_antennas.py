"""Antennas against reference values, textbooks, NEC-2 and openEMS. Arguments name the parts to run:
dipole, wires, small, booker, lens, sweep, openems."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import yaml
from scipy.constants import epsilon_0, mu_0

from support import antennas
from support.antennas import imbalance, impedance, matrix
from support.running import ROOT, solve
from support.tables import percent, run_parts, scratch

BAND = {"start": 250, "stop": 350, "points": 101}


def run(scene):
    with scratch() as folder:
        return solve(folder, {**scene, "outputs": {"fields": False}})


def config(name, **changes):
    return {**yaml.safe_load((ROOT / "configs" / f"{name}.yaml").read_text()), **changes}


def ohms(z):
    return f"{z.real:.1f} {'−' if z.imag < 0 else '+'} {abs(z.imag):.1f}j"


def column(summary, name):
    return np.array([result[name] for result in summary["results"]])


def dipole():
    yield ("Scheme", "GHz", "1 voxel thick", "2", "3", "4", "From the prototype's"), True
    for (scheme, frequency), expected in antennas.BAR_DIPOLE.items():
        got = np.array([impedance(run(antennas.bar_dipole(voxels, scheme, frequency)))[0]
                        for voxels in (1, 2, 3, 4)])
        error = np.abs(got / expected - 1).max()
        yield (f"`{scheme}`", frequency, *map(ohms, got), percent(error)), error < 0.01


def wires():
    yield ("Wires", "GHz", "Entry", "vmom", "NEC-2", "Difference"), True
    one, two = [(81, 0, 0)], [(81, 0, 0), (73, 32, 0)]
    for layout, frequency in (one, 250), (one, 280), (one, 310), (two, 280):
        got = matrix(run(antennas.wire_dipoles(81, layout, frequency))["results"][0], "z_ohm")
        with scratch() as folder:
            expected = antennas.nec_impedances(folder, 81, layout, frequency)
        for i, j in zip(*np.triu_indices(len(layout))):
            error = abs(got[i, j] / expected[i, j] - 1)
            yield (len(layout), frequency, f"Z{i + 1}{j + 1}", ohms(got[i, j]),
                   ohms(expected[i, j]), percent(error)), error < 0.035


def small():
    yield ("Antenna", "Figure", "vmom", "Textbook", "Difference"), True
    short = run(antennas.wire_dipoles(21, [(21, 0, 0)], 0.6))
    loop = impedance(run(antennas.square_loop(32, 1)))[0]
    rows = [("dipole, λ/1000", "directivity", 10**(column(short, "max_directivity_dbi")[0] / 10),
             1.5, 1e-3),
            ("square loop, λ/300 a side", "L in nH", loop.imag / (2 * np.pi),
             1e9 * antennas.square_loop_inductance(32), 0.03),
            ("the same", "R in µΩ", 1e6 * loop.real, 1e6 * antennas.square_loop_resistance(1),
             0.01)]
    for name, figure, got, expected, limit in rows:
        error = abs(got / expected - 1)
        yield (name, figure, f"{got:.4f}", f"{expected:.4f}", percent(error)), error < limit


def booker():
    yield ("GHz", "Strip", "Slot", "Their product, from η²/4"), True
    frequencies = [250, 280, 310]
    strip, slot = (impedance(run(scene))
                   for scene in antennas.strip_and_slot(0.0125, (2.4, 3.2), frequencies))
    errors = np.abs(strip * slot / (mu_0 / epsilon_0 / 4) - 1)
    for frequency, first, second, error in zip(frequencies, strip, slot, errors):
        yield (frequency, ohms(first), ohms(second), percent(error)), error < 0.1


def lens():
    yield ("Scene", "Z11", "Directivity", "Iterations", "Power balance", "Asymmetry of Z",
           "Norm of S"), True
    for name in "lens-antenna", "lens-array", "slot-lens":
        result, = run(config(name))["results"]
        z, norm = matrix(result, "z_ohm"), np.linalg.norm(matrix(result, "s"), 2)
        asymmetry = np.abs(z - z.T).max() / np.abs(z).max()
        sound = imbalance(result) < 1e-3 and asymmetry < 1e-6 and norm < 1
        if name == "lens-antenna":
            sound = (sound and abs(z[0, 0] / (139 + 34j) - 1) < 0.01 and result["iterations"] <= 70
                     and abs(result["max_directivity_dbi"] - 8.8) < 0.1)
        yield (f"`{name}.yaml`", ohms(z[0, 0]), f"{result['max_directivity_dbi']:.2f} dBi",
               result["iterations"], f"{imbalance(result):.0e}",
               f"{asymmetry:.0e}" if len(z) > 1 else "", f"{norm:.3f}"), sound


def sweep():
    yield ("Solves of 101", "Estimated error of S", "Error of S", "Of directivity",
           "Of radiation efficiency"), True
    coarse = {"grid": {"step": 0.05}, "symmetry": {"x": "electric"}}
    exact, fitted = (run(config("lens-antenna", frequencies=band, **coarse))
                     for band in (BAND, {**BAND, "adaptive": True}))
    error = np.abs((column(fitted, "s") - column(exact, "s")) @ [1, 1j]).max()
    directivity = np.abs(column(fitted, "max_directivity_dbi")
                         - column(exact, "max_directivity_dbi")).max()
    efficiency = max(abs(first["radiation"] - second["radiation"]) for first, second
                     in zip(column(fitted, "efficiency"), column(exact, "efficiency")))
    solves = fitted["sweep"]["solves"]
    yield (solves, f"{fitted['sweep']['estimated_error']:.0e}", f"{error:.0e}",
           f"{directivity:.0e} dB", f"{efficiency:.0e}"), solves <= 15 and error < 1e-3


def openems():
    with scratch() as folder:
        subprocess.run([sys.executable, Path(__file__).with_name("openems_lens.py"), folder],
                       check=True, capture_output=True)
        peer = json.loads((folder / "lens.json").read_text())
    ours = run(config("lens-antenna", frequencies={**BAND, "adaptive": True},
                      symmetry={"x": "electric", "y": "magnetic"}))
    z, peer_z = impedance(ours), np.array(peer["z_ohm"]) @ [1, 1j]
    yield ("", "vmom", "openEMS", "Difference"), True
    for hertz, expected in peer["max_directivity_dbi"].items():
        frequency = round(float(hertz) / 1e9)
        i = frequency - BAND["start"]
        got = ours["results"][i]["max_directivity_dbi"]
        yield (f"Z at {frequency} GHz", ohms(z[i]), ohms(peer_z[i]),
               percent(abs(z[i] / peer_z[i] - 1))), True
        yield (f"Directivity at {frequency} GHz", f"{got:.2f} dBi", f"{expected:.2f} dBi",
               f"{abs(got - expected):.2f} dB"), abs(got - expected) < 0.3
    error = np.abs((z - 50) / (z + 50) - (peer_z - 50) / (peer_z + 50)).max()
    yield ("S, at worst of 101 frequencies", "", "", f"{error:.3f}"), error < 0.05
    yield ("Run time", f"{ours['timing_s']['total']:.0f} s", f"{peer['seconds']:.0f} s", ""), True


if __name__ == "__main__":
    run_parts([dipole, wires, small, booker, lens, sweep, openems])

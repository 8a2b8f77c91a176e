"""The antenna of configs/lens-antenna.yaml in openEMS (FDTD), on one thread.

    openems_lens.py FOLDER      writes FOLDER/lens.json
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
from CSXCAD import ContinuousStructure
from openEMS import openEMS
from scipy.constants import epsilon_0

STEP, GAP, THICKNESS = 0.025, 0.1, 0.05  # mm
FREQUENCIES = np.linspace(250e9, 350e9, 101)
PATTERN_FREQUENCIES = [250e9, 294e9, 350e9]


def mesh_lines(low, high):
    """The solver's own step over the antenna, then growing cells of air and 8 of absorber."""
    margin = np.cumsum([0.025, 0.032, 0.04] + [0.05] * 15)
    inner = np.arange(round(low / STEP), round(high / STEP) + 1) * STEP
    return np.concatenate([low - margin[::-1], inner, high + margin])


def build(fdtd):
    structure = ContinuousStructure()
    fdtd.SetCSX(structure)
    grid = structure.GetGrid()
    grid.SetDeltaUnit(1e-3)
    for axis, low, high in (("x", -1, 1), ("y", -1, 1), ("z", -THICKNESS, 1.4)):
        grid.SetLines(axis, mesh_lines(low, high))
    conductivity = 0.001 * 2.34 * epsilon_0 * 2 * np.pi * 300e9
    plastic = structure.AddMaterial("plastic", epsilon=2.34, kappa=conductivity)
    plastic.AddSphere([0, 0, 0.39], 1, priority=1)
    plastic.AddCylinder([0, 0, 0], [0, 0, 0.39], 1, priority=3)
    structure.AddMaterial("air", epsilon=1).AddBox([-1, -1, -0.7], [1, 1, 0], priority=2)
    metal = structure.AddMetal("metal")
    side = THICKNESS / 2
    for sign in (-1, 1):
        metal.AddBox([sign * GAP / 2, -side, -THICKNESS], [sign * 0.25, side, 0], priority=4)
    port = fdtd.AddLumpedPort(1, 100, [-GAP / 2, -side, -THICKNESS], [GAP / 2, side, 0], "x", 1,
                              priority=5)
    return port, fdtd.CreateNF2FFBox(frequency=PATTERN_FREQUENCIES)


def gap_capacitance():
    """The current probe rings the gap's cells, and so leaves out what charges them. Those of the
    top layer are half plastic."""
    rows = THICKNESS / STEP + 1
    return epsilon_0 * rows * (rows - 1 + (1 + 2.34) / 2) * STEP**2 / GAP * 1e-3


def main(folder):
    np.float = float  # openEMS 0.0.35 still uses this name
    fdtd = openEMS(EndCriteria=1e-5, NrTS=6000)
    fdtd.SetGaussExcite(300e9, 100e9)
    fdtd.SetBoundaryCond(["PML_8"] * 6)
    port, box = build(fdtd)
    start = time.monotonic()
    fdtd.Run(str(folder), verbose=0, numThreads=1)
    seconds = time.monotonic() - start
    port.CalcPort(str(folder), FREQUENCIES)
    impedance = 1 / (port.if_tot / port.uf_tot + 2j * np.pi * FREQUENCIES * gap_capacitance())
    far = box.CalcNF2FF(str(folder), PATTERN_FREQUENCIES, np.arange(0, 181, 6), [0, 45, 90])
    (folder / "lens.json").write_text(json.dumps({
        "seconds": seconds, "z_ohm": [[z.real, z.imag] for z in impedance],
        "max_directivity_dbi": dict(zip(PATTERN_FREQUENCIES, 10 * np.log10(far.Dmax)))}))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())

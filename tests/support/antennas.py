"""Small antennas as scenes, in millimetres and gigahertz, and their independent references."""

import re
import subprocess

import numpy as np
from scipy.constants import c, mu_0

WIRE_RADIUS = 0.2  # of a wire of no thickness, in steps

# The impedance of bar_dipole, 1 to 4 voxels thick, from an independent prototype of both schemes.
BAR_DIPOLE = {("edge", 250): [74.6 - 6.5j, 69.5 - 9.7j, 68.1 - 10.9j, 67.4 - 11.7j],
              ("edge", 300): [128.1 + 13.9j, 118.2 + 25.6j, 115.2 + 27.9j, 113.7 + 28.4j],
              ("voxel", 300): [102.9 + 16.7j, 115.8 + 49.1j, 88.9 - 27.1j, 91.9 - 38.7j]}


def scene_of(shapes, ports, step, frequencies=300, scheme="edge", **more):
    return {"units": {"length": "mm", "frequency": "GHz"}, "frequencies": frequencies,
            "grid": {"step": step, "scheme": scheme}, "materials": {"metal": {"sigma": 1e7}},
            "shapes": shapes, "ports": ports, **more}


def cuboid(size, center=(0, 0, 0), material="pec", **more):
    return {"type": "cuboid", "size": list(size), "center": list(center), "material": material,
            **more}


def port(size, center=(0, 0, 0), direction="x", **more):
    return {"size": list(size), "center": list(center), "direction": direction, **more}


def bar_dipole(voxels, scheme="edge", frequencies=300, **more):
    """0.5 mm long and 0.05 mm square, with a gap of 0.1 mm, and a number of voxels thick."""
    center = (0, 0.025, 0.025)
    return scene_of([cuboid((0.5, 0.05, 0.05), center, "metal")],
                    [port((0.1, 0.05, 0.05), center, material="metal")],
                    0.05 / voxels, frequencies, scheme, **more)


def wire_dipoles(cells, wires, frequencies=300, **more):
    """Parallel wires, each an odd number of steps long at (y, z) steps, with gaps of one step.
    `cells` steps make half a millimetre."""
    step = 0.5 / cells
    centers = [(step / 2, y * step, z * step) for _, y, z in wires]
    return scene_of([cuboid((wire[0] * step, 0, 0), at) for wire, at in zip(wires, centers)],
                    [port((step, 0, 0), at) for at in centers], step, frequencies, **more)


def square_loop(cells, frequencies, **more):
    """A wire loop with sides of 1 mm."""
    step = 1 / cells
    sides = [cuboid((1, 0, 0), (0, y, 0)) for y in (-0.5, 0.5)]
    sides += [cuboid((0, 1, 0), (x, 0, 0)) for x in (-0.5, 0.5)]
    return scene_of(sides, [port((2 * step, 0, 0), (0, 0.5, 0))], step, frequencies, **more)


def square_loop_inductance(cells):
    """Of that loop, with its current on the wire's surface."""
    return 2 * mu_0 * 1e-3 / np.pi * (np.log(cells / WIRE_RADIUS) - 0.774)


def square_loop_resistance(frequency):
    return 320 * np.pi**4 * (1e-3 * frequency * 1e9 / c)**4


def strip_and_slot(step, sheet, frequencies):
    """A slot of 0.5 by 0.1 mm in a sheet, and its complement. The slot's rim is metal, so the strip
    that covers just its open edges is one step smaller."""
    center = (step / 2, step / 2, 0)
    strip = scene_of([cuboid((0.5 - step, 0.1 - step, 0), center)],
                     [port((0.1 + step, 0.1 - step, 0), center)], step, frequencies)
    slot = scene_of([cuboid((*sheet, 0)), cuboid((0.5, 0.1, step), material="background")],
                    [port((0.1, 0.1, 0), direction="y")], step, frequencies,
                    symmetry={"x": "magnetic", "y": "electric"})
    return strip, slot


def matrix(result, name):
    return np.array(result[name]) @ [1, 1j]


def impedance(summary):
    """Of the first port, at each frequency."""
    return np.array([matrix(result, "z_ohm")[0, 0] for result in summary["results"]])


def imbalance(result):
    """What the powers leave unexplained, relative to what the antenna takes."""
    power = result["power_w"]
    return abs((power["radiated"] + power["lost"]) / (power["input"] - power["source"]) - 1)


def nec_impedances(folder, cells, wires, frequency):
    """The impedance matrix of wire_dipoles by nec2c, a thousand times larger and slower."""
    step = 0.5 / cells
    cards = ["CE"]
    for tag, (count, y, z) in enumerate(wires, 1):
        across = f"{y * step:.8f} {z * step:.8f}"
        cards.append(f"GW {tag} {count} {-count * step / 2:.8f} {across} {count * step / 2:.8f} "
                     f"{across} {WIRE_RADIUS * step:.8f}")
    cards += ["GE 0", "EK", f"FR 0 1 0 0 {frequency} 0"]
    for tag, wire in enumerate(wires, 1):
        cards += [f"EX 0 {tag} {wire[0] // 2 + 1} 0 1 0", "XQ"]
    (folder / "wires.nec").write_text("\n".join(cards + ["EN", ""]))
    subprocess.run(["nec2c", "-i", "wires.nec", "-o", "wires.out"], cwd=folder, check=True)
    counts = np.array([wire[0] for wire in wires])
    feeds = np.cumsum(counts) - counts + counts // 2
    columns = []
    for table in (folder / "wires.out").read_text().split("CURRENTS AND LOCATION")[1:]:
        rows = [line.split() for line in re.findall(r"^ +\d+ +\d+ +-?\d*\..*", table, re.M)]
        columns.append([complex(float(rows[feed][6]), float(rows[feed][7])) for feed in feeds])
    return np.linalg.inv(np.transpose(columns))

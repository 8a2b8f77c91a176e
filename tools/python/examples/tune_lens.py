"""Finds the extension under a plastic hemisphere that gives its dipole the most broadside gain.

The grid has room for the longest extension, so its reaction integrals are computed once and every
trial reuses them. From a checkout:

    PYTHONPATH=tools/python python3 tools/python/examples/tune_lens.py out/tuning
"""

import argparse
from pathlib import Path

from scipy.optimize import minimize_scalar

import vmom

RADIUS = 1.0  # mm
SHORTEST, LONGEST = 0.2, 1.6


def lens_antenna(step: float) -> vmom.Scene:
    scene = vmom.Scene({
        "units": {"length": "mm", "frequency": "GHz"},
        "frequencies": 300,
        "grid": {"step": step, "size": [2 * RADIUS, 2 * RADIUS, RADIUS + LONGEST],
                 "center": [0, 0, (RADIUS + LONGEST) / 2]},
        "materials": {"plastic": {"eps": 2.34, "tan_delta": 0.001}},
        "outputs": {"far_field": {"theta": 0, "phi": 0}, "fields": False},
    })
    scene.add_shape("sphere", "plastic", name="dome", radius=RADIUS, truncation=90)
    scene.add_shape("cylinder", "plastic", name="extension", radius=RADIUS)
    scene.add_shape("cuboid", "pec", name="dipole", size=[0.4, 0, 0])
    scene.add_port("feed", size=[0.2, 0, 0], direction="x")
    extend(scene, SHORTEST)
    return scene


def extend(scene: vmom.Scene, extension: float) -> None:
    scene["shapes.dome.center"] = [0, 0, extension]
    scene["shapes.extension.center"] = [0, 0, extension / 2]
    scene["shapes.extension.height"] = extension


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path, help="for the grid, the trials and the best scene")
    parser.add_argument("--step", type=float, default=0.05, help="in mm; it must divide 0.1")
    parser.add_argument("--within", type=float, default=0.01, help="of the best extension, in mm")
    parser.add_argument("--ranks", type=int, default=1)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)

    scene = lens_antenna(options.step)
    scene["grid.file"] = vmom.precompute(scene, options.folder / "grid.h5", ranks=options.ranks,
                                         force=True)

    def loss(extension: float) -> float:
        extend(scene, extension)
        with vmom.run(scene, options.folder / "trial", ranks=options.ranks, force=True) as results:
            gain = float(results["far_field/gain_dbi"].item())
            impedance = complex(results["z_ohm"].item())
        print(f"extension {extension:.3f} mm: {gain:5.2f} dBi, Z = {impedance:.1f} ohm", flush=True)
        return -gain

    best = minimize_scalar(loss, bounds=(SHORTEST, LONGEST), method="bounded",
                           options={"xatol": options.within})
    extend(scene, best.x)
    scene.save(options.folder / "best.yaml")
    print(f"best: {best.x:.3f} mm with {-best.fun:.2f} dBi, after {best.nfev} trials")


if __name__ == "__main__":
    main()

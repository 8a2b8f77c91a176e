"""Does the error that `vmom converge` states cover the Mie series?"""

import json
import math
import sys
import tempfile
from pathlib import Path

from support.mie import Sphere
from support.running import vmom, write_scene

# Permittivity, diameter in wavelengths, voxels across, scheme and smoothing.
CASES = [
    (2.34, 1.0, 16, "edge", True),
    (4, 1.0, 20, "edge", True),
    (11.9, 0.5, 18, "edge", True),
    (12 - 1j, 0.4, 14, "edge", True),
    (math.inf, 0.3, 10, "edge", True),
    (4, 0.5, 12, "edge", False),
    (4, 0.5, 12, "voxel", True),
    (4, 0.5, 12, "voxel", False),
]


def extinction(folder, eps, diameter, across, scheme, smoothing):
    metal = eps == math.inf
    scene = write_scene(folder / "sphere.yaml", {
        "units": {"length": "m", "frequency": "Hz"}, "frequencies": 299792458,
        "grid": {"step": diameter / across, "scheme": scheme, "smoothing": smoothing},
        "materials": {} if metal else {"body": {"eps": eps.real, "eps_loss": abs(eps.imag)}},
        "shapes": [{"type": "sphere", "radius": diameter / 2,
                    "material": "pec" if metal else "body"}],
        "plane_wave": {"theta": 180, "phi": 0, "e_theta": 1}})
    return json.loads(vmom("converge", scene, "--json").stdout)["figures"][0]


def main():
    print("| Sphere | Grid | Finest step | Extrapolated | Stated error | Trend |")
    print("|---|---|---|---|---|---|")
    missed = 0
    for case in CASES:
        eps, diameter, across, scheme, smoothing = case
        with tempfile.TemporaryDirectory() as folder:
            figure = extinction(Path(folder), *case)
        exact = Sphere(diameter / 2, eps).extinction
        missed += abs(figure["extrapolated"] - exact) > figure["error"]
        print(f"| {'pec' if eps == math.inf else f'ε = {eps:g}'}, D = {diameter:g} λ "
              f"| {across} across, `{scheme}`{'' if smoothing else ', not smoothed'} "
              f"| {100 * (figure['values'][-1] / exact - 1):+.2f} % "
              f"| {100 * (figure['extrapolated'] / exact - 1):+.2f} % "
              f"| {100 * figure['error'] / exact:.2f} % | {figure['trend']} |")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())

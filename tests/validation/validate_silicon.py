"""A dipole under silicon lenses: iterations, time and memory of the preconditioners, on two ranks.
It takes about ten minutes and 15 GiB."""

import os
import resource
import sys
import tempfile
from pathlib import Path

from support.running import solve

WALLS = {"x": "electric", "y": "magnetic"}
CASES = [  # diameter, voxels in a wavelength, preconditioner, walls, most iterations
    (1, 20, "metal", None, None),
    (1, 20, "sparse", None, 30),
    (2, 30, "sparse", WALLS, None),
    (2, 30, "auto", None, None),
]
MOST_GIB = 20


def lens(diameter, sampling, preconditioner, walls):
    step = 1 / sampling
    height = round(0.19 * diameter * sampling) * step
    silicon = {"eps": 11.9}
    return {
        "units": {"length": {"wavelength_at": 300}, "frequency": "GHz"},
        "frequencies": 300,
        "grid": {"step": step},
        "shapes": [
            {"type": "sphere", "radius": diameter / 2, "truncation": 90,
             "center": [0, 0, height], "material": silicon},
            {"type": "cylinder", "radius": diameter / 2, "height": height,
             "center": [0, 0, height / 2], "material": silicon},
            {"type": "cuboid", "size": [0.2, 0, 0], "material": "pec"}],
        "ports": [{"name": "feed", "size": [2 * step, 0, 0], "direction": "x"}],
        "solver": {"preconditioner": preconditioner},
        **({"symmetry": walls} if walls else {})}


def main():
    print("| D / λ₀ | λ₀ / Δ | Walls | Preconditioner | Iterations | Seconds | GiB | Z, Ω |")
    print("|---" * 8 + "|")
    met = True
    for diameter, sampling, preconditioner, walls, most in CASES:
        with tempfile.TemporaryDirectory(prefix="vmom-validate-") as folder:
            summary = solve(Path(folder), lens(diameter, sampling, preconditioner, walls),
                            "--quiet", ranks=2, timeout=3600)
        # The cases grow, so the largest rank so far is this one's. Twice that bounds the two.
        gib = 2 * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 2 ** 20
        result = summary["results"][0]
        impedance = complex(*result["z_ohm"][0][0])
        print(f"| {diameter} | {sampling} | {len(walls or {})} | `{preconditioner}` | "
              f"{result['iterations']} | {summary['timing_s']['total']:.1f} | ≤ {gib:.1f} | "
              f"{impedance:.1f} |", flush=True)
        met = met and gib <= MOST_GIB and result["iterations"] <= (most or sys.maxsize)
    return os.EX_OK if met else 1


if __name__ == "__main__":
    sys.exit(main())

"""Thermal emission against reference values, Kirchhoff's law and its own error bar. Arguments
name the parts to run: cube, spheres, coverage, silicon, waveguide."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import yaml

from support.radiometry import (CUBE, GHZ, cube, figures, kirchhoff_slab, kirchhoff_sphere,
                                material_of, power, slab_scene, sphere, theta)
from support.running import ROOT, solve


def run(scene):
    with tempfile.TemporaryDirectory(prefix="vmom-validate-") as folder:
        return solve(Path(folder), {**scene, "outputs": {"fields": False}})


def reference_cube():
    yield "| Edge / λ | P/Θ | `trace` error | `modal` error | `modal` solves |", True
    for edge, (expected, _) in CUBE.items():
        trace, modal = (run(cube(edge, 11, "voxel", method=name)) for name in ("trace", "modal"))
        errors = [abs(power(summary) / theta() / expected - 1) for summary in (trace, modal)]
        yield (f"| {edge} | {expected} | {errors[0]:.0e} | {errors[1]:.0e} | "
               f"{figures(modal)['solves']} |"), errors[0] < 1e-4 and errors[1] < 1e-3


def spheres():
    sizes = [0.01, 0.1, 1, 3]
    yield "| ε | Voxels across | " + " | ".join(f"ka = {ka}" for ka in sizes) + " |", True
    for eps, across in [(2.25 - 0.1j, 20), (4 - 1j, 20), (12 - 1j, 36)]:
        errors = [power(run(sphere(ka, across, material_of(eps), method="modal")))
                  / (theta() * kirchhoff_sphere(ka, eps)) - 1 for ka in sizes]
        yield (f"| {eps.real:g} − {-eps.imag:g}j | {across} | "
               + " | ".join(f"{100 * error:+.2f} %" for error in errors) + " |",
               max(map(abs, errors)) < 0.01)


def coverage(seeds=300):
    yield "| Body | Bias | Its standard error | Within one error bar | Within two |", True
    bodies = {"cube, `voxel`": cube(0.4, 4, "voxel", material_of(4 - 2j)),
              "smoothed sphere, `edge`": sphere(1, 4, material_of(4 - 2j))}
    for name, scene in bodies.items():
        exact = power(run({**scene, "thermal": {"temperature": 300, "method": "trace"}}))
        scene["thermal"].update(method="monte_carlo", realizations=32, rms_field=False)
        runs = [figures(run({**scene, "thermal": {**scene["thermal"], "seed": seed}}))
                for seed in range(seeds)]
        misses = np.array([one["power_w_per_hz"] / exact - 1 for one in runs])
        bars = np.array([one["std_error_w_per_hz"] / exact for one in runs])
        noise, within = misses.std() / np.sqrt(seeds), np.mean(abs(misses) < bars)
        yield (f"| {name} | {100 * misses.mean():+.2f} % | {100 * noise:.2f} % | "
               f"{100 * within:.0f} % | {100 * np.mean(abs(misses) < 2 * bars):.0f} % |",
               abs(misses.mean()) < 3 * noise and abs(within - 0.68) < 3 * 0.47 / np.sqrt(seeds))


def silicon():
    yield "| Silicon cube, GHz | `modal` solves | Change at a 100 times lower tolerance |", True
    scene = yaml.safe_load((ROOT / "configs" / "thermal-silicon.yaml").read_text())
    for frequency in 187, 450:
        usual, tight = (run({**scene, "frequencies": frequency, "solver": {"tolerance": tolerance}})
                        for tolerance in (1e-4, 1e-6))
        change = abs(power(usual) / power(tight) - 1)
        yield f"| {frequency} | {figures(usual)['solves']} | {change:.0e} |", change < 1e-3


def waveguide():
    yield "| Guide / λ | Slab / λ | ε | Modes | Error against Θ Σ (1 − \\|Γ\\|²) |", True
    for width, height, thickness, eps in [(0.8, 0.4, 0.25, 12 - 1j), (5.3, 3.1, 0.25, 12 - 1j),
                                          (20.2, 15.1, 10, 12 - 30j)]:
        modes = kirchhoff_slab(width, height, thickness, eps, 1)
        found = power(run(slab_scene(width, height, thickness, material_of(eps))))
        error = abs(found / (theta(GHZ * 1e9) * sum(modes.values())) - 1)
        yield (f"| {width} × {height} | {thickness} | {eps.real:g} − {-eps.imag:g}j | "
               f"{len(modes)} | {error:.0e} |"), error < 1e-6


PARTS = {"cube": reference_cube, "spheres": spheres, "coverage": coverage, "silicon": silicon,
         "waveguide": waveguide}


def main():
    missed = False
    for name in sys.argv[1:] or PARTS:
        rows = PARTS[name]()
        heading, _ = next(rows)
        print(f"\n{heading}\n|" + "---|" * (heading.count(" | ") + 1))
        for row, met in rows:
            print(row if met else f"{row} MISSED", flush=True)
            missed |= not met
    sys.exit(missed)


if __name__ == "__main__":
    main()

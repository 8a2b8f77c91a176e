"""Thermal emission against reference values, Kirchhoff's law and its own error bar. Arguments
name the parts to run."""

import numpy as np
import yaml

from support.radiometry import (CUBE, cube, figures, kirchhoff_slab, kirchhoff_sphere, power,
                                slab_scene, sphere, theta)
from support.running import ROOT, solve
from support.scattering import material as material_of
from support.tables import run_parts, scratch


def run(scene):
    with scratch() as folder:
        return solve(folder, {**scene, "outputs": {"fields": False}}, timeout=7200)


def written(eps):
    return f"{eps.real:g} − {-eps.imag:g}j"


def cubes():
    yield ["Edge / λ", "P / Θ", "Error of `trace`", "Error of `modal`", "Its solves"], True
    for edge, (expected, _) in CUBE.items():
        trace, modal = (run(cube(edge, 11, "voxel", method=name)) for name in ("trace", "modal"))
        errors = [abs(power(summary) / theta() / expected - 1) for summary in (trace, modal)]
        yield ([edge, expected, *(f"{error:.0e}" for error in errors), figures(modal)["solves"]],
               errors[0] < 1e-4 and errors[1] < 1e-3)


def largest():
    """The thesis's largest matrix, which takes 9.2 GB."""
    yield ["Unknowns", "`trace`", "`modal`", "Their difference"], True
    trace, modal = (run(cube(0.5, 20, "voxel", method=name)) for name in ("trace", "modal"))
    difference = abs(power(modal) / power(trace) - 1)
    times = [f"{summary['timing_s']['total']:.0f} s" for summary in (trace, modal)]
    yield [trace["grid"]["unknowns"], *times, f"{difference:.0e}"], difference < 1e-3


def spheres():
    sizes = [0.01, 0.1, 1, 3]
    yield ["ε", "Voxels across", *(f"ka = {ka}" for ka in sizes)], True
    for eps, across in [(2.25 - 0.1j, 20), (4 - 1j, 24), (12 - 1j, 36)]:
        errors = [power(run(sphere(ka, across, material_of(eps), method="modal")))
                  / (theta() * kirchhoff_sphere(ka, eps)) - 1 for ka in sizes]
        yield ([written(eps), across, *(f"{100 * error:+.2f} %" for error in errors)],
               max(map(abs, errors)) < 0.01)


def coverage(seeds=200):
    yield ["Body", "Bias", "Its standard error", "Within one error bar", "Within two"], True
    bodies = {"cube, `voxel`": cube(0.4, 4, "voxel", material_of(4 - 2j)),
              "smoothed sphere, `edge`": sphere(1, 4, material_of(4 - 2j))}
    for name, scene in bodies.items():
        exact = power(run({**scene, "thermal": {"temperature": 300, "method": "trace"}}))
        scene["thermal"].update(method="monte_carlo", realizations=32, rms_field=False)
        runs = [figures(run({**scene, "thermal": {**scene["thermal"], "seed": seed}}))
                for seed in range(seeds)]
        misses = np.array([one["power_w_per_hz"] / exact - 1 for one in runs])
        bars = np.array([one["std_error_w_per_hz"] / exact for one in runs])
        noise = misses.std() / np.sqrt(seeds)
        within = [np.mean(abs(misses) < count * bars) for count in (1, 2)]
        yield ([name, f"{100 * misses.mean():+.2f} %", f"{100 * noise:.2f} %",
                *(f"{100 * fraction:.0f} %" for fraction in within)],
               abs(misses.mean()) < 3 * noise and abs(within[0] - 0.68) < 3 * 0.47 / np.sqrt(seeds))


def silicon():
    yield ["GHz", "Solves", "Change at a hundredth of the tolerance"], True
    scene = yaml.safe_load((ROOT / "configs" / "thermal-silicon.yaml").read_text())
    for frequency in 187, 450:
        usual, tight = (run({**scene, "frequencies": frequency, "solver": {"tolerance": tolerance}})
                        for tolerance in (1e-4, 1e-6))
        change = abs(power(usual) / power(tight) - 1)
        yield [frequency, figures(usual)["solves"], f"{change:.0e}"], change < 1e-3


def waveguide():
    yield ["Guide / λ", "Slab / λ", "ε", "Modes", "Error against Kirchhoff's law"], True
    for width, height, thickness, eps in [(0.8, 0.4, 0.25, 12 - 1j), (5.3, 3.1, 0.25, 12 - 1j),
                                          (20.21, 15.13, 10, 12 - 30j)]:
        modes = kirchhoff_slab(width, height, thickness, eps, 1)
        found = power(run(slab_scene(width, height, thickness, material_of(eps))))
        error = abs(found / (theta() * sum(modes.values())) - 1)
        yield ([f"{width} × {height}", thickness, written(eps), len(modes), f"{error:.0e}"],
               error < 1e-6)


if __name__ == "__main__":
    run_parts([cubes, largest, spheres, coverage, silicon, waveguide])

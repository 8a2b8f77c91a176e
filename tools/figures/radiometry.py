"""Usage: radiometry.py WORK [FIGURE...]

Solves the examples of configs/ into the folder WORK and draws the figures of docs/radiometry.md.
Runs that WORK already holds are kept, and a stopped one carries on."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, Callable

import h5py
import numpy as np
from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parents[2]
VMOM = Path(os.environ.get("VMOM_BUILD", ROOT / "build")) / "vmom"
DOPINGS = {"8.8e21": r"$8.8 \times 10^{21}$ m$^{-3}$", "8.8e20": r"$8.8 \times 10^{20}$ m$^{-3}$"}
Results = list[dict[str, Any]]


def solve(folder: Path, config: str, *changes: str) -> Results:
    if not (folder / "summary.json").exists():
        overrides = [word for change in changes for word in ("--set", change)]
        subprocess.run([str(VMOM), "run", str(ROOT / "configs" / f"{config}.yaml"), "-o",
                        str(folder), "--resume", "--quiet", *overrides], check=True)
    return list(json.loads((folder / "summary.json").read_text())["results"])


def column(results: Results, *path: str) -> Any:
    values: list[Any] = results
    for key in path:
        values = [value[key] for value in values]
    return np.array(values)


def gigahertz(results: Results) -> Any:
    return column(results, "frequency_hz") / 1e9


def silicon_cube(work: Path, doping: str) -> Results:
    # Higher up, the lightly doped cube rings in modes that this grid does not resolve.
    band = ["frequencies=[50, 100, 187, 300, 450]"] if doping == "8.8e20" else []
    return solve(work / doping, "thermal-silicon", f"materials.wafer.silicon.electrons={doping}",
                 "solver.tolerance=1e-3", *band)


def draw_cube(figure: Figure, work: Path) -> None:
    axes = figure.subplots()
    results = solve(work / "cube", "thermal-cube", "solver.tolerance=1e-3", "thermal.method=modal")
    axes.plot(gigahertz(results) / 300, column(results, "thermal", "emissivity"), ".-",
              label="cube")
    axes.axhline(1, color="black", linewidth=0.8, label="black body")
    axes.set(xlabel="edge / wavelength", ylabel="emissivity", title="Cube, ε = 12 − j, 11³ voxels")
    axes.legend()


def draw_silicon(figure: Figure, work: Path) -> None:
    spectrum, emissivity = figure.subplots(1, 2)
    for doping, label in DOPINGS.items():
        results = silicon_cube(work, doping)
        spectrum.loglog(gigahertz(results), column(results, "thermal", "power_w_per_hz"), "o-",
                        label=label)
        emissivity.plot(gigahertz(results), column(results, "thermal", "emissivity"), "o-")
    results = silicon_cube(work, "8.8e21")
    spectrum.loglog(gigahertz(results), column(results, "thermal", "black_body_w_per_hz"),
                    color="black", linewidth=0.8, label="black body")
    spectrum.set(xlabel="frequency (GHz)", ylabel="power (W/Hz)", title="Silicon cube at 300 K")
    emissivity.set(xlabel="frequency (GHz)", ylabel="emissivity", ylim=(0, None))
    spectrum.legend()


def draw_material(figure: Figure, work: Path) -> None:
    results = solve(work / "material", "waveguide", "waveguide.slab.material=wafer",
                    "frequencies={start: 10, stop: 1000, points: 100}")
    *complex_panels, depth = figure.subplots(1, 3)
    for axes, key, label in zip(complex_panels, ("wave_impedance_ohm", "resistivity_ohm_m"),
                                ("wave impedance (Ω)", "resistivity (Ω m)")):
        axes.plot(gigahertz(results), column(results, "materials", "wafer", key),
                  label=["real", "imaginary"])
        axes.set(xlabel="frequency (GHz)", ylabel=label, ylim=(0, None))
    complex_panels[1].legend()
    depth.plot(gigahertz(results), 1e6 * column(results, "materials", "wafer", "skin_depth_m"))
    depth.set(xlabel="frequency (GHz)", ylabel="skin depth (µm)", ylim=(0, None))


def draw_shares(figure: Figure, work: Path) -> None:
    frequencies = np.round(gigahertz(silicon_cube(work, "8.8e21"))).tolist()
    panels = figure.subplots(1, 2)
    with h5py.File(work / "8.8e21" / "result.h5") as file:
        for axes, frequency in zip(panels, (187, 917)):
            shares = file[f"results/{frequencies.index(frequency)}/emission/power_w_per_hz"]
            cut = shares[:, :, shares.shape[2] // 2, 0]
            image = axes.imshow(10 * np.log10(cut.T / cut.max()), vmin=-5, vmax=0, origin="lower",
                                extent=(-250, 250, -250, 250), cmap="inferno")
            axes.set(xlabel="x (µm)", ylabel="y (µm)", title=f"{frequency} GHz")
    figure.colorbar(image, ax=panels, label="share of the emission (dB)", extend="min")


def draw_waveguide(figure: Figure, work: Path) -> None:
    results = solve(work / "waveguide", "waveguide")
    panels = figure.subplots(1, 3, sharey=True)
    for axes, name, shift in zip(panels, "xyz", ("50", "100", "−40")):
        power = column(results, "waveguide", "sources", name, "power_w")
        axes.semilogy(gigahertz(results), np.where(power > 0, power, np.nan))
        axes.set(xlabel="frequency (GHz)", title=f"source at {name} = {shift} µm")
    panels[0].set(ylabel="power (W)", ylim=(1e-24, None))


FIGURES: dict[str, tuple[Callable[[Figure, Path], None], float]] = {
    "cube": (draw_cube, 5.5), "silicon": (draw_silicon, 8), "material": (draw_material, 9),
    "shares": (draw_shares, 8), "waveguide": (draw_waveguide, 9)}


def main() -> None:
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(FIGURES):
        sys.exit(f"{__doc__}\nFigures: {', '.join(FIGURES)}")
    for name in sys.argv[2:] or FIGURES:
        draw, width = FIGURES[name]
        figure = Figure(figsize=(width, 3.2), layout="constrained")
        draw(figure, Path(sys.argv[1]))
        figure.savefig(ROOT / "docs" / "figures" / f"radiometry-{name}.png", dpi=90)


if __name__ == "__main__":
    main()

"""Fields along lines, and the main figures against frequency."""

from urllib.parse import unquote

import numpy as np

from .common import Figures, Subject, curve, literal, panels

MOST_LINES = 6
MOST_WAVES = 4
DASHES = ("-", "--", ":", "-.")

# A figure's stem and title, then for each panel its axis and its curves.
SWEEPS = (
    ("cross_sections", "Cross-sections", {
        "Cross-section (m²)": {"cross_sections_m2/extinction": "extinction",
                               "cross_sections_m2/scattering": "scattering",
                               "cross_sections_m2/absorption": "absorption"},
        "Monostatic radar cross-section (m²)": {"cross_sections_m2/radar": "radar"}}),
    ("gain", "Peak gain and efficiency", {
        "Peak (dBi)": {"max_directivity_dbi": "directivity", "max_gain_dbi": "gain",
                       "max_realized_gain_dbi": "realised gain"},
        "Efficiency": {"efficiency/radiation": "radiation", "efficiency/total": "total"}}),
)


def lines(subject: Subject) -> Figures:
    result = subject.result
    names = [path.split("/")[1] for path in result.keys()
             if path.startswith("lines/") and path.endswith("/e_abs")][:MOST_LINES]
    if not names:
        return
    columns = min(len(names), 3)
    figure, grid = panels(columns, -(-len(names) // columns), width=7 if columns == 1 else 5)
    for axes, name in zip(grid, names):
        points = result[f"lines/{name}/position_m"] / subject.length.size
        moving = np.flatnonzero(np.ptp(points, axis=0) > 0)
        along = "xyz"[moving[0]] if len(moving) == 1 else "Distance along the line"
        x = points[:, moving[0]] if len(moving) == 1 else np.linalg.norm(points - points[0], axis=1)
        curve(axes, x, result[f"lines/{name}/e_abs"], label="|E|", linewidth=2)
        for axis, part in zip("xyz", abs(result[f"lines/{name}/e"]).T):
            curve(axes, x, part, label=f"|E{axis}|", linewidth=1, linestyle="--", marker="")
        axes.set(title=literal(unquote(name)), xlabel=f"{along} ({subject.length.name})",
                 ylabel="Field (V/m)")
    for axes in grid[len(names):]:
        axes.set_axis_off()
    grid[0].legend()
    yield "lines", f"Total field along lines at {subject.label}", figure


def sweeps(subject: Subject) -> Figures:
    results = subject.results
    x = subject.frequencies
    if len(set(x)) < 2:
        return
    waves = len(x) // len(set(x))
    for name, title, contents in SWEEPS:
        present = {axis: {path: label for path, label in curves.items() if path in results[0]}
                   for axis, curves in contents.items()}
        present = {axis: curves for axis, curves in present.items() if curves}
        if not present:
            continue
        figure, row = panels(len(present))
        for axes, (axis, curves) in zip(row, present.items()):
            for number, (path, label) in enumerate(curves.items()):
                values = results[path]
                for wave in range(min(waves, MOST_WAVES)):
                    curve(axes, x[wave::waves], values[wave::waves], color=f"C{number}",
                          linestyle=DASHES[wave if waves > 1 else number],
                          label=f"{label}, wave {wave + 1}" if waves > 1 else label)
            axes.set(xlabel=subject.frequency_axis, ylabel=axis)
            axes.legend()
        yield name, title, figure

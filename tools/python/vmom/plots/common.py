"""What all figures share."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib import cycler
from matplotlib.figure import Figure
from numpy.typing import NDArray

from .._display import frequency_unit, length_unit, result_labels
from ..results import Results

Array = NDArray[Any]
Figures = Iterator[tuple[str, str, Figure]]  # the file's stem, the title, the figure

COLOURS = ["#1f6feb", "#d9480f", "#2b8a3e", "#7048e8", "#c2255c", "#0c8599", "#a87900", "#495057"]
STYLE = {
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.grid": True,
    "axes.titlesize": "medium",
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-3, 5),
    "axes.formatter.use_mathtext": True,
    "figure.constrained_layout.h_pad": 0.08,
    "figure.constrained_layout.w_pad": 0.1,
    "grid.color": "#dde1e6",
    "legend.fontsize": "small",
    "figure.titleweight": "bold",
    "savefig.dpi": 110,
    "text.usetex": False,
}


class Subject:
    """A run, and the one result whose fields and patterns are drawn."""

    def __init__(self, results: Results, index: int) -> None:
        self.results = results
        self.index = index
        self.result = results[index]
        self.labels = result_labels(results)
        self.label = self.labels[index]
        self.length = length_unit(results)
        self.frequency = frequency_unit(results)
        self.frequencies: Array = results["frequency_hz"] / self.frequency.size
        self.frequency_axis = f"Frequency ({self.frequency.name})"


def panels(columns: int, rows: int = 1, width: float = 5.4,
           height: float = 4.2, layout: str = "constrained") -> tuple[Figure, list[Any]]:
    figure = Figure(figsize=(columns * width, rows * height), layout=layout)
    grid = list(figure.subplots(rows, columns, squeeze=False).flat)
    for axes in grid:
        axes.locator_params(axis="x", nbins=6)
    return figure, grid


def literal(name: str) -> str:
    """A user's name, kept from being read as mathematics or, in a legend, as hidden."""
    name = name if len(name) <= 40 else name[:39] + "…"
    return " " * name.startswith("_") + name.replace("$", r"\$")


def decibels(power: Array) -> Array:
    level: Array = 10 * np.log10(np.maximum(power, 1e-300))
    return level


def marker(count: int) -> str:
    """Points are marked while they are few."""
    return "o" if count <= 25 else ""


def curve(axes: Any, x: Array, y: Array, **style: Any) -> Any:
    """A line through the values that exist, in the order of x."""
    order = np.argsort(x, kind="stable")
    order = order[np.isfinite(y[order])]
    style = {"marker": marker(len(order)), "markersize": 4, **style}
    return axes.plot(x[order], y[order], **style)[0]

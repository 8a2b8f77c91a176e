"""S and Z against frequency, and the Smith chart."""

from typing import Any

import numpy as np

from .common import COLOURS, Array, Figures, Subject, curve, decibels, literal, panels

MOST_CURVES = 10
SMITH_GRID = (0.2, 0.5, 1, 2, 5)


def _pairs(count: int) -> list[tuple[int, int]]:
    """The reflections, then the couplings. The matrices are symmetric, so one triangle does."""
    couplings = [(i, j) for j in range(count) for i in range(j + 1, count)]
    return ([(i, i) for i in range(count)] + couplings)[:MOST_CURVES]


def _name(letter: str, i: int, j: int, ports: list[str]) -> str:
    entry = f"{letter}{i + 1}{',' * (len(ports) > 9)}{j + 1}"
    return f"{entry} ({literal(ports[i])})" if i == j else entry


def _smith_grid(axes: Any) -> None:
    """Lines of constant resistance and reactance, under the map (z - 1)/(z + 1)."""
    def draw(z: Array, colour: str = "#cfd4da") -> None:
        point = (z - 1) / (z + 1)
        axes.plot(point.real, point.imag, color=colour, linewidth=0.8, zorder=0)

    def label(place: complex, text: str, **align: str) -> None:
        axes.text(place.real, place.imag, text, fontsize="x-small", color="#57606a", **align)

    line = np.tan(np.linspace(-np.pi / 2, np.pi / 2, 401))
    draw(1j * line, "#57606a")
    draw(line[200:] + 0j)
    for value in SMITH_GRID:
        draw(value + 1j * (1 + value) * line)
        label(complex((value - 1) / (value + 1), 0.01), f"{value:g}", ha="right", va="bottom")
        for reactance in (value, -value):
            draw(line[200:] + 1j * reactance)
            label(1.1 * (1j * reactance - 1) / (1j * reactance + 1),
                  f"{reactance:+g}j".replace("-", "−"), ha="center", va="center")
    axes.set(aspect="equal", xlim=(-1.18, 1.18), ylim=(-1.18, 1.18))
    axes.set_axis_off()


def _smith(subject: Subject, axes: Any, s: Array, ports: list[str]) -> None:
    _smith_grid(axes)
    frequencies = subject.frequencies
    for i in range(min(len(ports), MOST_CURVES)):
        path = s[np.argsort(frequencies), i, i]
        axes.plot(path.real, path.imag, color=COLOURS[i % len(COLOURS)], marker="o", markersize=4,
                  markevery=[0, -1])
    for end in {frequencies.argmin(), frequencies.argmax()}:
        axes.annotate(f"{frequencies[end]:.5g} {subject.frequency.name}",
                      (s[end, 0, 0].real, s[end, 0, 0].imag), xytext=(5, 5),
                      textcoords="offset points", fontsize="small", color=COLOURS[0])
    references = sorted(set(subject.result["reference_ohm"].tolist()))
    axes.set_title(f"Reflection, referred to {', '.join(f'{r:g}' for r in references[:4])} Ω")


def figures(subject: Subject) -> Figures:
    results = subject.results
    if results.study != "ports":
        return
    ports = results.port_names
    x = subject.frequencies
    # An adaptive sweep is drawn as its fit, with a mark on each point that was solved.
    solved = np.asarray(results["solved"], dtype=bool)[np.argsort(x, kind="stable")]
    marks = {} if solved.all() else {"marker": "o", "markevery": solved.tolist()}
    note = "" if solved.all() else " (dots are solved, the rest is fitted)"

    s = np.asarray(results["s"])
    figure, (magnitude, smith) = panels(2)
    for i, j in _pairs(len(ports)):
        curve(magnitude, x, decibels(abs(s[:, i, j]) ** 2), label=_name("S", i, j, ports), **marks)
    magnitude.set(xlabel=subject.frequency_axis, ylabel="|S| (dB)")
    magnitude.legend()
    _smith(subject, smith, s, ports)
    yield "s_parameters", f"S parameters{note}", figure

    z = np.asarray(results["z_ohm"])
    figure, row = panels(2)
    for axes, part, title in zip(row, (z.real, z.imag), ("Resistance, Re Z", "Reactance, Im Z")):
        for i, j in _pairs(len(ports)):
            curve(axes, x, part[:, i, j], label=_name("Z", i, j, ports), **marks)
        axes.set(xlabel=subject.frequency_axis, ylabel=f"{title} (Ω)")
    row[0].legend()
    yield "impedance", f"Impedance{note}", figure

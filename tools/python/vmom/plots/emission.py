"""Thermal emission beside the black body's, and the materials behind it."""

from typing import Any
from urllib.parse import unquote

import numpy as np

from .common import Array, Figures, Subject, curve, literal, marker, panels

MOST_TEMPERATURES = 6
MOST_MATERIALS = 6
MOST_SOURCES = 8


def _with_errors(axes: Any, x: Array, y: Array, error: Array, **style: Any) -> None:
    order = np.argsort(x)
    axes.errorbar(x[order], y[order], error[order] if error.any() else None, capsize=3,
                  marker=marker(len(x)), markersize=4, **style)


def _spectrum(subject: Subject) -> Figures:
    results = subject.results
    x = subject.frequencies
    group = "thermal/by_temperature" if "thermal/by_temperature" in subject.result else "thermal"
    temperature, power, error, black, emissivity = (
        np.asarray(results[f"{group}/{name}"]).reshape(len(x), -1) for name in (
            "temperature_k", "power_w_per_hz", "std_error_w_per_hz", "black_body_w_per_hz",
            "emissivity"))
    figure, (left, right) = panels(2)
    for t in range(min(temperature.shape[1], MOST_TEMPERATURES)):
        kelvin = f"{temperature[0, t]:g} K"
        _with_errors(left, x, power[:, t], error[:, t], color=f"C{t}", label=f"body, {kelvin}")
        curve(left, x, black[:, t], color=f"C{t}" if temperature.shape[1] > 1 else "#495057",
              linestyle="--", marker="" if len(x) > 1 else "s", label=f"black body, {kelvin}")
        spread = np.divide(error[:, t], black[:, t], out=np.zeros(len(x)), where=black[:, t] > 0)
        _with_errors(right, x, emissivity[:, t], spread, color=f"C{t}")
    right.axhline(1, color="#495057", linestyle="--")
    left.set(xlabel=subject.frequency_axis, ylabel="Emitted power (W/Hz)")
    right.set(xlabel=subject.frequency_axis, ylabel="Emissivity")
    right.set_ylim(bottom=0)
    if power.min() > 0 and max(power.max(), black.max()) > 300 * power.min():
        left.set_yscale("log")
    else:
        left.set_ylim(bottom=0)
    left.legend()
    note = " (bars are one standard error)" if error.any() else ""
    yield "emission", f"Thermal emission{note}", figure


def _materials(subject: Subject) -> Figures:
    results = subject.results
    names = [path.split("/")[1] for path in subject.result.keys()
             if path.startswith("materials/") and path.endswith("/skin_depth_m")][:MOST_MATERIALS]
    if not names or len(results) < 2:
        return
    x = subject.frequencies
    figure, (resistivity, impedance, depth) = panels(3, width=4.4)
    for number, name in enumerate(names):
        style = {"color": f"C{number}", "marker": ""}
        for axes, entry in ((resistivity, "resistivity_ohm_m"), (impedance, "wave_impedance_ohm")):
            values = np.asarray(results[f"materials/{name}/{entry}"])
            curve(axes, x, values.real, **style)
            curve(axes, x, values.imag, linestyle="--", **style)
        curve(depth, x, results[f"materials/{name}/skin_depth_m"] / subject.length.size,
              label=literal(unquote(name)), **style)
    resistivity.set(xlabel=subject.frequency_axis, ylabel="Resistivity (Ω m)")
    impedance.set(xlabel=subject.frequency_axis, ylabel="Wave impedance (Ω)")
    depth.set(xlabel=subject.frequency_axis, ylabel=f"Skin depth ({subject.length.name})")
    depth.legend()
    yield "materials", "Materials (real parts solid, imaginary parts dashed)", figure


def _guide_sources(subject: Subject) -> Figures:
    paths = [path for path in subject.result.keys()
             if path.startswith("waveguide/sources/") and path.endswith("/power_w")]
    if not paths:
        return
    figure, (axes,) = panels(1, width=7)
    for path in paths[:MOST_SOURCES]:
        curve(axes, subject.frequencies, subject.results[path],
              label=literal(unquote(path.split("/")[2])))
    axes.set(xlabel=subject.frequency_axis, ylabel="Power into the guide (W)")
    axes.legend()
    yield "sources", "Elementary sources in the slab", figure


def figures(subject: Subject) -> Figures:
    if "thermal" in subject.result:
        yield from _spectrum(subject)
        yield from _materials(subject)
        yield from _guide_sources(subject)

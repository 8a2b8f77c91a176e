"""Radiation, scattering and emission against direction."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..results import Result
from .common import Array, Figures, Subject, curve, decibels

RANGE_DB = (10, 40)  # the least and the most that are shown
ANGLE_STEPS = [1, 1.5, 3, 6, 9, 10]
MOST_CUTS = 4
MOST_PORTS = 4


@dataclass(frozen=True)
class Pattern:
    theta: Array  # in degrees
    phi: Array
    level: Array  # [theta][phi], in dB
    axis: str


def _pattern(result: Result, group: str, level: Array, axis: str) -> Pattern:
    return Pattern(np.asarray(result[f"{group}/theta_deg"]), np.asarray(result[f"{group}/phi_deg"]),
                   np.asarray(level), axis)


def _field_pattern(result: Result, group: str) -> Pattern:
    if f"{group}/directivity_dbi" in result:
        return _pattern(result, group, result[f"{group}/directivity_dbi"], "Directivity (dBi)")
    if f"{group}/rcs_m2" in result:
        return _pattern(result, group, decibels(result[f"{group}/rcs_m2"]),
                        "Radar cross-section (dB m²)")
    parts = [result[path] for name in ("e_r", "e_theta", "e_phi")
             if (path := f"{group}/{name}") in result]
    return _pattern(result, group, decibels(np.sum(np.abs(parts) ** 2, axis=0)),
                    f"Field (dB {parts[0].units})")


def _column(phi: Array, angle: float) -> int | None:
    matches = np.flatnonzero(abs((phi - angle + 180) % 360 - 180) < 1e-6)
    return int(matches[0]) if matches.size else None


def _cuts(pattern: Pattern) -> list[tuple[str, Array, Array]]:
    """Labels, angles and levels. A plane is completed by its other half where that is stored."""
    theta, phi, level = pattern.theta, pattern.phi, pattern.level
    if len(theta) <= MOST_CUTS < len(phi):
        return [(f"θ = {angle:g}°", phi, row) for angle, row in zip(theta, level)]
    columns = list(range(len(phi)))
    if len(phi) > MOST_CUTS:
        columns = [c for c in (_column(phi, 0), _column(phi, 90)) if c is not None] or [0]
    cuts = []
    for column in columns:
        angles, values = theta, level[:, column]
        opposite = _column(phi, phi[column] + 180)
        if opposite is not None and opposite not in columns and theta.min() >= 0:
            angles, values = np.append(-theta, theta), np.append(level[:, opposite], values)
        cuts.append((f"φ = {phi[column]:g}°", angles, values))
    return cuts


def _draw_map(figure: Figure, axes: Any, pattern: Pattern, top: float, floor: float) -> None:
    rows, columns = np.argsort(pattern.theta), np.argsort(pattern.phi)
    mesh = axes.pcolormesh(pattern.phi[columns], pattern.theta[rows],
                           pattern.level[np.ix_(rows, columns)], shading="nearest", vmax=top,
                           vmin=floor, cmap="viridis")
    axes.set(xlabel="φ (degrees)", ylabel="θ (degrees)")
    for side in (axes.xaxis, axes.yaxis):
        side.set_major_locator(MaxNLocator(6, steps=ANGLE_STEPS))
    axes.invert_yaxis()
    axes.grid(False)
    figure.colorbar(mesh, ax=axes, label=pattern.axis)


def _draw(pattern: Pattern) -> Figure:
    has_map = min(pattern.level.shape) > MOST_CUTS
    count = 3 if has_map else 2
    figure = Figure(figsize=(4.5 * count + 1, 4.3), layout="constrained")
    flat = figure.add_subplot(1, count, 1)
    polar = figure.add_subplot(1, count, 2, projection="polar")
    top = float(pattern.level.max())
    floor = top - float(np.clip(np.ptp(pattern.level) + 1, *RANGE_DB))
    for label, angles, levels in _cuts(pattern):
        curve(flat, angles, levels, label=label)
        curve(polar, np.radians(angles), np.maximum(levels, floor))
    along_theta = label.startswith("φ")
    limits = (floor, top + 0.05 * (top - floor))
    flat.set(xlabel=f"{'θ' if along_theta else 'φ'} (degrees)", ylabel=pattern.axis, ylim=limits)
    flat.locator_params(axis="x", steps=ANGLE_STEPS, nbins=7)
    flat.margins(x=0)
    flat.legend()
    polar.set_yticks(MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(*limits))
    polar.set_ylim(limits)
    if along_theta:
        polar.set(theta_zero_location="N", theta_direction=-1)
        turns = range(0, 360, 30)
        polar.set_thetagrids(turns, [f"{a if a <= 180 else a - 360}°" for a in turns])
    polar.set_rlabel_position(255)
    polar.tick_params(labelsize="small")
    if has_map:
        _draw_map(figure, figure.add_subplot(1, count, 3), pattern, top, floor)
    return figure


def figures(subject: Subject) -> Figures:
    result = subject.result
    groups = [("pattern", "far_field", "Far field")]
    if "at_distance" in result:
        distance = float(result["at_distance/distance_m"])
        groups.append(("pattern_at_distance", "at_distance", f"Field {distance:g} m away"))
    groups += [(f"pattern_port_{i}", f"port_{i}/far_field", f"Far field of port {i} alone")
               for i in range(1, MOST_PORTS + 1)]
    for name, group, title in groups:
        if f"{group}/e_theta" in result:
            yield name, f"{title} at {subject.label}", _draw(_field_pattern(result, group))
    if "emission_pattern" in result and result["emission_pattern/total"].any():
        yield "emission_pattern", f"Emission by direction at {subject.label}", _draw(
            _pattern(result, "emission_pattern", decibels(result["emission_pattern/total"]),
                     "Intensity (dB W/Hz/sr)"))

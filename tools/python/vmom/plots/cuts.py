"""Volumes, each on three planes: the geometry, the field and the emission."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from .._display import body_names
from ..results import AXES, Cut
from .common import Array, Figures, Subject, literal, panels

BODY = "fields/body"
EDGES = "currents/labels"
BODY_COLOURS = ["#8db8ea", "#5fb89f", "#c9942a", "#9f82d6", "#e5a5c8", "#a5c97c", "#7a86a8"]
PORT_COLOUR = "#d9342b"
MOST_SEARCHED_CELLS = 30e6
MOST_NAMES = 18


def _is_small(subject: Subject) -> bool:
    """Whether its labels may be read whole."""
    return bool(subject.results["grid/cells"].prod(dtype=float) <= MOST_SEARCHED_CELLS)


def _positions(subject: Subject) -> dict[str, float | None]:
    """For each axis, the plane nearest the middle among those that cross the most bodies."""
    results = subject.results
    if BODY not in subject.result or not _is_small(subject):
        return dict.fromkeys(AXES)
    bodies = np.asarray(subject.result[BODY])
    positions: dict[str, float | None] = {}
    for a, axis in enumerate(AXES):
        planes = np.moveaxis(bodies, a, 0)
        crossed = np.array([np.count_nonzero(np.bincount(plane[plane >= 0])) for plane in planes])
        off_centre = abs(np.arange(len(planes)) - len(planes) // 2) / len(planes)
        corner = results[f"grid/{axis}_m"][np.argmax(crossed - off_centre)]
        positions[axis] = corner + float(results["grid/step_m"]) / 2
    return positions


def _cuts(subject: Subject, path: str) -> list[Cut]:
    positions = _positions(subject)
    return [subject.result.cut(axis, positions[axis], path) for axis in ("y", "x", "z")]


def _edges(subject: Subject, centres: Array) -> Array:
    step = float(subject.results["grid/step_m"])
    edges: Array = np.append(centres - step / 2, centres[-1] + step / 2) / subject.length.size
    return edges


def _image(subject: Subject, axes: Any, cut: Cut, values: Array, **style: Any) -> Any:
    u, v = _edges(subject, cut.u), _edges(subject, cut.v)
    unit = subject.length
    (normal,) = set(AXES) - set(cut.axes)
    axes.set(xlabel=f"{cut.axes[0]} ({unit.name})", ylabel=f"{cut.axes[1]} ({unit.name})",
             title=f"{normal} = {round(cut.position / unit.size, 12) + 0:.4g} {unit.name}")
    axes.grid(False)
    slender = max(len(u) / len(v), len(v) / len(u)) > 8
    return axes.imshow(values.T, origin="lower", extent=(u[0], u[-1], v[0], v[-1]),
                       interpolation="nearest", aspect="auto" if slender else "equal", **style)


def _outline(subject: Subject, axes: Any, bodies: Cut) -> None:
    u, v = _edges(subject, bodies.u), _edges(subject, bodies.v)
    labels = np.pad(bodies.values[..., 0], 1, constant_values=-1)
    across_u = np.argwhere(labels[1:, 1:-1] != labels[:-1, 1:-1])
    across_v = np.argwhere(labels[1:-1, 1:] != labels[1:-1, :-1])
    lines = ([[(u[i], v[j]), (u[i], v[j + 1])] for i, j in across_u]
             + [[(u[i], v[j]), (u[i + 1], v[j])] for i, j in across_v])
    axes.add_collection(LineCollection(lines, colors="white", linewidths=0.6, alpha=0.7),
                        autolim=False)


def _three_panels() -> tuple[Figure, list[Any]]:
    return panels(3, width=4.3, height=4.3, layout="compressed")


def _thin_bodies(subject: Subject) -> dict[int, Array]:
    """For each sheet or wire, which fills no voxel, the two ends of each of its edges."""
    results, result = subject.results, subject.result
    if results["grid/scheme"] != "edge" or EDGES not in result or not _is_small(subject):
        return {}
    labels = np.asarray(result[EDGES])
    step = float(results["grid/step_m"])
    first = results["grid/origin_m"] + step * result.first_index(EDGES)
    thin = {}
    for body in np.setdiff1d(labels[labels >= 0], result[BODY]):
        edges = np.argwhere(labels == body)
        nodes = np.stack([edges[:, :3], edges[:, :3] + np.eye(3)[edges[:, 3]]], axis=1)
        thin[int(body)] = (first + step * nodes) / subject.length.size
    return thin


def geometry(subject: Subject) -> Figures:
    if BODY not in subject.result:
        return
    names = body_names(subject.results)
    shape_count = len(names) - len(subject.results.port_names)
    colours = [BODY_COLOURS[i % len(BODY_COLOURS)] if i < shape_count else PORT_COLOUR
               for i in range(len(names))]
    thin = _thin_bodies(subject)
    figure, row = _three_panels()
    for axes, cut in zip(row, _cuts(subject, BODY)):
        _image(subject, axes, cut, cut.values[..., 0], cmap=ListedColormap(["white", *colours]),
               vmin=-1.5, vmax=len(names) - 0.5)
        for body, ends in thin.items():
            seen = np.unique(ends[..., [AXES.index(axis) for axis in cut.axes]], axis=0)
            axes.add_collection(LineCollection(seen, colors=colours[body], capstyle="round",
                                               linewidths=1.5 if body < shape_count else 3))
        axes.use_sticky_edges = False
        axes.autoscale()
    patches = [Patch(color=colour, label=literal(name)) for colour, name in zip(colours, names)]
    row[-1].legend(handles=patches[:MOST_NAMES], loc="upper left", bbox_to_anchor=(1.02, 1),
                   frameon=False)
    note = ", with sheets and wires projected" * bool(thin)
    yield "geometry", f"Geometry: the shape at each voxel's centre{note}", figure


def _map(subject: Subject, path: str, quantity: str, reduce: Callable[[Array], Array]) -> Figure:
    cuts = _cuts(subject, path)
    images = [reduce(cut.values) for cut in cuts]
    # A feed's gap or a metal's corner would otherwise leave all the rest dark.
    lit = np.concatenate([image[image > 0] for image in images])
    top = np.percentile(lit, 99) if lit.size else 1.0
    clipped = lit.size > 0 and lit.max() > 1.5 * top
    figure, row = _three_panels()
    for axes, cut, image in zip(row, cuts, images):
        drawn = _image(subject, axes, cut, image, cmap="inferno", vmin=0,
                       vmax=top if clipped or not lit.size else lit.max())
    if BODY in subject.result:
        for axes, bodies in zip(row, _cuts(subject, BODY)):
            _outline(subject, axes, bodies)
    figure.colorbar(drawn, ax=row, label=f"{quantity} ({cuts[0].values.units})", shrink=0.85,
                    pad=0.02, extend="max" if clipped else "neither")
    return figure


def field(subject: Subject) -> Figures:
    if "fields/e" in subject.result:
        yield "field", f"Total electric field at {subject.label}", _map(
            subject, "fields/e", "|E|", lambda e: np.asarray(np.linalg.norm(e, axis=-1)))


def emission_maps(subject: Subject) -> Figures:
    for name, path, title, quantity in (
            ("emission_map", "emission/power_w_per_hz", "Emission of each voxel", "Power"),
            ("emission_field", "emission/e_rms", "RMS thermal field", "E")):
        if path in subject.result:
            kelvin = float(subject.result["thermal/temperature_k"])
            yield name, f"{title} at {subject.label} and {kelvin:g} K", _map(
                subject, path, quantity, lambda values: np.asarray(values)[..., 0])

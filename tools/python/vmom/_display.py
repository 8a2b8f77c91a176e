"""How plots and the GUI name and scale what a result holds."""

import math
import re
from dataclasses import dataclass

from .results import Results

LENGTHS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "µm": 1e-6, "nm": 1e-9, "in": 0.0254, "mil": 2.54e-5}
ODD_UNITS = ("cm", "in", "mil")
FREQUENCIES = {"Hz": 1.0, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9, "THz": 1e12, "PHz": 1e15}


@dataclass(frozen=True)
class Unit:
    name: str
    size: float  # in SI


def _unit(size: float, known: dict[str, float], typical: float) -> Unit:
    """The scene's unit. In place of plain SI, the largest unit below a typical value."""
    for name, value in known.items():
        if size != 1 and math.isclose(size, value):
            return Unit(name, value)
    thousands = sorted((value, name) for name, value in known.items() if name not in ODD_UNITS)
    value, name = max((pair for pair in thousands if pair[0] <= typical), default=thousands[0])
    return Unit(name, value)


def length_unit(results: Results) -> Unit:
    size = float(results["scene/length_unit_m"])
    if re.search(r"^[^#\n]*wavelength_at", results["scene/text"].item(), re.I | re.MULTILINE):
        return Unit("λ", size)
    step = float(results["grid/step_m"]) if "grid/step_m" in results else 0
    return _unit(size, LENGTHS, 30 * step or size)


def frequency_unit(results: Results) -> Unit:
    size = float(results["scene/frequency_unit_hz"])
    return _unit(size, FREQUENCIES, float(results["frequency_hz"].max()))


def result_labels(results: Results) -> list[str]:
    """Such as "300 GHz", with the wave's number and direction if a frequency has several."""
    unit = frequency_unit(results)
    frequencies = results["frequency_hz"].tolist()
    labels = [f"{frequency / unit.size:.6g} {unit.name}" for frequency in frequencies]
    waves = len(frequencies) // len(set(frequencies))
    for wave in range(waves if waves > 1 else 0):
        name, result = f", wave {wave + 1}", results[wave]
        if "plane_wave/theta_deg" in result:
            name += (f" from θ = {float(result['plane_wave/theta_deg']):g}°, "
                     f"φ = {float(result['plane_wave/phi_deg']):g}°")
        labels[wave::waves] = [label + name for label in labels[wave::waves]]
    return labels


def solved_results(results: Results) -> list[int]:
    """All but those that an adaptive sweep filled in."""
    if "sweep" not in results:
        return list(range(len(results)))
    return [index for index, solved in enumerate(results["solved"]) if solved]


def middle_result(results: Results) -> int:
    """The first solved result at the frequency nearest to the middle of the band."""
    frequencies = results["frequency_hz"]
    distance = abs(frequencies - (frequencies.min() + frequencies.max()) / 2)
    return min(solved_results(results), key=lambda index: float(distance[index]))


def body_names(results: Results) -> list[str]:
    """The shapes and then the ports, as `fields/body` counts them."""
    shapes = results["shapes/name"].tolist() if "shapes/name" in results else []
    return [*shapes, *results.port_names]

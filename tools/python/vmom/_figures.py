"""The main figures of a run as rows of text, for the report and the GUI."""

from typing import Any

from ._display import length_unit
from .results import Result, Results

Rows = list[tuple[str, str]]

RESULT_FIGURES = {
    "cross_sections_m2/extinction": "Extinction cross-section",
    "cross_sections_m2/scattering": "Scattering cross-section",
    "cross_sections_m2/absorption": "Absorption cross-section",
    "cross_sections_m2/radar": "Monostatic radar cross-section",
    "max_directivity_dbi": "Peak directivity",
    "max_gain_dbi": "Peak gain",
    "max_realized_gain_dbi": "Peak realised gain",
    "beam/theta_deg": "Beam direction θ",
    "beam/phi_deg": "Beam direction φ",
    "beam/e_plane_width_deg": "E-plane beamwidth",
    "beam/h_plane_width_deg": "H-plane beamwidth",
    "beam/side_lobe_level_db": "Side-lobe level",
    "efficiency/radiation": "Radiation efficiency",
    "efficiency/total": "Total efficiency",
    "power_w/input": "Input power",
    "power_w/radiated": "Radiated power",
    "power_w/lost": "Lost power",
    "thermal/temperature_k": "Temperature",
    "thermal/power_w_per_hz": "Emitted power",
    "thermal/std_error_w_per_hz": "Standard error",
    "thermal/black_body_w_per_hz": "Black body",
    "thermal/emissivity": "Emissivity",
    "thermal/area_m2": "Area of the black body",
    "thermal/method": "Method",
    "waveguide/propagating_modes": "Propagating modes",
    "iterations": "Iterations",
    "residual": "Residual",
}
RUN_FIGURES = {
    "scene/study": "Study",
    "grid/scheme": "Scheme",
    "grid/unknowns": "Unknowns",
    "sweep/solves": "Frequencies solved",
    "sweep/estimated_error": "Estimated error of the fitted S",
    "thermal_band/power_w": "Power emitted in the band",
    "thermal_band/emissivity": "Emissivity over the band",
    "operator_products": "Operator products",
    "timing_s/total": "Time",
}
OF_SOLVES = ("grid/scheme", "grid/unknowns", "operator_products", "iterations", "residual")
SYMBOLS = {"ohm": "Ω", "m^2": "m²", "deg": "°", "1": ""}
MOST_PORTS = 8


def _spell(value: Any, units: str) -> str:
    if isinstance(value, complex):
        text = f"{value.real:.5g} {'−' if value.imag < 0 else '+'} {abs(value.imag):.5g}j"
    elif isinstance(value, float):
        text = f"{value + 0:.{3 if units in ('deg', 's') else 4}g}"
    else:
        text = f"{value:,}" if isinstance(value, int) else str(value)
    return f"{text} {SYMBOLS.get(units, units)}".rstrip().replace(" °", "°")


def _rows(study: str, source: Result | Results, names: dict[str, str]) -> Rows:
    return [(name, _spell(source[path].item(), source[path].units)) for path, name in names.items()
            if path in source and (study != "waveguide" or path not in OF_SOLVES)]


def run_rows(results: Results) -> Rows:
    rows = _rows(results.study, results, RUN_FIGURES)
    if results.study != "waveguide":
        unit = length_unit(results)
        cells = " × ".join(map(str, results["grid/cells"].tolist()))
        rows.insert(1, ("Grid", f"{cells} voxels of "
                                f"{float(results['grid/step_m']) / unit.size:.5g} {unit.name}"))
    return rows


def result_rows(results: Results, index: int) -> Rows:
    result = results[index]
    ports = [(f"Impedance of {name}", _spell(complex(result["z_ohm"][i, i]), "ohm"))
             for i, name in enumerate(results.port_names[:MOST_PORTS])]
    return ports + _rows(results.study, result, RESULT_FIGURES)


def remarks(results: Results) -> tuple[list[str], list[str]]:
    """The warnings, led by one of our own if a solve did not converge, and the notes."""
    warnings, notes = (results[name].tolist() if name in results else []
                       for name in ("warnings", "notes"))
    failed = len(results) - int(results["converged"].sum())
    flag = [f"{failed} of {len(results)} results did not converge."] if failed else []
    return flag + warnings, notes

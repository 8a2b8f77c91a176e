"""Draws an output folder as labelled PNGs and one self-contained HTML report."""

import io
from pathlib import Path

import matplotlib

from .._display import middle_result
from ..errors import InputError
from ..results import Results
from ..scene import PathLike
from . import convergence, cuts, emission, network, patterns, spectra
from .common import STYLE, Subject
from .report import Picture, report

__all__ = ["plot"]

# Each yields the figures that the result has the data for.
DRAWINGS = (cuts.geometry, cuts.field, spectra.lines, network.figures, patterns.figures,
            spectra.sweeps, emission.figures, cuts.emission_maps, convergence.figures)


def plot(folder: PathLike, result: int | None = None) -> list[Path]:
    """Writes the files beside result.h5 and returns their paths, the report last.

    Fields and patterns are those of `result`, by default the one in the middle of the band.
    """
    with Results(folder) as results, matplotlib.rc_context(STYLE):
        if result is not None and not 0 <= result < len(results):
            raise InputError(f"--result: must be from 0 to {len(results) - 1}, got {result}")
        subject = Subject(results, middle_result(results) if result is None else result)
        pictures = []
        for drawing in DRAWINGS:
            for name, title, figure in drawing(subject):
                figure.suptitle(title)
                png = io.BytesIO()
                figure.savefig(png, format="png")
                pictures.append(Picture(name, title, png.getvalue()))
        files = {f"{picture.name}.png": picture.png for picture in pictures}
        files["report.html"] = report(subject, pictures).encode()
    paths = [results.path.with_name(name) for name in files]
    for path, data in zip(paths, files.values()):
        path.write_bytes(data)
    return paths

"""The error of the field in a body against its size, its contrast and the step, in both schemes.
Arguments name the parts to run: size, contrast.

A sphere's error swings with the nearness of a resonance, so each figure is the median over five
diameters within 10 % of the one named."""

import numpy as np

from support.scattering import Ball, relative_error, stored
from support.tables import percent, run_parts, scratch

SAMPLING = [10, 20, 30]  # voxels a wavelength, in the body
HEADINGS = [f"`{scheme}`, {n}" for scheme in ("edge", "voxel") for n in SAMPLING]


def interior_error(wavelengths, eps, sampling, scheme, background):
    """Of the complex E, at random points within 80 % of the radius."""
    ball = Ball(float(wavelengths) / eps ** 0.5, eps, round(wavelengths * sampling), scheme,
                background=background)
    points = np.random.default_rng(1).uniform(-1, 1, (200, 3))
    points = 0.4 * ball.diameter * points[np.linalg.norm(points, axis=1) < 1]
    with scratch() as folder:
        ball.solve(folder, tolerance=1e-4, fields=False, points=points.tolist())
        return relative_error(stored(folder, "points/e"),
                              ball.field(stored(folder, "points/position_m")))


def row(name, wavelengths, eps, background=1):
    """It passes if refining helps in both schemes, and the finest edge grid is within 5 %."""
    errors = np.array([[np.median([interior_error(wavelengths * scale, eps, n, scheme, background)
                                   for scale in np.linspace(0.9, 1.1, 5)]) for n in SAMPLING]
                       for scheme in ("edge", "voxel")])
    return ([name, *map(percent, errors.ravel())],
            np.all(errors[:, -1] < errors[:, 0]) and errors[0, -1] < 0.05)


def size():
    yield ["ε = 4; diameter in its own wavelengths", *HEADINGS], True
    for wavelengths in (0.5, 1, 2):
        yield row(wavelengths, wavelengths, 4)


def contrast():
    yield ["Diameter of 1.5 of its own wavelengths; ε", *HEADINGS], True
    for eps in (2, 4, 8, 12):
        yield row(eps, 1.5, eps)
    yield row("12 in a background of 6", 1.5, 12, 6)


if __name__ == "__main__":
    run_parts([size, contrast])

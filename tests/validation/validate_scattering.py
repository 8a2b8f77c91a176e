"""Plane-wave scattering against the Mie series and the laws that every body obeys. Arguments name
the parts to run: thesis, schemes, materials, extremes, surface, conductors, laws."""

import numpy as np

from support.mie import PEC
from support.running import solve
from support.scattering import (Ball, cube_polarisability, reciprocity_and_balance, relative_error,
                                stored, tilted_body)
from support.tables import percent, run_parts, scratch


def errors_of(ball):
    with scratch() as folder:
        result = ball.solve(folder, fields=False)
    return ball.line_error(result), ball.cross_section_error(result)


def thesis():
    yield ["Sphere, `voxel` unsmoothed, 81 across", "Axis field", "Extinction"], True
    plain = {"across": 81, "scheme": "voxel", "smoothing": False}
    for name, ball, limits in [
            ("ε = 4, D = λ₀", Ball(1, 4, **plain), (0.018, 0.006)),
            ("ε = 8, D = λ₀", Ball(1, 8, **plain), (0.15, 0.1)),
            ("ε = 4 in a shell of 8, D = λ₀", Ball(1, (4, 8), **plain), (0.15, 0.1)),
            ("ε = 4 − j, D = λ₀", Ball(1, 4 - 1j, **plain), (0.018, 0.006)),
            ("ε = 8 in a background of 4, D = λ₀/2", Ball(0.5, 8, background=4, **plain),
             (0.018, 0.006))]:
        errors = errors_of(ball)
        yield [name, *map(percent, errors)], np.all(np.less(errors, limits))


def schemes():
    yield ["Smoothed sphere", "Across", "`edge`: axis field", "extinction", "`voxel`: axis field",
           "extinction"], True
    for name, diameter, eps, across, limits in [
            ("ε = 4, D = λ₀", 1, 4, 21, (0.018, 0.01)),
            ("ε = 4, D = λ₀", 1, 4, 41, (0.005, 0.0025)),
            ("ε = 8, D = λ₀", 1, 8, 41, (0.015, 0.0035)),
            ("ε = 11.9, D = λ₀/2", 0.5, 11.9, 41, (0.01, 0.0035)),
            ("ε = 2.34, D = 2λ₀", 2, 2.34, 41, (0.0065, 0.0015))]:
        edge, voxel = (errors_of(Ball(diameter, eps, across, kind)) for kind in ("edge", "voxel"))
        yield [name, across, *map(percent, edge + voxel)], np.all(np.less(edge, limits))


def materials():
    yield ["Sphere, `edge`, 41 across", "Axis field", "Extinction", "Scattering",
           "Absorption"], True
    for name, ball in [
            ("ε = 4 in a shell of 8, D = λ₀", Ball(1, (4, 8), 41)),
            ("ε = 11.9 in a coat of 3.45, D = λ₀/2", Ball(0.5, (11.9, 3.45), 41, core=0.6)),
            ("ε = 12 − j, D = λ₀/2", Ball(0.5, 12 - 1j, 41)),
            ("ε = 12 − 30j, D = λ₀/2", Ball(0.5, 12 - 30j, 41)),
            ("ε = 4, D = λ₀, off the grid's centre", Ball(1, 4, 41, shift=(0.37, -0.21, 0.45))),
            ("ε = 0.5, D = λ₀", Ball(1, 0.5, 41)),
            ("vacuum in a background of 11.9, D = λ₀/4", Ball(0.25, 1, 41, background=11.9)),
            ("ε = 4 − j in a background of 2 − 0.6j, D = λ₀/2",
             Ball(0.5, 4 - 1j, 41, background=2 - 0.6j))]:
        with scratch() as folder:
            result = ball.solve(folder, fields=False)
        names = ["extinction", "scattering", "absorption"][:2 + bool(np.imag(ball.eps).any())]
        errors = [ball.line_error(result), *(ball.cross_section_error(result, n) for n in names)]
        yield [name, *map(percent, errors), "none"][:5], max(errors) < 0.03


def extremes():
    yield ["ε", "D / λ₀", "Smoothed: scattering", "absorption", "iterations",
           "Not smoothed: scattering", "absorption"], True
    for eps, diameter in [(25 - 1j, 0.16), (80 - 5j, 0.045), (800 - 50j, 0.014), (0.1 - 0.1j, 0.3),
                          (0.01 - 0.01j, 0.3), (-2 - 0.3j, 0.3), (-20 - 2j, 0.3)]:
        errors, steps = [], []
        for smoothing in True, False:
            ball = Ball(diameter, eps, 25, smoothing=smoothing, shift=(0.3, -0.45, 0.2))
            with scratch() as folder:
                result = ball.solve(folder, fields=False, tolerance=1e-4)
            errors += [ball.cross_section_error(result, n) for n in ("scattering", "absorption")]
            steps.append(result["iterations"])
        cells = [*map(percent, errors)]
        name = f"{eps.real:g} − {-eps.imag:g}j".replace("-", "−")
        yield [name, diameter, *cells[:2], steps[0], *cells[2:]], eps.real < 1 or max(errors) < 0.15


def surface():
    heights = [-3, -1.5, -0.75, -0.1, 0.1, 0.75, 1.5, 3, 30]
    yield ["E at this height above the surface, in voxels", *heights], True
    normals = np.random.default_rng(1).normal(size=(60, 3))
    normals /= np.linalg.norm(normals, axis=1)[:, None]
    for name, ball in [("ε = 2.34, D = λ₀", Ball(1, 2.34, 41)), ("ε = 4, D = λ₀", Ball(1, 4, 41)),
                       ("ε = 11.9, D = λ₀/2", Ball(0.5, 11.9, 41))]:
        points = np.concatenate([normals * (20.5 + height) * ball.step for height in heights])
        with scratch() as folder:
            ball.solve(folder, fields=False, points=points.tolist())
            got = stored(folder, "points/e")
            expected = ball.field(stored(folder, "points/position_m"))
        errors = np.array(list(map(relative_error, *(np.split(e, len(heights))
                                                     for e in (got, expected)))))
        yield [name, *map(percent, errors)], max(errors[np.abs(heights) > 1]) < 0.025


def conductors():
    counts = [10, 20, 40]
    yield ["Perfect conductor", *(f"{n} across" for n in counts), "Extrapolated", "Exact"], True
    balls = [Ball(0.5, PEC, n) for n in counts]
    with scratch() as folder:
        sphere = [ball.solve(folder / str(ball.across), fields=False, tolerance=1e-4)
                  ["cross_sections_m2"]["extinction"] * 1e6 / ball.mie.area for ball in balls]
        cube = [cube_polarisability(folder / f"cube{n}", n) for n in counts]
    exact = balls[0].mie.extinction / balls[0].mie.area
    misses = abs(np.array(sphere) / exact - 1)
    yield (["sphere, D = λ₀/2: extinction / πa²", *(f"{q:.3f}" for q in sphere), "",
            f"{exact:.3f}"], np.all(misses[1:] < misses[:-1] / 2))
    cube.append(cube[2] + (cube[2] - cube[1]) / (2 ** (4 / 3) - 1))  # the order of its edges' error
    yield (["small cube: polarisability / ε₀V", *(f"{value:.4f}" for value in cube), 3.6443],
           abs(cube[-1] / 3.6443 - 1) < 0.002)


def cross_sections(scene, **options):
    with scratch() as folder:
        sections = solve(folder, scene, **options)["results"][0]["cross_sections_m2"]
    return np.array([sections[name] for name in ("extinction", "scattering", "absorption")])


def laws():
    yield ["Lossy ellipsoid and block, step λ₀/60", "Energy balance", "Reciprocity",
           "7 ranks against 1", "Body and wave turned"], True
    step, tolerance = 1 / 60, 1e-8
    for scheme, limit in [("edge", 0.003), ("voxel", 0.02)]:
        with scratch() as folder:
            reciprocity, balance = reciprocity_and_balance(folder, step, scheme, tolerance)
        straight, turned = (tilted_body(step, scheme, turn, solver={"tolerance": tolerance})
                            for turn in [(0, 0), (37, 61)])
        reference = cross_sections(turned)
        ranks = max(abs(cross_sections(turned, ranks=7) / reference - 1))
        rotation = max(abs(cross_sections(straight) / reference - 1))
        yield ([f"`{scheme}`, tolerance 1e-8", *(f"{e:.0e}" for e in (balance, reciprocity, ranks)),
                percent(rotation)],
               max(balance, reciprocity, ranks) < 10 * tolerance and rotation < limit)


if __name__ == "__main__":
    run_parts([thesis, schemes, materials, extremes, surface, conductors, laws])

"""The reference series itself, against published values and limits known in closed form."""

import numpy as np
import pytest

from support.mie import PEC, Sphere, unit_vectors


def of_size(x, eps, **options):
    return Sphere(np.array(x) / (2 * np.pi), eps, **options)


# The lossy cases are among Wiscombe's test cases for MIEV0 (NCAR/TN-140+STR).
@pytest.mark.parametrize("m, x, extinction, scattering", [
    (1.5, 10, 2.881999, 2.881999),
    (2, np.pi, 2.459745, 2.459745),
    (0.75, 10, 2.232265, 2.232265),
    (1.5 - 1j, 1, 2.336321, 0.663454),
    (10 - 10j, 1, 2.532993, 2.049405),
])
def test_published_efficiencies(m, x, extinction, scattering):
    sphere = of_size(x, m ** 2)
    assert sphere.extinction / sphere.area == pytest.approx(extinction, abs=1e-6)
    assert sphere.scattering / sphere.area == pytest.approx(scattering, abs=1e-6)
    assert sphere.absorption / sphere.area == pytest.approx(extinction - scattering, abs=2e-6)


def test_small_spheres_follow_electrostatics():
    x = 1e-3
    conductor = of_size(x, PEC)
    assert conductor.scattering / conductor.area / x ** 4 == pytest.approx(10 / 3, rel=1e-5)
    assert abs(of_size(x, 4).field([0, 0, 0])[0]) == pytest.approx([0.5, 0, 0], abs=1e-5)
    core, coat, fill = 9, 2, 0.5 ** 3
    ratio = fill * (core - coat) / (core + 2 * coat)
    eps = coat * (1 + 2 * ratio) / (1 - ratio)
    coated = of_size([x / 2, x], [core, coat])
    assert coated.scattering / coated.area / x ** 4 == pytest.approx(
        8 / 3 * ((eps - 1) / (eps + 2)) ** 2, rel=1e-5)


@pytest.mark.parametrize("core", [6 - 1j, PEC])
def test_fields_meet_the_boundary_conditions(core):
    sphere = Sphere([0.2, 0.4], [core, 3], background=1.5 - 0.2j)
    frame = unit_vectors(1.0, 0.7)
    for layer, radius in enumerate(sphere.radii):
        inner, outer = sphere.field([frame[0] * radius * s for s in (1 - 1e-9, 1 + 1e-9)]) @ frame.T
        assert inner[1:] == pytest.approx(outer[1:], abs=1e-6)
        if np.isfinite(sphere.eps[layer]):
            assert inner[0] * sphere.eps[layer] == pytest.approx(outer[0] * sphere.eps[layer + 1])
    assert (sphere.absorption > 1e-3) if core != PEC else abs(sphere.absorption) < 1e-12


def test_far_field_is_the_limit_of_the_field():
    sphere, r = Sphere(0.4, 5 - 1j, background=2), 1e6
    frame = unit_vectors(2.0, 0.6)
    scattered = sphere.field(r * frame[0])[0] - [np.exp(-1j * sphere.k * r * frame[0, 2]), 0, 0]
    expected = frame[1:] @ scattered * r * np.exp(1j * sphere.k * r)
    assert np.ravel(sphere.far_field(2.0, 0.6)) == pytest.approx(expected, rel=1e-4)
    assert sphere.extinction == pytest.approx(Sphere(0.4, 2.5 - 0.5j, 2 ** -0.5).extinction)

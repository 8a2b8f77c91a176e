"""Scenes and independent references for thermal emission."""

import numpy as np
import pytest
from scipy.constants import Boltzmann, Planck, speed_of_light

from support.mie import Sphere

GHZ = speed_of_light / 1e6  # at which the wavelength is 1 mm
ABSORBER = {"eps": 12, "eps_loss": 1}
# Edge over wavelength: power over Theta, and emissivity, on 11^3 voxels of the voxel scheme.
CUBE = {0.1: (0.0145773, 0.03867), 0.25: (2.832193, 1.2020), 0.5: (10.57058, 1.1216),
        1: (33.47969, 0.8881)}


def theta(frequency=GHZ * 1e9, temperature=300):
    return Planck * frequency / np.expm1(Planck * frequency / (Boltzmann * temperature))


def scene(shapes, step, scheme="edge", **thermal):
    """Lengths are in mm, and so in wavelengths."""
    return {"units": {"length": "mm", "frequency": "GHz"}, "frequencies": GHZ,
            "grid": {"step": step, "scheme": scheme}, "shapes": shapes,
            "thermal": {"temperature": 300, **thermal}}


def cube(edge, across, scheme="edge", material=ABSORBER, **thermal):
    shape = {"type": "cuboid", "size": [edge] * 3, "center": [edge / 2] * 3, "material": material}
    return scene([shape], edge / across, scheme, **thermal)


def sphere(ka, across, material, scheme="edge", **thermal):
    radius = ka / (2 * np.pi)
    return scene([{"type": "sphere", "radius": radius, "material": material}],
                 2 * radius / across, scheme, **thermal)


def kirchhoff_sphere(ka, eps, background=1):
    """Power over Theta from the Mie series, for a size in vacuum wavelengths."""
    return 8 * np.pi * background * Sphere(ka / (2 * np.pi), eps, 1, background).absorption


def kirchhoff_slab(width, height, thickness, eps, wavelength):
    """1 - |Gamma|^2 of each propagating (tm, m, n), from the shorted line's input impedance."""
    k = 2 * np.pi / wavelength
    modes = {}
    for m, n in np.ndindex(int(k * width / np.pi) + 1, int(k * height / np.pi) + 1):
        kc = np.pi * np.hypot(m / width, n / height)
        if not 0 < kc < k:
            continue
        outside, inside = np.sqrt(k**2 - kc**2), np.sqrt(complex(eps) * k**2 - kc**2)
        for tm in range(1 + (m * n > 0)):
            ratio = inside / (eps * outside) if tm else outside / inside
            impedance = 1j * ratio * np.tan(inside * thickness)
            modes[tm, m, n] = 4 * impedance.real / abs(impedance + 1)**2
    return modes


def slab_scene(width, height, thickness, material, **more):
    return {"units": {"length": "mm", "frequency": "GHz"}, "frequencies": GHZ,
            "waveguide": {"width": width, "height": height, "temperature": 300,
                          "slab": {"thickness": thickness, "material": material}, **more}}


def figures(summary, index=0):
    return summary["results"][index]["thermal"]


def power(summary, index=0):
    return figures(summary, index)["power_w_per_hz"]


def close(expected, tolerance):
    """Unlike pytest's own default, which takes any two powers of 1e-21 for equal."""
    return pytest.approx(expected, rel=tolerance, abs=0)

"""Scattering scenes in vacuum wavelengths, and their results beside the Mie series."""

from dataclasses import dataclass

import h5py
import numpy as np

from support.mie import PEC, Sphere
from support.running import solve

WAVELENGTH = 1e-3
ETA = 376.730313667  # of vacuum, in ohms
ALONG_Z = {"theta": 180, "phi": 0, "e_theta": -1, "e_phi": 0}  # the wave of the Mie series


def material(eps):
    return "pec" if eps == PEC else {"eps": complex(eps).real, "eps_loss": abs(complex(eps).imag)}


def scene_of(shapes, step, scheme="edge", **sections):
    """Lengths are in millimetres, and so in wavelengths."""
    return {"units": {"length": "mm", "frequency": "Hz"}, "frequencies": 299792458 / WAVELENGTH,
            "grid": {"step": step, "scheme": scheme}, "shapes": shapes, **sections}


def stored(folder, path, result=0):
    with h5py.File(folder / "out" / "result.h5") as file:
        return file[f"results/{result}/{path}"][()]


def relative_error(got, expected):
    return float(np.linalg.norm(np.asarray(got) - expected) / np.linalg.norm(expected))


@dataclass
class Ball:
    """A layered sphere, from the core outwards, on a grid that is `across` voxels across it."""

    diameter: float
    eps: tuple
    across: int
    scheme: str = "edge"
    smoothing: bool = True
    core: float = 0.5       # its share of the diameter
    background: complex = 1
    shift: tuple = (0, 0, 0)  # of the centre, in voxels

    def __post_init__(self):
        self.eps = tuple(np.atleast_1d(self.eps).tolist())
        self.step = self.diameter / self.across
        self.radii = [self.diameter / 2 * share for share in (self.core, 1)][-len(self.eps):]
        self.centre = np.array(self.shift) * self.step
        self.mie = Sphere(self.radii, self.eps, background=self.background)

    def line(self, name, start, end, points):
        return {"name": name, "from": (self.centre + start).tolist(),
                "to": (self.centre + end).tolist(), "points": points}

    def scene(self, tolerance=1e-5, lines=(), **outputs):
        """Its line `axis` joins the centres of the voxels on the axis, bar those at the ends."""
        shapes = [{"type": "sphere", "radius": radius, "center": self.centre.tolist(),
                   "material": material(eps)} for radius, eps in zip(self.radii, self.eps)]
        end = np.array([0, 0, self.diameter / 2 - 1.5 * self.step])
        scene = scene_of(shapes[::-1], self.step, self.scheme, plane_wave=ALONG_Z,
                         background=material(self.background), solver={"tolerance": tolerance},
                         outputs={"lines": [self.line("axis", -end, end, self.across - 2), *lines],
                                  **outputs})
        margin = 2 * self.step * any(self.shift)
        scene["grid"].update(smoothing=self.smoothing, size=[self.diameter + margin] * 3)
        return scene

    def solve(self, folder, **options):
        return solve(folder, self.scene(**options))["results"][0]

    def field(self, positions_m):
        phase = np.exp(-1j * self.mie.k * self.centre[2])
        return phase * self.mie.field(np.array(positions_m) / WAVELENGTH - self.centre)

    def line_error(self, result, name="axis"):
        """Of |E|, in relative L2 norm."""
        line = result["lines"][name]
        return relative_error(line["e_abs"], np.linalg.norm(self.field(line["position_m"]), axis=1))

    def cross_section_error(self, result, name="extinction"):
        exact = getattr(self.mie, name) * WAVELENGTH ** 2
        return abs(result["cross_sections_m2"][name] / exact - 1)


def cube_polarisability(folder, across):
    """Over eps0 V, of a small conducting cube. Sideways, along the incident H, only its electric
    dipole radiates."""
    edge = 0.002
    scene = scene_of([{"type": "cuboid", "size": [edge] * 3, "material": "pec"}], edge / across,
                     plane_wave=ALONG_Z, solver={"tolerance": 1e-5},
                     outputs={"far_field": {"theta": 90, "phi": 90}})
    solve(folder, scene)
    far = abs(stored(folder, "far_field/e_phi")[0, 0]) / WAVELENGTH
    return 4 * np.pi * far / (2 * np.pi) ** 2 / edge ** 3


def tilted_body(step, scheme, turn=(0, 0), **sections):
    """A lossy ellipsoid beside a block, turned about y and then z, under the wave that came from
    +z before the turn."""
    rotate = [{"axis": "y", "angle": turn[0]}, {"axis": "z", "angle": turn[1]}]
    theta, phi = np.radians(turn)
    beside = 0.2 * np.array([np.cos(theta) * np.cos(phi), np.cos(theta) * np.sin(phi),
                             -np.sin(theta)])
    shapes = [{"type": "ellipsoid", "semi_axes": [0.25, 0.15, 0.2], "rotate": rotate,
               "material": material(4 - 0.5j)},
              {"type": "cuboid", "size": [0.2, 0.2, 0.1], "center": beside.tolist(),
               "rotate": rotate, "material": material(2)}]
    wave = {"theta": turn[0], "phi": turn[1], "e_theta": 1, "e_phi": [0.3, 0.4]}
    return scene_of(shapes, step, scheme, **{"plane_wave": wave, **sections})


def reciprocity_and_balance(folder, step, scheme, tolerance, **options):
    """The relative errors of both, for waves from two directions in both polarisations."""
    theta, phi = [35, 110], [20, 250]
    waves = [{"theta": theta[i], "phi": phi[i], key: 1}
             for i in range(2) for key in ("e_theta", "e_phi")]
    scene = tilted_body(step, scheme, (25, 40), plane_wave=waves, solver={"tolerance": tolerance},
                        outputs={"far_field": {"theta": theta, "phi": phi}, "fields": False})
    results = solve(folder, scene, **options)["results"]
    matrix = np.array([[stored(folder, f"far_field/{key}", wave)[i, i]
                        for i in range(2) for key in ("e_theta", "e_phi")] for wave in range(4)])
    return (relative_error(matrix, matrix.T),
            max(result["energy_balance"]["error"] for result in results))

"""A scene that solves in a moment, for tests of everything around the physics."""

import json

from support.running import vmom, write_scene

# Three different sizes and an offset, so that no mix-up of axes goes unseen.
SMALL = """\
units: {length: mm, frequency: GHz}
frequencies: 30
grid: {step: 0.5, size: [3, 4, 5], center: [10, 20, 30]}
materials:
  glass: {eps: 3, eps_loss: 0.5}
shapes:
  - {name: bead, type: sphere, radius: 1.2, center: [10, 20.5, 29], material: glass}
plane_wave: {theta: 150, phi: 20, e_theta: 1, e_phi: 0}
solver: {tolerance: 1.0e-8}
outputs:
  far_field: {theta: [0, 45, 180], phi: [0, 90]}
  lines: [{name: axis, from: [10, 20.5, 28], to: [10, 20.5, 35], points: 8}]
"""


def small_scene(folder):
    return write_scene(folder / "scene.yaml", SMALL)


def run_small(folder, *words, out="out", **options):
    return vmom("run", small_scene(folder), "-o", folder / out, *words, **options)


def summary_of(folder):
    def refuse(word):
        raise AssertionError(f"{word} is not JSON")
    return json.loads((folder / "summary.json").read_text(), parse_constant=refuse)


def extinction_of(folder):
    return [result["cross_sections_m2"]["extinction"] for result in summary_of(folder)["results"]]


def contents_of(folder):
    """Every file's bytes, hidden ones included."""
    return {path.relative_to(folder): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}

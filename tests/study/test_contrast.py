"""Materials far from the background's: high contrast, thin films, and those that draw a word."""

import re

import pytest

from support.running import solve, vmom, write_scene
from support.scattering import ALONG_Z, ETA, WAVELENGTH, Ball, material, scene_of


@pytest.mark.parametrize("eps, diameter",
                         [(80 - 5j, 0.045), (200 - 10j, 0.03), (800 - 50j, 0.014)])
def test_a_dense_sphere_has_no_false_resonance(tmp_path, eps, diameter):
    ball = Ball(diameter, eps, 15, shift=(0.3, -0.2, 0.1))
    result = ball.solve(tmp_path, fields=False)
    assert result["iterations"] < 200
    assert ball.cross_section_error(result, "scattering") < 0.06
    assert result["cross_sections_m2"]["absorption"] / WAVELENGTH ** 2 == pytest.approx(
        ball.mie.absorption, rel=0.15, abs=0)


def test_high_contrast_minds_neither_ranks_nor_walls(tmp_path):
    scene = Ball(0.045, 80 - 5j, 12).scene(tolerance=1e-9, fields=False)
    whole = solve(tmp_path / "whole", scene)["results"][0]
    scene["symmetry"] = {"x": "electric", "y": "magnetic"}
    folded = solve(tmp_path / "folded", scene, ranks=3)["results"][0]
    assert folded["cross_sections_m2"] == pytest.approx(whole["cross_sections_m2"], rel=1e-6, abs=0)


def film(side, thickness, ohms_per_square):
    return {"type": "cuboid", "size": [side, side, thickness], "center": [0, 0, thickness / 2],
            "material": {"sigma": 1 / (ohms_per_square * thickness * WAVELENGTH)}}


def sections(folder, shapes, step, scheme="edge"):
    scene = scene_of(shapes, step, scheme, plane_wave=ALONG_Z, outputs={"fields": False})
    return solve(folder, scene)["results"][0]["cross_sections_m2"]


@pytest.mark.parametrize("scheme", ["edge", "voxel"])
def test_a_matched_film_absorbs_half(tmp_path, scheme):
    """The rim's share falls as one over the side, so two sides give the infinite film's."""
    small, large = (sections(tmp_path / str(side), [film(side, 1e-5, ETA / 2)], 0.05,
                             scheme)["absorption"] / (side * WAVELENGTH) ** 2 for side in (2, 4))
    assert 2 * large - small == pytest.approx(0.5, rel=0.02)


def test_a_film_on_a_substrate_acts_as_a_thin_dielectric_of_its_sheet_resistance(tmp_path):
    """The thicker one has |eps| < 1000, so it is averaged and does not snap."""
    substrate = {"type": "cuboid", "size": [0.4, 0.4, 0.1], "center": [0, 0, -0.05],
                 "material": {"eps": 6}}
    snapped, averaged = (sections(tmp_path / str(thickness), [substrate, film(0.4, thickness, 300)],
                                  0.0125) for thickness in (1e-5, 3e-4))
    assert snapped == pytest.approx(averaged, rel=0.05, abs=0)


@pytest.mark.parametrize("scheme", ["edge", "voxel"])
def test_films_are_the_same_on_several_ranks(tmp_path, scheme):
    """One film crosses every rank's planes, and the other lies in a single plane."""
    upright = {**film(0.2, 1e-5, 100), "size": [1e-5, 0.2, 0.2], "center": [0.1, 0, 0.2]}
    scene = scene_of([film(0.6, 1e-5, 300), upright], 0.05, scheme, plane_wave=ALONG_Z,
                     outputs={"fields": False})
    scene["solver"] = {"tolerance": 1e-9}
    one, three = (solve(tmp_path / str(ranks), scene, ranks=ranks)["results"][0]
                  for ranks in (1, 3))
    assert one["cross_sections_m2"]["absorption"] > 0.1 * (0.6 * WAVELENGTH) ** 2
    assert three["cross_sections_m2"] == pytest.approx(one["cross_sections_m2"], rel=1e-6, abs=0)


def test_films_of_two_thicknesses_are_no_mirror_images(tmp_path):
    films = [{"type": "cuboid", "size": [0.2, 0.2, thickness], "center": [x, 0, 0],
              "material": {"sigma": 1e6}} for x, thickness in [(-0.2, 1e-5), (0.2, 2e-5)]]
    path = write_scene(tmp_path / "scene.yaml", scene_of(films, 0.05, symmetry={"x": "electric"}))
    assert "not symmetric about x" in vmom("check", path, status=2).stderr
    vmom("check", path, "--set", "shapes[1].size=[0.2, 0.2, 1.0e-5]")


@pytest.mark.parametrize("eps, study, words", [
    (-2 - 0.3j, {}, "warning: .* surface plasmons"),
    (0.01 - 0.01j, {}, "warning: .* near zero"),
    (1 - 1e6j, {}, "note: .* skin depth of 0.0045 steps"),
    (1 - 1e6j, {"thermal": {"temperature": 300}}, "warning: .* emission comes out too low"),
    (-2 - 9j, {}, None),
    (0.3, {}, None),
])
def test_what_the_grid_renders_poorly_is_told(tmp_path, eps, study, words):
    scene = scene_of([{"type": "sphere", "radius": 0.2, "material": material(eps)}], 0.05, **study)
    said = vmom("check", write_scene(tmp_path / "scene.yaml", scene)).stderr
    assert re.search(words, said) if words else not said

"""Shapes, meshes and voxel lists, from the scene file to the results."""

import itertools
import json

import numpy as np
import pytest

from support.running import solve, vmom, write_scene

WAVE = {"theta": 130, "phi": 20, "e_theta": 1, "e_phi": 0.5}
GLASS = {"eps": 4, "eps_loss": 0.5}


def scene_of(shapes, **more):
    return {"units": {"length": "mm", "frequency": "GHz"}, "frequencies": 200,
            "grid": {"step": 0.05}, "shapes": shapes, "solver": {"tolerance": 1e-10},
            **(more or {"plane_wave": WAVE})}


def extinction(folder, shapes):
    return solve(folder, scene_of(shapes))["results"][0]["cross_sections_m2"]["extinction"]


def check(folder, scene, *words):
    done = vmom("check", write_scene(folder / "scene.yaml", scene), "--json", *words)
    return json.loads(done.stdout), done.stderr


def write_box(path, half, faces=6):
    lines = ["solid box"]
    for axis, side in list(itertools.product(range(3), (-1, 1)))[:faces]:
        corners = [np.roll([side, u * side, v], axis) * half
                   for u, v in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        for triangle in (corners[:3], corners[2:] + corners[:1]):
            lines += ["facet normal 0 0 0", "outer loop",
                      *("vertex {:e} {:e} {:e}".format(*corner) for corner in triangle),
                      "endloop", "endfacet"]
    path.write_text("\n".join([*lines, "endsolid box"]))


@pytest.mark.parametrize("common", [
    {"material": GLASS, "center": [0.013, 0, 0.3], "rotate": [{"axis": "y", "angle": 25}]},
    {"material": "pec"}])
def test_an_stl_box_scatters_as_a_cuboid(tmp_path, common):
    write_box(tmp_path / "box.stl", np.array([100, 150, 50]))
    mesh = {"type": "stl", "file": "../box.stl", "scale": 0.001, **common}
    cuboid = {"type": "cuboid", "size": [0.2, 0.3, 0.1], **common}
    assert extinction(tmp_path / "mesh", [mesh]) == pytest.approx(
        extinction(tmp_path / "cuboid", [cuboid]), rel=1e-7, abs=0)


def test_an_open_mesh_is_refused_with_its_hole(tmp_path):
    write_box(tmp_path / "box.stl", np.array([1, 2, 3]), faces=5)
    scene = scene_of([{"type": "stl", "file": "box.stl", "material": GLASS}])
    done = vmom("check", write_scene(tmp_path / "scene.yaml", scene), status=2)
    assert "box.stl: the mesh is open" in done.stderr
    assert "between (-1, -2, 3) and (1, 2, 3)" in done.stderr


def test_an_exported_list_scatters_as_the_cuboids_it_came_from(tmp_path):
    cuboids = [
        {"type": "cuboid", "size": [0.3, 0.2, 0.2], "center": [1, 0, 0], "material": GLASS},
        {"type": "cuboid", "size": [0.1, 0.1, 0.3], "center": [1, 0.1, 0.1],
         "material": {"eps": 9}},
        {"type": "cuboid", "size": [0.1, 0.1, 0.1], "center": [1.15, -0.1, 0],
         "material": "vacuum"}]
    before, _ = check(tmp_path, scene_of(cuboids), "--export", tmp_path / "list.txt")
    voxels = [{"type": "voxels", "file": str(tmp_path / "list.txt"),
               "materials": [GLASS, {"eps": 9}]}]
    after, _ = check(tmp_path, scene_of(voxels), "--export", tmp_path / "again.txt")
    assert after["shapes"][0]["voxels"] == sum(shape["voxels"] for shape in before["shapes"][:2])

    def places(name):
        lines = (tmp_path / name).read_text().splitlines()
        return np.loadtxt(lines)[:, :3] * 5e-5 + np.array(lines[2].split()[2:], dtype=float)

    assert places("again.txt") == pytest.approx(places("list.txt"), abs=1e-15)
    assert extinction(tmp_path / "list", voxels) == pytest.approx(
        extinction(tmp_path / "cuboids", cuboids), rel=1e-7, abs=0)


def test_a_cross_section_is_smooth_in_a_radius(tmp_path):
    """The sphere's poles pass through grid planes at the middle radius."""
    radii = 0.2 + 0.001 * np.arange(-2, 3)
    slopes = np.diff([extinction(tmp_path / str(i), [{"type": "sphere", "radius": float(radius),
                                                      "material": GLASS}])
                      for i, radius in enumerate(radii)])
    assert np.all(slopes > 0)
    assert np.max(np.abs(np.diff(slopes) / slopes[1:])) < 0.05


def test_a_slot_antenna_snaps_as_a_whole(tmp_path):
    def impedance(name, z, y, thickness):
        shapes = [{"type": "cuboid", "size": [0.7, 0.5, thickness], "center": [0, 0, z],
                   "material": "pec"},
                  {"type": "cuboid", "size": [0.5, 0.05, 0], "center": [0, y, z],
                   "material": "background"}]
        port = {"size": [0, 0.05, 0], "center": [0, y, z], "direction": "y"}
        summary = solve(tmp_path / name, scene_of(shapes, ports=[port]))
        return complex(*summary["results"][0]["z_ohm"][0][0])

    on_grid = impedance("on", 0, 0.025, 0)
    assert on_grid.real > 1 and on_grid.imag > 50, "a short slot is inductive"
    assert impedance("off", 0.012, 0.01, 0.002) == pytest.approx(on_grid, rel=1e-6)


def test_snapping_is_told(tmp_path):
    shapes = [{"type": "cuboid", "size": [0.3, 0.3, 0.001], "center": [0, 0, 0.01],
               "material": "pec"}]
    _, said = check(tmp_path, scene_of(shapes))
    assert "shapes[0]: this conductor is thinner than a voxel along z (0.02 steps)" in said
    assert "moves by -0.2 steps (-1e-05 m)" in said

"""Precomputed grids: any geometry reuses one, and a file made for anything else is refused."""

import h5py
import pytest

from support.running import vmom
from support.scenes import extinction_of, run_small, small_scene

SWEEP = ["--set", "frequencies=[20, 30]"]
OTHER_BODY = ["--set", "shapes[0]={type: cuboid, size: [1, 2, 3], center: [10, 20, 30], "
              "material: glass}"]


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grid")
    vmom("precompute", small_scene(folder), "-o", folder / "grid.h5", *SWEEP)
    return folder / "grid.h5"


@pytest.mark.parametrize("scheme, writers, readers", [("edge", 3, 1), ("voxel", 1, 2)])
def test_another_body_reuses_the_tables(tmp_path, scheme, writers, readers):
    common = [*SWEEP, "--set", f"grid.scheme={scheme}"]
    vmom("precompute", small_scene(tmp_path), "-o", tmp_path / "grid.h5", *common, ranks=writers)
    run_small(tmp_path, *common, *OTHER_BODY, out="direct")
    reuse = [*common, *OTHER_BODY, "--set", "grid={file: grid.h5}", "--groups", 1]
    run_small(tmp_path, *reuse, out="reused", ranks=readers)
    expected = pytest.approx(extinction_of(tmp_path / "direct"), rel=1e-6, abs=0)
    assert extinction_of(tmp_path / "reused") == expected

    # The solver must really read its tables from the file.
    with h5py.File(tmp_path / "grid.h5", "r+") as file:
        file["tables/1/table"][...] *= 0.5
    done = run_small(tmp_path, *reuse[:-2], out="spoilt", status=2)
    assert "grid.h5: is damaged" in done.stderr


@pytest.mark.parametrize("change, cause", [
    ("frequencies=25", "frequency"),
    ("background=glass", "background"),
    ("grid.step=0.25", "step"),
    ("grid.size=[3, 4, 6]", "6 x 8 x 12"),
    ("grid.scheme=voxel", "scheme"),
])
def test_a_file_for_something_else_is_refused(tmp_path, grid, change, cause):
    done = run_small(tmp_path, "--set", f"grid={{file: '{grid}'}}", "--set", change, status=2)
    assert f"{grid}: was " in done.stderr and cause in done.stderr.split(": was ")[1]


def test_a_file_is_replaced_only_when_asked(tmp_path):
    scene, target = small_scene(tmp_path), tmp_path / "grid.h5"
    target.write_text("precious")
    assert "--force" in vmom("precompute", scene, "-o", target, status=2).stderr
    assert target.read_text() == "precious"
    vmom("precompute", scene, "-o", target, "--force")
    assert h5py.is_hdf5(target) and len(list(tmp_path.iterdir())) == 2
    assert "cannot write" in vmom("precompute", scene, "-o", tmp_path / "no/grid.h5",
                                  status=2).stderr

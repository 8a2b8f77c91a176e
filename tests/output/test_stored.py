"""Files of format version 1 must open for good. Never write those in format-1/ again.

Saved items, the third kind of stored file, have their example under tests/campaign.
"""

import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest

from support.running import vmom
from support.scenes import extinction_of

STORED = Path(__file__).parent / "format-1"


def stored(path):
    with h5py.File(STORED / "result.h5") as file:
        return file[path][()]


def test_a_stored_result_gives_its_own_outputs_again(tmp_path):
    vmom("post", STORED, "-o", tmp_path, "--set", "outputs.lines[0].name=again",
         "--set", "outputs.far_field.theta=[60]", ranks=2)
    with h5py.File(tmp_path / "result.h5") as file:
        np.testing.assert_allclose(file["results/0/far_field/e_theta"],
                                   stored("results/0/far_field/e_theta")[1:], rtol=1e-6)
        np.testing.assert_allclose(file["results/0/lines/again/e_abs"],
                                   stored("results/0/lines/axis/e_abs"), rtol=1e-2)


def test_a_stored_grid_gives_what_fresh_tables_do(tmp_path):
    vmom("run", STORED / "scene.yaml", "-o", tmp_path / "old", "--set", "grid={file: grid.h5}")
    vmom("run", STORED / "scene.yaml", "-o", tmp_path / "new")
    assert extinction_of(tmp_path / "old") == pytest.approx(extinction_of(tmp_path / "new"),
                                                            rel=1e-5, abs=0)


def test_a_grid_with_one_value_changed_is_refused(tmp_path):
    shutil.copy(STORED / "grid.h5", tmp_path)
    with h5py.File(tmp_path / "grid.h5", "r+") as file:
        file["tables/0/table"][1, 2, 0, 0] *= 1 + 1e-12
    done = vmom("run", STORED / "scene.yaml", "-o", tmp_path / "out", "--set",
                f"grid={{file: {tmp_path / 'grid.h5'}}}", status=2, ranks=2)
    assert "grid.h5: is damaged" in done.stderr

"""Scenes and the files that they name, on a real disk and through the program."""

import json

import h5py
import numpy as np
import pytest

from support.running import solve, vmom, write_scene

HEAD = "units: {length: µm, frequency: THz}\nfrequencies: 0.3\ngrid: {step: 50}\n"


def check(path, *words, **options):
    return json.loads(vmom("check", path, "--json", *words, **options).stdout)


def graded(folder, eps, **options):
    with h5py.File(folder / "eps.h5", "w") as file:
        file.create_dataset("lens", data=eps, **options)
    return HEAD + "shapes: {type: voxels, file: eps.h5}\n"


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_a_scene_from_windows_on_two_ranks(tmp_path, encoding):
    (tmp_path / "data").mkdir()
    table = "Échantillon\r\n\r\nFreq (GHZ);Eps\r\n100;2,5\r\n500;3,5\r\n"
    (tmp_path / "data" / "m.csv").write_bytes(table.encode(encoding))
    text = HEAD + "Shapes:\n- {Name: côté, Type: Cuboid, Size: [100, 150, 200], " \
                  "Material: {File: data\\m.csv}}\n"
    (tmp_path / "s.yaml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    found = check("../s.yaml", cwd=tmp_path / "data", ranks=2, env={"LC_ALL": "de_DE.UTF-8"})
    assert found["grid"]["cells"] == [2, 4, 4]
    assert found["shapes"][0]["name"] == "côté"
    assert found["shapes"][0]["volume_m3"] == pytest.approx(3e-12, rel=1e-9, abs=0)


def test_a_missing_file_is_one_error_on_three_ranks(tmp_path):
    path = write_scene(tmp_path / "s.yaml", HEAD + "materials: {m: {file: gone.csv}}\n")
    errors = vmom("check", path, ranks=3, status=2).stderr
    assert errors.count(f"s.yaml:4: materials.m.file: {tmp_path}/gone.csv: cannot be opened") == 1


def test_what_is_no_scene_file(tmp_path):
    with open(tmp_path / "huge.yaml", "wb") as file:
        file.truncate(1 << 34)
    assert "limit of 16 MiB" in vmom("check", tmp_path / "huge.yaml", status=2).stderr
    assert "is a folder" in vmom("check", tmp_path, status=2).stderr


def test_a_permittivity_array_equals_its_blocks(tmp_path):
    eps = np.zeros((2, 4, 6), dtype=complex)
    eps[:, :, :2] = 4 - 1j
    eps[:, 2:, 2:] = 2
    rest = "plane_wave: {theta: 50, phi: 20}\nsolver: {tolerance: 1e-8}\n"
    array = solve(tmp_path, graded(tmp_path, eps, compression="gzip") + rest)
    blocks = solve(tmp_path / "blocks", HEAD + rest + """shapes:
        - {type: cuboid, size: [100, 200, 100], center: [0, 0, -100], material: {eps: [4, -1]}}
        - {type: cuboid, size: [100, 100, 200], center: [0, 50, 50], material: {eps: 2}}""")
    expected = blocks["results"][0]["cross_sections_m2"]
    for name in "extinction", "absorption":
        assert array["results"][0]["cross_sections_m2"][name] == pytest.approx(
            expected[name], rel=1e-6, abs=0)


@pytest.mark.parametrize("eps, words", [
    (np.full((1, 2, 2), 2 + 1j), "lens: the value 2+1j at [0, 0, 0] means gain"),
    (np.array([[[2, np.nan]]]), "at [0, 0, 1] is not finite"),
    (np.ones((2, 2)), "three dimensions"),
])
def test_a_faulty_array(tmp_path, eps, words):
    path = write_scene(tmp_path / "s.yaml", graded(tmp_path, eps))
    assert words in vmom("check", path, status=2).stderr


def test_a_truncated_array(tmp_path):
    path = write_scene(tmp_path / "s.yaml", graded(tmp_path, np.ones((8, 8, 8))))
    (tmp_path / "eps.h5").write_bytes((tmp_path / "eps.h5").read_bytes()[:3000])
    errors = vmom("check", path, status=2).stderr
    assert "eps.h5: is a truncated or damaged HDF5 file" in errors and "HDF5-DIAG" not in errors

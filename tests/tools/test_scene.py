"""Scenes in Python, which need no program."""

import pickle

import numpy as np
import pytest
import yaml

import vmom
from tools.scenes import SPHERE


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_loading_and_saving_keeps_comments_and_numbers(tmp_path, encoding):
    path = tmp_path / "scene.yaml"
    path.write_bytes(("# in µm\n" + SPHERE).replace("\n", "\r\n").encode(encoding))
    scene = vmom.Scene.load(path)
    assert scene["materials.glass.sigma"] == 1.0
    scene["shapes.ball.radius"] = 0.15
    scene.save(path)
    text = path.read_bytes().decode()
    assert "# in µm\r\n" in text and "# as ever" in text
    assert vmom.Scene.load(path)["shapes[0].radius"] == 0.15


def test_paths_reach_by_index_name_and_any_case():
    scene = vmom.Scene({"Grid": {"Step": 1}})
    scene.add_shape("sphere", "pec", name="ball", radius=np.float64(2), center=np.arange(3))
    scene.add_port("feed", impedance=50 - 3j)
    scene["grid.step"] = 0.5
    scene["solver.tolerance"] = 1e-6
    scene["shapes.0.center"][2] = np.float32(0.25)
    del scene["shapes.ball.radius"]
    assert "shapes.other" not in scene and "grid.step.deeper" not in scene
    data = yaml.safe_load(str(scene))
    assert data["Grid"] == {"Step": 0.5} and float(data["solver"]["tolerance"]) == 1e-6
    assert data["shapes"] == [
        {"type": "sphere", "name": "ball", "center": [0, 1, 0.25], "material": "pec"}]
    assert data["ports"][0]["impedance"] == [50, -3]
    with pytest.raises(KeyError, match=r"shapes\[3\]"):
        scene["shapes[3].radius"] = 1


def test_a_scene_saved_elsewhere_still_finds_its_files(tmp_path):
    (tmp_path / "b").mkdir()
    scene = vmom.Scene({"materials": {"quartz": {"file": "data/q.yml"}}}, folder=tmp_path / "a")
    scene.save(tmp_path / "b" / "scene.yaml")
    assert vmom.Scene.load(tmp_path / "b/scene.yaml")["materials.quartz.file"] == "../a/data/q.yml"
    assert scene["materials.quartz.file"] == "data/q.yml"


@pytest.mark.parametrize("text", ["a: [1", "- 1", "a: 1\na: 2"])
def test_what_is_no_scene_is_refused_by_name(tmp_path, text):
    (tmp_path / "bad.yaml").write_text(text)
    with pytest.raises(vmom.InputError, match="bad.yaml"):
        vmom.Scene.load(tmp_path / "bad.yaml")


def test_units_survive_only_what_keeps_their_meaning():
    ohms = vmom.Quantity([1 + 2j, 3], "ohm")
    for kept in (ohms[:1], ohms.real, ohms.copy(), pickle.loads(pickle.dumps(ohms))):
        assert kept.units == "ohm"
    for changed in (1 / ohms, ohms * ohms, np.log(ohms), np.angle(ohms), np.outer(ohms, ohms)):
        assert type(changed) is np.ndarray

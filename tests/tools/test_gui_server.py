"""Projects, runs and results through the GUI's server."""

import base64
import io
import shutil
import sys
import time

import h5py
import numpy as np

from support.running import ROOT, launch
from tools.scenes import ENDLESS, SPHERE
from tools.server import Server

TABLE = b"frequency (GHz), eps\n100, 4\n1000, 4\n"


def unpack(array):
    return np.frombuffer(base64.b64decode(array["re"]), array["kind"]).reshape(array["shape"])


def test_saving_what_was_opened_changes_no_byte(server, project):
    data = ("# µm\n" + SPHERE).replace("\n", "\r\n").encode("utf-16")
    (project / "scene.yaml").write_bytes(data)
    text = server.ask("scene", project)["text"]
    assert text == "# µm\n" + SPHERE
    server.ask("scene", project, {"text": text, "opened": text})
    assert (project / "scene.yaml").read_bytes() == data


def test_saving_does_not_replace_another_programs_change(server, project):
    (project / "scene.yaml").write_text(SPHERE + "# theirs\n")
    assert server.api("scene", project, {"text": "# mine", "opened": SPHERE}).status == 409
    assert (project / "scene.yaml").read_text().endswith("# theirs\n")


def test_a_copy_takes_its_files_and_can_be_moved(server, project):
    names = [server.ask("file", project, data, "PUT", name="table.csv")["name"]
             for data in (b"other", TABLE, TABLE)]
    assert names == ["table.csv", "table-2.csv", "table-2.csv"]
    text = SPHERE.replace("eps: 4,", "file: table-2.csv,")
    twin = {"name": "twin", "text": text}
    assert server.ask("save-as", project, twin)["scene"] == "twin/scene.yaml"
    assert server.api("save-as", project, twin).status == 409
    moved = (server.root / "twin").rename(server.root / "moved")
    shutil.rmtree(project)
    assert server.ask("check", moved, server.ask("scene", moved))["valid"]
    assert "moved/scene.yaml" in server.ask("workspace")["scenes"]
    assert sorted(path.name for path in moved.iterdir()) == ["scene.yaml", "table-2.csv"]


def test_errors_name_the_scene_and_not_its_draft(server, project):
    text = SPHERE.replace("0.2, center", "-1, center")
    error = server.ask("check", project, {"text": text})["error"]
    assert error["message"].startswith("scene.yaml:8: shapes[0].radius: ")
    assert server.ask("check", project, {"text": "a: 1\nb: [\n"})["error"]["line"] == 3


def test_the_voxels_shown_are_those_solved(server, project, solved):
    voxels = server.ask("voxels", project, {"text": SPHERE})
    with h5py.File(solved("sphere", project / "cli") / "out/result.h5") as file:
        bodies = file["results/0/fields/body"][..., 0]
    np.testing.assert_array_equal(unpack(voxels["labels"]), bodies + 1)
    assert voxels["materials"] == ["glass"]


def test_a_run_outlives_the_server_and_can_be_stopped_and_resumed(tmp_path):
    project = tmp_path / "warm"
    project.mkdir()
    (project / "scene.yaml").write_text(ENDLESS)
    with Server(tmp_path) as first:
        job = first.ask("run", project, {"ranks": 2})["number"]
    with Server(tmp_path) as server:
        while "residual" not in server.ask("log", project, job=job)["text"]:
            assert server.ask("jobs", project)[0]["state"] == "running"
            time.sleep(0.1)
        assert server.api("resume", project, {}, job=job).status == 409
        server.ask("stop", project, {}, job=job)
        assert server.finish(project)["state"] == "stopped"
        assert (project / ".vmom/jobs/1/status").read_text() == "4"

        server.ask("scene", project, {"text": ENDLESS.replace("[200,", "[250,")})
        server.ask("resume", project, {}, job=job)
        assert "scene" in server.finish(project)["failure"]

        enough = ENDLESS.replace("900000", "900000, target_error: 0.5")
        server.ask("scene", project, {"text": enough})
        server.ask("resume", project, {}, job=job)
        assert server.finish(project)["state"] == "done"
        assert [entry["name"] for entry in server.ask("results", project)] == ["results/run-1"]


def test_a_huge_result_opens_since_only_the_cut_is_read(server, project, solved):
    """Its volumes are of 384 GB, of which only the chunk with the mark was ever written."""
    with h5py.File(solved("sphere", project / "big") / "out/result.h5", "r+") as file:
        file["grid/cells"][:] = 2000
        del file["results/0/fields"]
        field = file.create_dataset("results/0/fields/e", (2000, 2000, 2000, 3), complex,
                                    chunks=(32, 32, 32, 3))
        field.attrs["first_index"] = [0, 0, 0]
        field[10, 1000, 20, 1] = 7
    query = {"result": "big/out", "index": 0}
    assert server.ask("result", project, **query)["study"] == "scattering"
    assert "fields/e" in server.ask("result/entry", project, **query)["paths"]
    assert server.api("result/arrays", project, paths="fields/e", **query).status == 400
    cut = server.ask("result/cut", project, path="fields/e", axis="y", **query)
    assert cut["stride"] == 5
    assert np.argwhere(unpack(cut["values"])).tolist() == [[2, 4, 1]]


def test_currents_export_and_results_import(server, project, solved):
    path = solved("sphere", project / "cli") / "out/result.h5"
    name = server.ask("results", project, path.read_bytes(), "PUT", name="theirs.h5")["name"]
    exported = server.api("result/currents", project, result=name, index=1).data
    with h5py.File(io.BytesIO(exported)) as currents, h5py.File(path) as result:
        np.testing.assert_array_equal(currents["currents/p"], result["results/1/currents/p"])
        assert currents["frequency_hz"][()] == 300e9 and currents["grid/step_m"][()] == 5e-5
    assert server.api("results", project, b"junk", "PUT", name="junk.h5").status == 400
    assert not (project / "results/junk").exists()


def test_a_copy_without_the_built_page_says_how_to_build_it(tmp_path):
    shutil.copytree(ROOT / "tools/python/vmom", tmp_path / "vmom",
                    ignore=shutil.ignore_patterns("static"))
    done = launch([sys.executable, "-m", "vmom", "gui", "--no-browser"], cwd=tmp_path)
    assert done.returncode == 1 and "make gui" in done.stderr and "Node.js" in done.stderr

"""A run's files, opened by the readers that users have."""

import csv
import json
import xml.etree.ElementTree as ElementTree
from urllib.parse import unquote

import h5py
import numpy as np
import pytest
import yaml

from support.scenes import contents_of, run_small, summary_of


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    run_small(folder)
    return folder / "out"


def datasets(path):
    found = {}
    with h5py.File(path) as file:
        file.visititems(lambda name, item: found.update({name: (item[()], item.attrs["units"])})
                        if isinstance(item, h5py.Dataset) else None)
    return found


def test_hdf5_has_units_the_scene_and_all_of_the_summary(out):
    stored, summary = datasets(out / "result.h5"), summary_of(out)
    with h5py.File(out / "result.h5") as file:
        assert (file.attrs["format"], file.attrs["format_version"]) == ("vmom result", 1)
    assert yaml.safe_load(stored["scene/text"][0])["shapes"][0]["name"] == "bead"
    field, unit = stored["results/0/fields/e"]
    assert (field.shape, field.dtype, unit) == ((6, 8, 10, 3), np.complex128, "V/m")
    assert stored["results/0/converged"][0] is np.True_

    def compare(path, value):
        if isinstance(value, dict):
            for key, inner in value.items():
                compare(f"{path}/{key}", inner)
        elif isinstance(value, str):
            assert stored[path][0].decode() == value
        else:
            numbers = np.ravel(stored[path][0])
            pairs = numbers.view(float) if np.iscomplexobj(numbers) else numbers
            assert pairs.tolist() == np.ravel(value).tolist()

    compare("results/0", summary["results"][0])
    for key in "grid", "timing_s", "operator_products":
        compare(key, summary[key])
    assert {"total", "kernel", "solve", "operator"} <= set(summary["timing_s"])


def test_csv_files_hold_the_same_numbers(out):
    stored = datasets(out / "result.h5")
    pattern = np.genfromtxt(out / "far_field.csv", delimiter=",", names=True)
    assert pattern["theta_deg"].tolist() == [0, 0, 45, 45, 180, 180]
    np.testing.assert_allclose(pattern["e_theta_re"] + 1j * pattern["e_theta_im"],
                               stored["results/0/far_field/e_theta"][0].ravel(), rtol=1e-13)
    line = np.genfromtxt(out / "lines_axis.csv", delimiter=",", names=True)
    np.testing.assert_allclose(line["position_m_z"], np.arange(28, 36) * 1e-3)
    row, = csv.DictReader((out / "spectrum.csv").open())
    assert float(row["frequency_hz"]) == 30e9


def test_nothing_depends_on_the_ranks_or_on_the_size_of_a_write(tmp_path, out):
    run_small(tmp_path, ranks=7, env={"VMOM_MESSAGE_BYTES": "3000"}, out="a: " + "long" * 55)
    other, = (path for path in tmp_path.iterdir() if path.is_dir())
    ours, theirs = datasets(out / "result.h5"), datasets(other / "result.h5")
    assert ours.keys() == theirs.keys() and contents_of(out).keys() == contents_of(other).keys()
    for name, (values, _) in ours.items():
        if np.ndim(values) >= 3:
            np.testing.assert_allclose(theirs[name][0], values, atol=1e-6, err_msg=name)
    with h5py.File(other / "result.h5") as file:
        assert file["results/0/fields/e"].chunks


def test_xdmf_describes_what_the_hdf5_file_holds(out):
    """tests/validation/validate_xdmf.py opens the same with ParaView's readers."""
    stored = datasets(out / "result.h5")
    grid = ElementTree.parse(out / "result.xdmf").find("Domain/Grid")

    def load(item):
        file, path = item.text.split(":/")
        values = stored[path][0]
        assert file == "result.h5" and values.dtype.itemsize == int(item.get("Precision"))
        assert list(values.shape) == [int(size) for size in item.get("Dimensions").split()]
        return values

    assert grid.find("Topology").attrib == {"TopologyType": "3DRectMesh", "Dimensions": "11 9 7"}
    corners = [load(item) for item in grid.findall("Geometry[@GeometryType='VXVYVZ']/DataItem")]
    np.testing.assert_allclose([(axis[0], axis[-1]) for axis in corners],
                               [(8.5e-3, 11.5e-3), (18e-3, 22e-3), (27.5e-3, 32.5e-3)])
    views = {view.get("Name"): load(view[0]) for view in grid.findall("Attribute")}
    field = stored["results/0/fields/e"][0].transpose(2, 1, 0, 3)
    np.testing.assert_allclose(views["e_re"] + 1j * views["e_im"], field, atol=1e-6)
    np.testing.assert_allclose(views["e_abs"], np.linalg.norm(field, axis=3), atol=1e-6)


def test_names_stay_text_and_steer_no_path(tmp_path):
    names = ["../../up", "=SUM(A1)", '<a b="c">&', ".", "µ/%2F"]
    lines = [{"name": name, "from": [10, 20, 28], "to": [10, 20, 29], "points": 2}
             for name in names]
    run_small(tmp_path, "--set", f"outputs.lines={json.dumps(lines)}", "--set",
              f"shapes[0].name={json.dumps(names[2])}", out="a/b/out")
    out = tmp_path / "a/b/out"
    assert {path.parent.name for path in contents_of(tmp_path / "a")} == {"out"}
    summary = summary_of(out)
    assert list(summary["results"][0]["lines"]) == names
    assert summary["shapes"][0]["name"] == names[2]
    with h5py.File(out / "result.h5") as file:
        assert sorted(map(unquote, file["results/0/lines"])) == sorted(names)
    tables = list(out.glob("lines_*.csv"))
    assert len(tables) == len(names)
    for table in tables:
        assert np.genfromtxt(table, delimiter=",", names=True)["position_m_z"][0] == 0.028
    assert ElementTree.parse(out / "result.xdmf").getroot().tag == "Xdmf"

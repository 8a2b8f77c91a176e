"""The GUI in Chromium. The journeys are the scripts in web/."""

import csv
import json
import subprocess

import numpy as np
import pytest
import yaml

import vmom
from support import running
from tools.scenes import MARKUP, SPHERE
from tools.server import WEB, Server

LENS = """\
units: {length: mm, frequency: GHz}
frequencies: {start: 280, stop: 300, points: 3}
grid: {step: 0.1}
materials:
  plastic: {eps: 2.34, tan_delta: 0.001}
  metal: {sigma: 1.0e7}
shapes:
  - {type: sphere, radius: 1, truncation: 90, center: [0, 0, 0.39], material: plastic}
  - {type: cylinder, radius: 1, height: 0.39, center: [0, 0, 0.195], material: plastic}
  - {type: cuboid, size: [0.6, 0.1, 0.1], center: [0, 0.05, -0.05], material: metal}
ports:
  - {name: feed, size: [0.2, 0.1, 0.1], center: [0, 0.05, -0.05], direction: x, material: metal}
outputs:
  far_field: {theta: [0, 30], phi: [0, 180]}
"""


def test_edits_of_a_scenes_text():
    done = subprocess.run(["node", WEB / "edits.test.mjs"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_lens_built_from_an_empty_project_has_the_command_lines_impedance(tmp_path):
    with Server(tmp_path / "projects") as server:
        seen = server.journey("lens.mjs")
    summary = running.solve(tmp_path, LENS)
    z = np.array([complex(*result["z_ohm"][0][0]) for result in summary["results"]])
    assert seen["re"]["x"] == [280, 290, 300]
    plotted = np.array(seen["re"]["y"]) + 1j * np.array(seen["im"]["y"])
    np.testing.assert_allclose(plotted, z, rtol=1e-3)
    assert seen["unknowns"] == f"{summary['grid']['unknowns']:,}"

    rows = list(csv.reader(seen["csv"].splitlines()))
    assert [float(row[2]) for row in rows[1:]] == seen["re"]["y"] + seen["im"]["y"]
    smith = np.array(seen["smith"]["real"]) + 1j * np.array(seen["smith"]["imag"])
    np.testing.assert_allclose(50 * smith, z, rtol=1e-3)
    assert seen["residual"][-1] <= 1e-4

    result = vmom.Results(tmp_path / "out")[1]
    field = result.cut("y", 0.05e-3).values[..., 0]
    np.testing.assert_allclose(seen["cut"], (field * np.exp(1j * np.pi / 3)).real.T,
                               atol=1e-3 * abs(field).max())
    pattern = dict(zip(seen["theta"], seen["directivity"]))
    stored = result["far_field/directivity_dbi"]
    assert [pattern[0], pattern[30], pattern[-30]] == pytest.approx(
        [stored[0, 0], stored[1, 0], stored[1, 1]], abs=0.01)


def test_editing_importing_and_every_other_view(tmp_path, solved):
    for name in ("sphere", "dipoles", "cube"):
        solved(name, tmp_path / name)
    with Server(tmp_path) as server:
        seen = server.journey("tour.mjs")

    saved = (tmp_path / "sphere/scene.yaml").read_text()
    assert set(SPHERE.splitlines()) - set(saved.splitlines()) == {SPHERE.splitlines()[3]}
    copy = yaml.safe_load((tmp_path / "copy/scene.yaml").read_text())
    assert [shape["name"] for shape in copy["shapes"]] == ["pyramid", MARKUP, "ball"]
    assert copy["shapes"][1]["rotate"] == [{"axis": "z", "angle": 90}, {"axis": "x", "angle": 60}]
    assert (tmp_path / "copy/pyramid.stl").exists()
    assert (tmp_path / "copy" / copy["grid"]["file"]).exists()

    results = json.loads((tmp_path / "cube/out/summary.json").read_text())["results"]
    for drawn, key in ((seen["body"]["y"], "power_w_per_hz"),
                       (seen["black"]["y"], "black_body_w_per_hz"),
                       (seen["body"]["error_y"]["array"], "std_error_w_per_hz")):
        np.testing.assert_allclose(drawn, [result["thermal"][key] for result in results])

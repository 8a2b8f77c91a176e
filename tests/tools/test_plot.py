"""`vmom plot`, and the numbers in its figures."""

import re

import numpy as np
import pytest

import vmom
from support import running
from tools.scenes import MARKUP
from vmom.plots import cuts, emission, network, patterns
from vmom.plots.common import Subject


def drawn(folder, drawing):
    """Each figure's axes by its name."""
    subject = Subject(vmom.Results(folder / "out"), 1)
    return subject, {name: figure.axes for name, _, figure in drawing(subject)}


@pytest.mark.parametrize("scene, names", [
    ("sphere", {"geometry", "field", "lines", "pattern", "cross_sections", "convergence"}),
    ("dipoles", {"geometry", "field", "s_parameters", "impedance", "pattern", "pattern_port_1",
                 "pattern_port_2", "gain", "convergence"}),
    ("cube", {"geometry", "emission", "materials", "emission_pattern", "emission_map",
              "emission_field", "convergence"})])
def test_each_study_gets_its_pictures_and_a_whole_report(tmp_path, solved, scene, names):
    out = solved(scene, tmp_path / "p") / "out"
    done = running.vmom("plot", out, env={"DISPLAY": ""})
    assert done.stderr == ""
    assert {path.stem for path in out.glob("*.png")} == names
    report = (out / "report.html").read_text()
    assert report.count('src="data:image/png;base64,iVBOR') == len(names)
    assert not re.search(r"<(script|link)|https?:", report) and MARKUP not in report


def test_what_cannot_be_plotted_is_bad_input(tmp_path):
    assert "no such file" in running.vmom("plot", tmp_path, status=2).stderr


def test_the_network_and_pattern_figures_show_the_stored_values(tmp_path, solved):
    folder = solved("dipoles", tmp_path / "p")
    subject, figures = drawn(folder, network.figures)
    z, s = subject.results["z_ohm"], subject.results["s"]
    np.testing.assert_array_equal(figures["impedance"][1].lines[2].get_xydata(),
                                  np.transpose([[250, 300, 350], z[:, 1, 0].imag]))
    np.testing.assert_allclose(10 ** (figures["s_parameters"][0].lines[0].get_ydata() / 20),
                               abs(s[:, 0, 0]))
    np.testing.assert_array_equal(figures["s_parameters"][1].lines[-1].get_xdata(), s[:, 1, 1].real)

    plane = dict(drawn(folder, patterns.figures)[1]["pattern"][0].lines[1].get_xydata())
    stored = subject.result["far_field/directivity_dbi"]
    assert (plane[30], plane[-30]) == (stored[3, 6], stored[3, 18])


def test_emission_has_error_bars_and_the_black_body(tmp_path, solved):
    subject, figures = drawn(solved("cube", tmp_path / "p"), emission.figures)
    axes, results = figures["emission"][0], subject.results
    bars = np.array(axes.containers[0].lines[2][0].get_segments())[:, :, 1]
    np.testing.assert_allclose(bars.mean(axis=1), results["thermal/power_w_per_hz"])
    np.testing.assert_allclose(np.ptp(bars, axis=1) / 2, results["thermal/std_error_w_per_hz"])
    np.testing.assert_allclose(axes.lines[-1].get_ydata(), results["thermal/black_body_w_per_hz"])


def test_a_cut_is_drawn_with_its_axes_the_right_way_round(tmp_path, solved):
    image = drawn(solved("sphere", tmp_path / "p"), cuts.field)[1]["field"][0].images[0]
    assert image.get_extent() == pytest.approx([-0.15, 0.35, -0.15, 0.55])
    assert image.get_array().shape == (14, 10) and image.origin == "lower"

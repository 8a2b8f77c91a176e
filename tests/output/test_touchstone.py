"""scikit-rf reads the matrices of test_touchstone.c back bit for bit."""

import numpy as np
import pytest
import skrf

from support.running import BUILD, launch

FREQUENCIES = np.array([1e12 / 3, 1e12, 2.5e12])
NAMES = ["a # GHz Z MA", "exported from HFSS", "µ ! c", "d", "e"]


@pytest.mark.parametrize("step", [0, 15])
@pytest.mark.parametrize("ports", [1, 2, 3, 5])
def test_scikit_rf_reads_an_asymmetric_matrix(tmp_path, ports, step):
    path = tmp_path / f"network.s{ports}p"
    assert launch([BUILD / "tests/output/test_touchstone", path, ports, step]).returncode == 0
    i, j = np.indices((ports, ports))
    expected = (i + 1) / (j + 7) + 1j * (1e11 * (i - 2 * j) / FREQUENCIES[:, None, None])

    network = skrf.Network(str(path))
    assert np.array_equal(network.f, FREQUENCIES)
    assert np.array_equal(network.s, expected)
    assert network.port_names == NAMES[:ports]
    references = np.array(skrf.io.Touchstone(str(path)).reference, dtype=complex)
    assert np.array_equal(references, 60 + step * np.arange(ports))
    data = [line.split() for line in path.read_text().splitlines() if line[0] not in "!#["]
    assert max(map(len, data)) <= 9

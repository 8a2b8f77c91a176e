"""Small scenes with many items, and what the tests of campaigns compare."""

import json
import time

import h5py
import numpy as np

BODY = """\
units: {length: mm, frequency: GHz}
grid: {step: 0.05}
materials: {lossy: {eps: 4, eps_loss: 1}}
shapes: [{type: cuboid, size: [0.2, 0.25, 0.3], material: lossy}]
solver: {tolerance: 1.0e-8}
"""
SWEEP = BODY + """\
frequencies: {start: 250, stop: 350, points: 3}
plane_wave: [{theta: 180}, {theta: 60, phi: 20}]
"""
MONTE_CARLO = BODY + """\
frequencies: [250, 300]
thermal: {temperature: 300, method: monte_carlo, realizations: 22, seed: 5}
"""
# One solve of some hundred iterations.
LONG_SOLVE = """\
units: {length: mm, frequency: GHz}
frequencies: 300
grid: {step: 0.05}
materials: {dense: {eps: 12, eps_loss: 1}}
shapes: [{type: sphere, radius: 0.3, center: [0.01, 0.02, 0.03], material: dense}]
plane_wave: {theta: 150, phi: 10}
solver: {tolerance: 1.0e-8, preconditioner: none}
"""


def wait_until(condition, what, seconds=180, pause=0.002):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(pause)


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


def physics(folder):
    """Every array of the results but those that tell how the solver came to them."""
    arrays = {}

    def keep(name, node):
        if (isinstance(node, h5py.Dataset) and node.dtype.kind in "fc"
                and not any(word in name for word in ("residual", "balance", "history"))):
            arrays[name] = node[()]

    with h5py.File(folder / "result.h5") as file:
        file["results"].visititems(keep)
    return arrays


def assert_same_results(folder, reference, tolerance=1e-5):
    got, expected = physics(folder), physics(reference)
    assert got.keys() == expected.keys() and expected
    for name, values in expected.items():
        np.testing.assert_allclose(got[name], values, rtol=0, err_msg=name,
                                   atol=tolerance * np.abs(values).max(initial=0))

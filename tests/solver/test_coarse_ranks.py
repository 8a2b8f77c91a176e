"""The coarse grid has fewer planes than the fine one, so it leaves ranks empty first."""

import pytest

from support.running import solve

SPHERE = """\
units: {length: {wavelength_at: 300}, frequency: GHz}
frequencies: 300
grid: {step: 0.02083333333333333}
symmetry: {x: electric, y: magnetic}
shapes: [{type: sphere, radius: 0.5, material: {eps: 4}}]
plane_wave: {theta: 180}
solver: {tolerance: 1.0e-5}
outputs: {fields: false}
"""


def test_ranks_with_no_coarse_plane_change_nothing(tmp_path):
    one, many = (solve(tmp_path / str(ranks), SPHERE, ranks=ranks) for ranks in (1, 16))
    assert any("4 times coarser" in note for note in many["notes"])
    one, many = one["results"][0], many["results"][0]
    assert many["iterations"] <= one["iterations"] + 1
    assert many["cross_sections_m2"] == pytest.approx(one["cross_sections_m2"], rel=2e-5, abs=0)

"""Every example scene, at the small size that its first line gives."""

import shlex

import pytest

from support.running import ROOT, vmom
from support.scenes import summary_of


@pytest.mark.parametrize("scene", sorted((ROOT / "configs").glob("*.yaml")), ids=lambda p: p.name)
def test_an_example_runs(tmp_path, scene):
    first = scene.read_text().splitlines()[0]
    assert first.startswith("# quick:")
    vmom("run", scene, "-o", "out", *shlex.split(first.removeprefix("# quick:")), cwd=tmp_path)
    results = summary_of(tmp_path / "out")["results"]
    assert results and all(result["converged"] for result in results)

"""FFTW's timed plans are kept between runs, and a cache in any state changes no result."""

import pytest

from support.scenes import extinction_of, run_small

# Small grids are not worth timing.
LARGE = "--set", "grid.step=0.125", "--force"


def extinction(folder, cache):
    run_small(folder, *LARGE, env={"VMOM_CACHE": str(cache)})
    return extinction_of(folder / "out")


def test_plans_are_timed_once_and_a_spoilt_cache_is_made_again(tmp_path):
    cache = tmp_path / "not" / "there"
    same = pytest.approx(extinction(tmp_path, cache), rel=1e-6, abs=0)
    kept, = cache.iterdir()
    written = kept.stat()
    assert extinction(tmp_path, cache) == same
    assert (kept.stat().st_ino, kept.stat().st_mtime_ns) == (written.st_ino, written.st_mtime_ns)

    kept.write_bytes(kept.read_bytes()[:written.st_size // 2])
    assert extinction(tmp_path, cache) == same
    assert kept.read_text().count("(") == kept.read_text().count(")") > 1
    assert extinction(tmp_path, kept / "no folder can be here") == same

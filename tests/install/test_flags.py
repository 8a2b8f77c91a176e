"""A build follows its settings."""

from support.installed import make
from support.running import ROOT


def test_other_flags_compile_again_and_the_same_do_not(tmp_path):
    target = tmp_path / "src/base/units.o"
    times = []
    for arch in "", "", "-mtune=generic":
        make(ROOT, f"BUILD={tmp_path}", f"ARCH={arch}", str(target))
        times.append(target.stat().st_mtime_ns)
    assert times[0] == times[1] < times[2]

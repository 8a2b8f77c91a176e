"""The product takes other paths with narrower vectors than this processor's. This builds it for
each width that can run here, and compares it with the dense product on one rank and on three."""

import os
import sys
import tempfile
from pathlib import Path

from support.installed import make
from support.running import ROOT, launch

# Each ARCH, and the flag that the processor needs for it.
BUILDS = {"": None, "-march=sandybridge": "avx", "-march=x86-64-v3": "avx2"}
RANKS = (1, 3)


def try_build(arch):
    with tempfile.TemporaryDirectory(prefix="vmom-vectors-") as folder:
        program = Path(folder) / "tests/toeplitz/test_product"
        make(ROOT, f"-j{os.cpu_count()}", f"BUILD={folder}", f"ARCH={arch}", program)
        runs = [launch([program], ranks) for ranks in RANKS]
    for done in runs:
        if done.returncode != 0:
            print(done.stdout + done.stderr, file=sys.stderr)
    return [done.returncode == 0 for done in runs]


def main():
    processor = Path("/proc/cpuinfo")
    flags = processor.read_text().split() if processor.exists() else []
    print("| ARCH | " + " | ".join(f"ranks: {n}" for n in RANKS) + " |")
    print("|---" * (1 + len(RANKS)) + "|")
    good = True
    for arch, flag in BUILDS.items():
        if flag is None or flag in flags:
            row = try_build(arch)
            cells = [arch or "any", *("equal" if ok else "DIFFERS" for ok in row)]
            print("| " + " | ".join(cells) + " |")
            good &= all(row)
    return 0 if good else 1


if __name__ == "__main__":
    sys.exit(main())

"""Usage: campaign.py [VMOM]

Times campaigns on one rank and in two groups of one rank, launch and output included, and prints
a Markdown row for each. It needs two idle cores."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET = 1.85
REPEATS = 2

CUBE = """\
units: {length: um, frequency: GHz}
grid: {step: 20}
materials: {wafer: {silicon: {electrons: 8.8e21}}}
shapes: [{type: cuboid, size: [500, 500, 500], center: [10, 10, 10], material: wafer}]
"""
CAMPAIGNS = {
    "Monte Carlo, 25³ silicon cube":
        CUBE + "frequencies: 300\nthermal: {temperature: 300, method: monte_carlo, "
               "realizations: 96}\n",
}


def seconds(program: Path, scene: Path, ranks: int) -> float:
    launcher = ["mpirun", "-n", str(ranks)] + ["--allow-run-as-root"] * (os.geteuid() == 0)
    words = ["run", str(scene), "-o", str(scene.with_name("out")), "--groups", str(ranks)]
    start = time.perf_counter()
    subprocess.run([*launcher, str(program), *words, "--force", "--quiet"], check=True,
                   stdout=subprocess.DEVNULL, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"})
    return time.perf_counter() - start


def main() -> None:
    build = Path(os.environ.get("VMOM_BUILD", Path(__file__).resolve().parents[2] / "build"))
    program = Path(sys.argv[1]) if len(sys.argv) > 1 else build / "vmom"
    with tempfile.TemporaryDirectory(prefix="vmom-bench-") as folder:
        scene = Path(folder) / "scene.yaml"
        for name, text in CAMPAIGNS.items():
            scene.write_text(text)
            pairs = [(seconds(program, scene, 1), seconds(program, scene, 2))
                     for _ in range(REPEATS)]
            one, two = (min(times) for times in zip(*pairs))
            print(f"| {name}: one rank ({one:.1f} s) / two groups ({two:.1f} s) | "
                  f"{one / two:.2f} | ≥ {TARGET} |", flush=True)


if __name__ == "__main__":
    main()

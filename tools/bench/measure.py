"""Runs programs for the benchmarks, and reads their times and their peak memory."""

import json
import os
import re
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SPHERE = """\
units: {length: {wavelength_at: 300}, frequency: GHz}
frequencies: 300
grid: {step: 0.0125}
shapes: [{type: sphere, radius: 0.5, material: {eps: 4}}]
plane_wave: {theta: 180, phi: 0, e_theta: 1, e_phi: 0}
solver: {tolerance: 1.0e-3}
outputs: {far_field: {theta: {start: 0, stop: 180, points: 361}, phi: [0, 90]}}
"""


@dataclass
class Finished:
    seconds: float
    peak_bytes: int  # of the largest process
    output: str


@dataclass
class Bench:
    build: Path
    folder: Path
    adda: Path | None
    largest: int

    def execute(self, words: list[str | Path], ranks: int = 1, allowed: int = 0) -> Finished:
        launcher = ["mpirun", "--oversubscribe", "-n", str(ranks)]
        launcher += ["--allow-run-as-root"] * (os.geteuid() == 0)
        environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1",
                       "VMOM_CACHE": str(self.build / "cache")}
        start = time.perf_counter()
        with subprocess.Popen([*(launcher if ranks > 1 else []), *words], cwd=self.folder,
                              env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              text=True) as process:
            output = process.stdout.read() if process.stdout else ""
            _, status, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(status) not in (0, allowed):
            raise SystemExit(f"{words[0]} failed:\n{output}")
        return Finished(time.perf_counter() - start, 1024 * usage.ru_maxrss, output)

    def program(self, name: str, *words: int, ranks: int = 1) -> dict[str, float]:
        """One of the C programs here, which print lines of a name and a number."""
        done = self.execute([self.build / "tools" / "bench" / name, *map(str, words)], ranks)
        return {key: float(value)
                for key, value in re.findall(r"^(\w+) ([\d.]+)$", done.output, re.MULTILINE)}

    def on_sphere(self, command: str, settings: list[str]) -> list[str | Path]:
        scene = self.folder / "sphere.yaml"
        scene.write_text(SPHERE)
        overrides = [word for setting in settings for word in ("--set", setting)]
        return [self.build / "vmom", command, scene, *overrides]

    def solve(self, *settings: str, ranks: int = 1) -> tuple[Finished, dict[str, Any]]:
        """The sphere with some settings changed. It need not converge."""
        words = self.on_sphere("run", list(settings)) + ["-o", "out", "--force", "--quiet"]
        done = self.execute(words, ranks, allowed=3)
        return done, json.loads((self.folder / "out" / "summary.json").read_text())

    def check(self, *settings: str, ranks: int = 1) -> dict[str, Any]:
        words = self.on_sphere("check", list(settings)) + ["--json", "--ranks", str(ranks)]
        output = self.execute(words).output
        found: dict[str, Any] = json.loads(output[output.index("{"):])
        return found

    def peer(self, options: str) -> Finished:
        """ADDA, with its log after its output."""
        assert self.adda
        done = self.execute([self.adda, *options.split(), "-dir", "peer"])
        done.output += (self.folder / "peer" / "log").read_text()
        return done


def number_after(label: str, text: str) -> float:
    found = re.search(re.escape(label) + r"\s*([-+.\deE]+)", text)
    if not found:
        raise SystemExit(f"no '{label}' in:\n{text}")
    return float(found.group(1))


def row(what: str, figure: str, target: str = "") -> None:
    print(f"| {what} | {figure} | {target} |", flush=True)


def ratio(what: str, over: float, under: float, target: str = "") -> None:
    """A ratio of two times, which are shown too."""
    row(f"{what} ({over:.3g} s / {under:.3g} s)", f"{over / under:.2f}", target)

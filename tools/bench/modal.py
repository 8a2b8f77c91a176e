"""Usage: modal.py [VMOM]

Counts the solves that `modal` takes for the silicon cube's emission, and those that Monte Carlo
would need for a standard error of 0.1 %, from the spread of its realizations. Prints a Markdown row
for each frequency. These are counts, so a busy machine does not change them."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = 10
ERROR = 1e-3
REALIZATIONS = 60
FREQUENCIES_GHZ = [187, 450]


def emission(program: Path, frequency: float, *changes: str) -> dict[str, float]:
    overrides = [word for change in (f"frequencies={frequency}", *changes)
                 for word in ("--set", change)]
    with tempfile.TemporaryDirectory(prefix="vmom-bench-") as folder:
        subprocess.run([str(program), "run", str(ROOT / "configs" / "thermal-silicon.yaml"),
                        "-o", folder, "--quiet", *overrides], check=True, capture_output=True)
        summary = json.loads((Path(folder) / "summary.json").read_text())
    return dict(summary["results"][0]["thermal"])


def main() -> None:
    build = Path(os.environ.get("VMOM_BUILD", ROOT / "build"))
    program = Path(sys.argv[1]) if len(sys.argv) > 1 else build / "vmom"
    for frequency in FREQUENCIES_GHZ:
        modal = emission(program, frequency)
        sampled = emission(program, frequency, "thermal.method=monte_carlo",
                           "thermal.rms_field=false", f"thermal.realizations={REALIZATIONS}")
        error = sampled["std_error_w_per_hz"] / modal["power_w_per_hz"]
        needed = sampled["solves"] * (error / ERROR)**2
        print(f"| silicon cube to 0.1 % at {frequency} GHz: solves of Monte Carlo ({needed:.0f}) / "
              f"of modal ({modal['solves']}) | {needed / modal['solves']:.0f} | ≥ {TARGET} |",
              flush=True)


if __name__ == "__main__":
    main()

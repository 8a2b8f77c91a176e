"""What a validation script needs to print its tables and to fail on a miss."""

import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def scratch():
    with tempfile.TemporaryDirectory(prefix="vmom-validate-") as folder:
        yield Path(folder)


def percent(error):
    return f"{100 * error:.{2 if error < 0.02 else 1 if error < 0.1 else 0}f} %"


def run_parts(parts):
    """Runs the parts that the command line names, or all, and exits. A part is a generator of the
    rows of one table, headings first, each as its cells and whether they met their limits."""
    named = {part.__name__: part for part in parts}
    if not set(sys.argv[1:]) <= set(named):
        sys.exit(f"the parts are: {', '.join(named)}")
    missed = False
    for name in sys.argv[1:] or named:
        for number, (cells, met) in enumerate(named[name]()):
            line = "| " + " | ".join(map(str, cells)) + " |"
            if number == 0:
                line = f"\n{line}\n|" + "---|" * len(cells)
            print(line if met else f"{line} MISSED", flush=True)
            missed |= not met
    sys.exit(int(missed))

"""Finds the `vmom` program and builds the command lines that start it."""

import os
import shlex
import shutil
import subprocess
import sys
from collections import deque
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from .errors import Error, InputError

PACKAGE = Path(__file__).resolve().parent
NOT_CONVERGED = 3
STOPPED = 4


def checkout() -> Path | None:
    """The source tree, if this package is its tools/python/vmom."""
    root = PACKAGE.parent.parent.parent
    return root if (root / "tools" / "make").is_dir() else None


def find_program() -> Path:
    """The program: VMOM_PROGRAM, else the one built or installed with this package, else PATH's."""
    named = os.environ.get("VMOM_PROGRAM")
    if named:
        found = shutil.which(named)
        if found is None:
            raise Error(f"VMOM_PROGRAM is {named!r}, which is not a program")
        return Path(found).absolute()
    root = checkout()
    prefix = PACKAGE.parent.parent.parent.parent  # of PREFIX/share/vmom/python/vmom
    beside = root / "build" / "vmom" if root else prefix / "bin" / "vmom"
    found = shutil.which(str(beside)) or shutil.which("vmom")
    if found is None:
        raise Error("cannot find the vmom program: build it with `make`, put it on PATH, "
                    "or name it in VMOM_PROGRAM")
    return Path(found).absolute()


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@cache
def _mpirun() -> tuple[str, ...]:
    if shutil.which("mpirun") is None:
        raise Error("cannot find mpirun: put it on PATH, or name a launcher in VMOM_LAUNCHER")
    version = subprocess.run(["mpirun", "--version"], capture_output=True, text=True).stdout
    if "Open MPI" not in version and "OpenRTE" not in version:
        return ("mpirun",)
    # Open MPI counts no hardware threads as slots, and binds two runs to the same first cores.
    flags = ("mpirun", "--oversubscribe", "--bind-to", "none")
    return (*flags, "--allow-run-as-root") if os.geteuid() == 0 else flags


def command(words: Sequence[object], ranks: int = 1) -> list[str]:
    if ranks < 1:
        raise InputError(f"ranks: must be at least 1, got {ranks}")
    launcher: list[str] = []
    if ranks > 1:
        launcher = shlex.split(os.environ.get("VMOM_LAUNCHER", "")) or list(_mpirun())
        launcher += ["-n", str(ranks)]
    return [*launcher, str(find_program()), *map(str, words)]


def _failure(status: int, message: str) -> Error:
    kind = InputError if status == 2 else Error
    return kind(message.strip() or f"vmom ended with status {status}", status)


def ask(words: Sequence[object]) -> str:
    """Runs a short command on one rank and returns its standard output."""
    done = subprocess.run(command(words), stdin=subprocess.DEVNULL, capture_output=True,
                          encoding="utf-8", errors="replace")
    if done.returncode != 0:
        raise _failure(done.returncode, done.stderr)
    return done.stdout


def execute(words: Sequence[object], ranks: int, verbose: bool) -> int:
    """Runs a long command. Returns 0 or NOT_CONVERGED, and raises its last words otherwise."""
    last: deque[str] = deque(maxlen=20)
    with subprocess.Popen(command(words, ranks), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, encoding="utf-8", errors="replace") as process:
        for line in process.stdout or ():
            last.append(line)
            if verbose:
                sys.stderr.write(line)
    if process.returncode not in (0, NOT_CONVERGED):
        raise _failure(process.returncode, "".join(last))
    return process.returncode

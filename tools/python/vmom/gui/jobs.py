"""Runs in the background. Their state is on disk, so it survives the page and the server."""

import fcntl
import json
import os
import re
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Any

from werkzeug.exceptions import Conflict

from .._program import NOT_CONVERGED, STOPPED, command
from .._text import write_text
from .folder import Folder

JOBS = ".vmom/jobs"
LOG_CHUNK = 1 << 20
LAST_WORDS = 4096
STATES = {0: "done", NOT_CONVERGED: "not converged", STOPPED: "stopped"}

# Asking whether a job is alive takes its lock for a moment, which must not look like a run.
_probing = threading.Lock()


class Job:
    def __init__(self, project: Folder, number: int) -> None:
        self.project = project
        self.number = number
        self.folder = project.whole(f"{JOBS}/{number}")

    @classmethod
    def create(cls, project: Folder) -> "Job":
        project.inside(JOBS).mkdir(parents=True, exist_ok=True)
        number = max(_numbers(project), default=0)
        while True:
            number += 1
            job = cls(project, number)
            try:
                job.folder.mkdir()
                return job
            except FileExistsError:
                continue

    @classmethod
    def all(cls, project: Folder) -> list["Job"]:
        """The newest first."""
        jobs = (cls(project, number) for number in sorted(_numbers(project), reverse=True))
        return [job for job in jobs if (job.folder / "job.json").exists()]

    def start(self, words: list[str], ranks: int, facts: dict[str, Any]) -> None:
        """Starts the program in the project's folder. A second start adds to the log."""
        line = command(words, ranks)
        supervisor = [sys.executable, "-I", str(Path(__file__).with_name("supervisor.py"))]
        with _probing, (self.folder / "alive").open("ab") as alive:
            if not _lock(alive.fileno()):
                raise Conflict("this job is still running")
            for name in ("stop", "status"):
                (self.folder / name).unlink(missing_ok=True)
            with (self.folder / "log").open("ab") as log:
                record = {"format_version": 1, **facts, "ranks": ranks, "started": time.time(),
                          "log_start": log.tell()}
                write_text(self.folder / "job.json", json.dumps(record))
                process = subprocess.Popen([*supervisor, str(self.folder), *line], stdin=alive,
                                           stdout=log, stderr=log, cwd=self.project.path,
                                           start_new_session=True)
        threading.Thread(target=process.wait, daemon=True).start()

    def stop(self) -> None:
        with (self.folder / "stop").open("ab") as file:
            file.write(b"!")

    def state(self) -> str:
        with _probing, (self.folder / "alive").open("ab") as alive:
            running = not _lock(alive.fileno())
        asked = (self.folder / "stop").exists()
        if running:
            return "stopping" if asked else "running"
        try:
            status = int((self.folder / "status").read_text())
        except FileNotFoundError:  # killed with its supervisor, by a reboot for one
            return "stopped"
        return STATES.get(status, "stopped" if asked else "failed")

    def describe(self) -> dict[str, Any]:
        facts = json.loads((self.folder / "job.json").read_text())
        state = self.state()
        return {**facts, "number": self.number, "state": state,
                "failure": self._last_words(facts["log_start"]) if state == "failed" else None}

    def _last_words(self, start: int) -> str:
        """The program's error, which mpirun follows with a notice between dashes."""
        text, _ = self.log(max(start, (self.folder / "log").stat().st_size - LAST_WORDS))
        lines = text.partition("-" * 20)[0].strip().splitlines()
        return lines[-1] if lines else "it ended without a message"

    def log(self, offset: int) -> tuple[str, int]:
        """The whole lines from a byte offset on, and the offset after them."""
        with (self.folder / "log").open("rb") as file:
            file.seek(offset)
            data = file.read(LOG_CHUNK)
        if len(data) < LOG_CHUNK or b"\n" in data:
            data = data[:data.rfind(b"\n") + 1]
        return data.decode(errors="replace"), offset + len(data)


def _numbers(project: Folder) -> list[int]:
    folder = project.inside(JOBS)
    names = os.listdir(folder) if folder.is_dir() else []
    return [int(name) for name in names if re.fullmatch("[0-9]+", name)]


def _lock(descriptor: int) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True

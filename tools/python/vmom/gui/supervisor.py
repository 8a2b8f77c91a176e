"""Usage: supervisor.py FOLDER COMMAND...

Runs one command for the GUI and outlives the server. All that they share is in FOLDER, so no
process number is ever stored: `alive` is locked while the command runs, `stop` asks it to end, and
`status` is its exit status. Standard input is the locked file.
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

# The first request lets the run save its work. It is SIGUSR1 because mpirun passes that on, whereas
# it follows SIGTERM with SIGKILL within a second. Each further request is less polite.
SIGNALS = (signal.SIGUSR1, signal.SIGTERM, signal.SIGKILL)


def supervise(folder: Path, command: list[str]) -> int:
    sent = 0
    stop = folder / "stop"
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, start_new_session=True) as process:
        while True:
            try:
                return process.wait(timeout=0.1)
            except subprocess.TimeoutExpired:
                if sent < len(SIGNALS) and stop.exists() and stop.stat().st_size > sent:
                    process.send_signal(SIGNALS[sent])
                    sent += 1


if __name__ == "__main__":
    status = supervise(Path(sys.argv[1]), sys.argv[2:])
    Path(sys.argv[1], "status.new").write_text(str(status))
    os.replace(Path(sys.argv[1], "status.new"), Path(sys.argv[1], "status"))

"""Starts programs as a user would, alone or under mpirun."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("VMOM_BUILD", ROOT / "build"))
VMOM = BUILD / "vmom"

# Open MPI jobs that share this folder can remove it under each other, so each worker has its own.
MPI_FOLDER = tempfile.TemporaryDirectory(prefix="vmom-mpi-", ignore_cleanup_errors=True)

ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_WAIT_POLICY": "passive",
    # One machine needs no search for network cards, which takes most of a small run's time.
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_ess_singleton_isolated": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMPI_MCA_orte_tmpdir_base": MPI_FOLDER.name,
    "VMOM_CACHE": str(BUILD / "cache"),
}


def command(words, ranks=1):
    launcher = []
    if ranks > 1:
        launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", str(ranks)]
        if os.geteuid() == 0:
            launcher.append("--allow-run-as-root")
    return launcher + [str(word) for word in words]


def environment(extra=None):
    return {**os.environ, **ENVIRONMENT, **(extra or {})}


def launch(words, ranks=1, env=None, timeout=500, **options):
    return subprocess.run(command(words, ranks), env=environment(env), stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, errors="replace", timeout=timeout,
                          **options)


def vmom(*words, status=0, **options):
    """Runs the program and requires an exit status."""
    done = launch([VMOM, *words], **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def write_scene(path, scene):
    """Writes a scene given as YAML text or as a dict."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(scene if isinstance(scene, str) else yaml.safe_dump(scene, sort_keys=False))
    return path


def solve(folder, scene, *words, **options):
    """Runs a scene from folder/scene.yaml into folder/out, and returns the summary."""
    path = write_scene(folder / "scene.yaml", scene)
    vmom("run", path, "-o", folder / "out", *words, **options)
    return json.loads((folder / "out" / "summary.json").read_text())

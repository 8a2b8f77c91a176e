"""The scripts of jobs/, and the GUI's, on a real SLURM. `make test-slurm` runs this; `make test`
does not."""

import re

import pytest

from support.campaigns import LONG_SOLVE, MONTE_CARLO, SWEEP, assert_same_results, summary
from support.running import ROOT, command, vmom, write_scene
from support.slurm import private_slurm, wait_until
from tools.server import Server

JOBS = ROOT / "jobs"
FINE_SOLVE = LONG_SOLVE.replace("step: 0.05", "step: 0.0125")
SIZE = ["--nodes=1", "--ntasks=2", "--ntasks-per-node=2"]
# mpirun counts the ranks of the allocation itself.
MPIRUN = " ".join(word for word in command([], ranks=2) if word not in ("-n", "2"))
LAUNCHERS = pytest.mark.parametrize("launcher", [{}, {"VMOM_LAUNCHER": MPIRUN}],
                                    ids=["srun", "mpirun"])


@pytest.fixture(scope="module")
def daemons():
    with private_slurm() as slurm:
        yield slurm


@pytest.fixture
def slurm(daemons):
    yield daemons
    daemons.cancel_all()


def logs(folder):
    return "".join(log.read_text() for log in folder.glob("slurm-*.out"))


def see_through_a_warning(slurm, job, folder, out):
    wait_until((folder / out / "checkpoint" / "run.h5").exists, "the solve")
    slurm.run("scancel", "--batch", "--signal=USR1", job)
    assert slurm.outcome(job) == "COMPLETED", logs(folder)
    assert slurm.fact(job, "Restarts") == "1" and "stopped on request" in logs(folder)


def assert_as_alone(folder, *overrides, out="my out"):
    vmom("run", "scene.yaml", "-o", "alone", "--force", *overrides, cwd=folder)
    assert_same_results(folder / out, folder / "alone")


def submit(slurm, folder, script, scene, *options, env=None):
    write_scene(folder / "scene.yaml", scene)
    return slurm.run("sbatch", "--parsable", *SIZE, *options, JOBS / script, "scene.yaml", "my out",
                     env=env, cwd=folder)


def submit_campaign(slurm, folder, *overrides, options=(), env=None):
    write_scene(folder / "scene.yaml", MONTE_CARLO)
    said = slurm.run(JOBS / "submit-monte-carlo.sh", "scene.yaml", "my out", 3, *overrides,
                     cwd=folder, env={"SBATCH_OPTIONS": " ".join([*SIZE, *options]), **(env or {})})
    return re.findall(r"\d+", said)


@LAUNCHERS
def test_a_sweep(slurm, tmp_path, launcher):
    job = submit(slurm, tmp_path, "sweep.sbatch", SWEEP, env=launcher)
    assert slurm.outcome(job) == "COMPLETED", logs(tmp_path)
    assert "2 ranks work in 2 groups" in logs(tmp_path)
    assert_as_alone(tmp_path)


@LAUNCHERS
def test_a_large_solve_queues_again_when_it_is_warned(slurm, tmp_path, launcher):
    job = submit(slurm, tmp_path, "solve.sbatch", FINE_SOLVE, env=launcher)
    see_through_a_warning(slurm, job, tmp_path, "my out")
    assert_as_alone(tmp_path)


def test_the_script_of_the_gui_queues_again_when_it_is_warned(slurm, tmp_path):
    project = tmp_path / "my lens"
    write_scene(project / "scene.yaml", FINE_SOLVE)
    with Server(tmp_path) as server:
        script = server.ask("sbatch", project, {"time": "10:00", "nodes": 1, "ranks_per_node": 2})
    job = slurm.run("sbatch", "--parsable", script["name"], cwd=project)
    see_through_a_warning(slurm, job, project, "results/batch-scene")
    assert_as_alone(project, out="results/batch-scene")


@LAUNCHERS
def test_an_array_is_merged_and_then_extended(slurm, tmp_path, launcher):
    for overrides in [], ["--set", "thermal.realizations=41"]:
        _, merge = submit_campaign(slurm, tmp_path, *overrides, env=launcher)
        assert slurm.outcome(merge) == "COMPLETED", logs(tmp_path)
        assert_as_alone(tmp_path, *overrides)
    assert summary(tmp_path / "my out")["results"][0]["thermal"]["realizations"] == 41


def test_the_time_limit_sends_a_part_back_to_the_queue(slurm, tmp_path):
    array, merge = submit_campaign(slurm, tmp_path, "--set", "thermal.realizations=1000000",
                                   "--set", "grid.step=0.0125",
                                   options=["--time=2", "--signal=B:USR1@105"])
    wait_until(lambda: slurm.fact(f"{array}_1", "Restarts") == "1", "the time limit")
    assert "stopped on request" in logs(tmp_path)
    assert list(tmp_path.glob("my out/parts/1/checkpoint/item-*"))
    assert slurm.fact(f"{array}_3", "Restarts") == "0"
    assert slurm.fact(merge, "JobState") == "PENDING"


def test_a_job_too_large_for_its_memory_fails_at_once(slurm, tmp_path):
    job = submit(slurm, tmp_path, "sweep.sbatch", SWEEP.replace("step: 0.05", "step: 0.002"),
                 "--mem-per-cpu=150M")
    assert slurm.outcome(job) == "FAILED"
    assert slurm.fact(job, "ExitCode") == "2:0" and logs(tmp_path).count("of memory") == 1

"""Real studies give the same results however they are grouped, stopped, killed or split."""

import contextlib
import os
import random
import re
import resource
import shutil
import signal
import subprocess
from pathlib import Path

import h5py
import pytest

from support.campaigns import (LONG_SOLVE, MONTE_CARLO, SWEEP, assert_same_results, summary,
                               wait_until)
from support.running import VMOM, command, environment, vmom, write_scene

PORTS = """\
units: {length: mm, frequency: GHz}
frequencies: [250, 300]
grid: {step: 0.05}
shapes:
  - {type: cuboid, size: [0.5, 0, 0], center: [0, 0, 0], material: pec}
  - {type: cuboid, size: [0.4, 0, 0], center: [0, 0.1, 0], material: pec}
ports:
  - {name: a, size: [0.1, 0, 0], center: [0, 0, 0], direction: x}
  - {name: b, size: [0.1, 0, 0], center: [0, 0.1, 0], direction: x}
solver: {tolerance: 1.0e-8}
"""
ADAPTIVE = PORTS.replace("[250, 300]", "{start: 200, stop: 400, points: 21, adaptive: true}")
SCENES = {"sweep": SWEEP, "ports": PORTS, "adaptive": ADAPTIVE, "monte_carlo": MONTE_CARLO,
          "long": LONG_SOLVE}


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    """Gives a scene's file, and the folder of its undisturbed run on one rank."""
    home = tmp_path_factory.mktemp("reference")

    def solved(name):
        scene = write_scene(home / f"{name}.yaml", SCENES[name])
        if not (home / name).exists():
            vmom("run", scene, "-o", home / name)
        return scene, home / name

    return solved


def start(*words, ranks=1, stdout=subprocess.DEVNULL):
    return subprocess.Popen(command([VMOM, *words], ranks), env=environment(), text=True,
                            stdin=subprocess.DEVNULL, stdout=stdout, stderr=subprocess.PIPE)


def ranks_of(launcher):
    return [int(child) for listing in Path(f"/proc/{launcher.pid}/task").glob("*/children")
            for child in listing.read_text().split()]


@pytest.mark.parametrize("name", ["sweep", "adaptive", "monte_carlo"])
def test_uneven_groups_change_nothing(tmp_path, reference, name):
    scene, expected = reference(name)
    done = vmom("run", scene, "-o", tmp_path, "--groups", 2, ranks=3)
    assert_same_results(tmp_path, expected)
    assert done.stderr.count("3 ranks work in 2 groups") == 1
    assert summary(tmp_path)["operator_products"] == pytest.approx(
        summary(expected)["operator_products"], rel=0.3)


@pytest.mark.parametrize("number, ranks", [(signal.SIGTERM, 1), (signal.SIGUSR1, 2)])
def test_a_signal_in_the_middle_of_a_solve(tmp_path, reference, number, ranks):
    scene, expected = reference("long")
    # This method gains a little and then crawls, so the signal cannot come too late.
    crawling = ["--", "-ksp_type", "gmres", "-ksp_gmres_restart", 1, "-ksp_monitor"]
    with start("run", scene, "-o", tmp_path, "--set", "solver.max_iterations=1000000", *crawling,
               ranks=ranks, stdout=subprocess.PIPE) as run:
        assert any(count > 50 for count, _ in enumerate(run.stdout))
        os.kill(ranks_of(run)[-1] if ranks > 1 else run.pid, number)
        assert run.communicate()[1].count("--resume") == 1
    assert run.returncode == 4
    assert not (tmp_path / "summary.json").exists()
    assert list(tmp_path.glob("checkpoint/partial-*"))
    done = vmom("run", scene, "-o", tmp_path, "--resume", ranks=3 - ranks)
    assert float(re.search(r"iteration 0 residual (\S+)", done.stderr).group(1)) < 0.95
    assert_same_results(tmp_path, expected)
    assert not (tmp_path / "checkpoint").exists()


def saved_work(folder):
    return {path.name for path in folder.glob("checkpoint/*.h5") if path.name != "run.h5"}


@pytest.mark.parametrize("name", ["sweep", "ports", "monte_carlo"])
def test_kills_at_random_moments_lose_nothing(tmp_path, reference, name):
    scene, expected = reference(name)
    seed = int(os.environ.get("VMOM_KILL_SEED", 1))
    dice = random.Random(f"{name} {seed}")
    interrupted = False
    for ranks in 1, 2, 1:
        before = saved_work(tmp_path)
        with start("run", scene, "-o", tmp_path, "--resume", ranks=ranks) as run:
            wait_until(lambda: saved_work(tmp_path) - before or run.poll() is not None, "an item")
            try:
                run.wait(dice.uniform(0, 0.01))
            except subprocess.TimeoutExpired:
                with contextlib.suppress(OSError):  # it has just ended
                    os.kill(dice.choice(ranks_of(run) or [run.pid]), signal.SIGKILL)
        interrupted |= not (tmp_path / "summary.json").exists()
    items = {path: path.stat().st_mtime_ns for path in tmp_path.glob("checkpoint/item-*.h5")}
    vmom("run", scene, "-o", tmp_path, "--resume")
    assert_same_results(tmp_path, expected)
    if interrupted:  # on a busy machine the first run may end before the kill reaches it
        assert summary(tmp_path)["operator_products"] < summary(expected)["operator_products"]
    if name == "monte_carlo":
        assert items and items == {path: path.stat().st_mtime_ns for path in items}


def test_more_realizations_extend_a_run_and_nothing_else_may_change(tmp_path, reference):
    scene, expected = reference("monte_carlo")
    words = ["run", scene, "-o", tmp_path, "--resume"]
    vmom(*words, "--set", "thermal.realizations=14")
    vmom(*words, ranks=2)
    assert_same_results(tmp_path, expected)
    assert summary(tmp_path)["operator_products"] < 0.6 * summary(expected)["operator_products"]
    written = (tmp_path / "result.h5").stat().st_mtime_ns
    assert "already finished" in vmom(*words).stderr
    assert "has changed" in vmom(*words, "--set", "thermal.seed=6", status=2).stderr
    assert "outputs have changed" in vmom(
        *words, "--set", "outputs.far_field={theta: 0, phi: 0}", status=2).stderr
    assert (tmp_path / "result.h5").stat().st_mtime_ns == written


@pytest.mark.parametrize("name, parts", [("ports", 3), ("monte_carlo", 3)])
def test_merged_parts_equal_one_run(tmp_path, reference, name, parts):
    scene, expected = reference(name)
    folders = [tmp_path / str(part + 1) for part in range(parts)]
    for folder in folders:
        vmom("run", scene, "-o", folder, "--part", f"{folder.name}/{parts}")
    refusal = vmom("merge", *folders[1:], "-o", tmp_path / "all", status=2).stderr
    assert f"part 1 of {parts} is missing" in refusal and not (tmp_path / "all").exists()
    vmom("merge", *folders, "-o", tmp_path / "all")
    assert_same_results(tmp_path / "all", expected)
    next(folders[1].glob("checkpoint/item-*")).unlink()
    assert "missing from part 2" in vmom("merge", *folders, "-o", tmp_path / "x", status=2).stderr


def test_results_that_did_not_converge_are_flagged_until_they_do(tmp_path, reference):
    scene, expected = reference("sweep")
    words = ["run", scene, "-o", tmp_path, "--resume"]
    for _ in range(2):
        done = vmom(*words, "--set", "solver.max_iterations=2", status=3)
        assert "6 of 6 results did not converge" in done.stderr
    assert [result["converged"] for result in summary(tmp_path)["results"]] == [False] * 6
    vmom(*words)
    assert_same_results(tmp_path, expected)


@pytest.mark.parametrize("voxels", [450, 1500])
def test_a_grid_beyond_the_memory_is_refused_before_it_is_allocated(tmp_path, voxels):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))

    # AddressSanitizer cannot start under a limit on addresses.
    sanitized = "VMOM_SANITIZED" in os.environ
    options = {"env": {"VMOM_MEMORY_PER_RANK": "3G"}} if sanitized else {"preexec_fn": limit}
    done = vmom("run", write_scene(tmp_path / "scene.yaml", SWEEP), "-o", tmp_path / "out",
                "--set", f"grid={{step: {0.3 / voxels}, size: [0.3, 0.3, 0.3]}}", status=2,
                **options)
    assert f"{voxels} x {voxels} x {voxels} voxels needs" in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_saved_item_with_one_value_changed_is_refused_and_can_be_redone(tmp_path):
    stored = Path(__file__).with_name("format-1")
    shutil.copytree(stored / "checkpoint", tmp_path / "checkpoint")
    item = tmp_path / "checkpoint" / "item-0-1-4.h5"
    with h5py.File(item, "r+") as file:
        values = next(value for value in file.values() if value.dtype == float and value.size)
        values[...] = values[...] + 1
    words = ["run", stored / "scene.yaml", "-o", tmp_path, "--resume"]
    assert f"{item.name}: is damaged" in vmom(*words, status=2).stderr
    item.unlink()
    vmom(*words)
    assert summary(tmp_path)["results"][0]["converged"]


def test_a_checkpoint_of_format_1_still_resumes(tmp_path):
    """The folder holds two of the scene's three batches, as release 1.0.0 saved them."""
    stored = Path(__file__).with_name("format-1")
    scene = stored / "scene.yaml"
    vmom("run", scene, "-o", tmp_path / "fresh")
    for name in "old", "newer":
        shutil.copytree(stored / "checkpoint", tmp_path / name / "checkpoint")
    vmom("run", scene, "-o", tmp_path / "old", "--resume")
    assert_same_results(tmp_path / "old", tmp_path / "fresh")
    products = [summary(tmp_path / name)["operator_products"] for name in ("old", "fresh")]
    assert products[0] < products[1] / 2
    with h5py.File(tmp_path / "newer" / "checkpoint" / "run.h5", "r+") as file:
        file.attrs.modify("format_version", 99)
    done = vmom("run", scene, "-o", tmp_path / "newer", "--resume", status=2)
    assert "format version 99" in done.stderr

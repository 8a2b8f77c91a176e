"""`vmom run` as its user sees it: what it prints, its statuses, and PETSc's options."""

import os
import pty
import re
import subprocess

import pytest

from support.running import VMOM, command, environment, vmom
from support.scenes import extinction_of, run_small, small_scene, summary_of

PROGRESS = re.compile(r"progress: (\d+)%"
                      r"(?: solve (\d+) iteration \d+ residual (\S+) tolerance \S+)?"
                      r" elapsed [\d.]+ s(?: left \d+ s)?")


def test_a_log_gets_plain_lines_and_the_end_of_each_solve(tmp_path):
    done = run_small(tmp_path, "--set", "frequencies=[20, 30]", "--progress", "lines")
    lines = [line for line in done.stderr.splitlines() if not line.startswith(("note", "warning"))]
    found = [PROGRESS.fullmatch(line) for line in lines]
    assert all(found) and found[-1][1] == "100"
    last = {match[2]: float(match[3]) for match in found if match[2]}
    assert sorted(last) == ["1", "2"] and max(last.values()) < 1e-7
    assert f"{extinction_of(tmp_path / 'out')[1]:.6g}" in done.stdout


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_terminal_gets_a_bar(tmp_path, ranks):
    ours, theirs = pty.openpty()
    words = command([VMOM, "run", small_scene(tmp_path), "-o", tmp_path / "out"], ranks)
    subprocess.run(words, env=environment({"TERM": "xterm"}), stdin=subprocess.DEVNULL,
                   stdout=subprocess.DEVNULL, stderr=theirs, check=True, timeout=100)
    os.set_blocking(ours, False)
    shown = os.read(ours, 1 << 16).decode()
    os.close(ours)
    os.close(theirs)
    assert re.search(r"\r\[[= ]{20}\] +\d+%.*residual", shown) and "progress:" not in shown


def test_quiet_prints_nothing(tmp_path):
    done = run_small(tmp_path, "--quiet")
    assert done.stdout + done.stderr == ""


def test_bad_input_is_printed_once_and_leaves_no_folder(tmp_path):
    scene = small_scene(tmp_path)
    scene.write_text(scene.read_text().replace("radius: 1.2", "radius: -1"))
    done = vmom("run", "scene.yaml", "-o", "out", status=2, ranks=3, cwd=tmp_path, timeout=60)
    assert done.stderr.count("scene.yaml:7: shapes[0].radius: must be positive, got -1\n") == 1
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("ranks", [1, 2])
def test_no_convergence_exits_3_with_flagged_results(tmp_path, ranks):
    done = run_small(tmp_path, "--set", "solver.max_iterations=2", status=3, ranks=ranks)
    result, = summary_of(tmp_path / "out")["results"]
    assert result["converged"] is False and result["residual"] > 1e-8
    assert "NOT CONVERGED" in done.stdout and "converge" in done.stderr


def test_petsc_options_come_after_two_dashes(tmp_path):
    run_small(tmp_path, out="plain")
    done = run_small(tmp_path, "--", "-ksp_type", "gmres", "-ksp_monitor", "-ksp_view", "-log_view",
                     "-ksp_moniter", ranks=2)
    assert "KSP Residual norm" in done.stdout and "type: gmres" in done.stdout
    assert "VmomKernel" in done.stdout
    assert re.findall(r"option (\S+) was not used", done.stderr) == ["-ksp_moniter"]
    assert extinction_of(tmp_path / "out") == pytest.approx(extinction_of(tmp_path / "plain"),
                                                            rel=1e-6, abs=0)


@pytest.mark.parametrize("words, cause", [("-ksp_type magic", "magic"),
                                          ("-options_file absent.txt", "absent.txt")])
def test_a_wrong_petsc_option_is_bad_input_without_a_stack(tmp_path, words, cause):
    # PETSc leaks a few bytes of its own when it leaves its options by an error.
    done = run_small(tmp_path, "--quiet", "--", *words.split(), status=2, ranks=2, timeout=60,
                     env={"LSAN_OPTIONS": "detect_leaks=0"})
    assert done.stderr.count(cause) == 1 and "PETSC ERROR" not in done.stderr


def test_lone_runs_share_no_folder_of_open_mpi(tmp_path):
    """One that ended would remove it under one that was starting. Here a file takes its place."""
    base = tmp_path / "mpi"
    base.mkdir()
    blocker = base / f"ompi.{os.uname().nodename.split('.')[0]}.{os.geteuid()}"
    blocker.touch()
    run_small(tmp_path, env={"OMPI_MCA_orte_tmpdir_base": str(base)})
    assert list(base.iterdir()) == [blocker]

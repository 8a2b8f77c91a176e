"""The command line itself: help, mistakes, and the hand-over to the Python tools."""

import json
import re
import shutil

import pytest

from support.running import ROOT, VMOM, launch, vmom


def test_help_and_version_need_no_mpi():
    broken = {"OMPI_MCA_pml": "no-such-component"}
    assert re.fullmatch(r"vmom \d+\.\d+\.\d+\n", vmom("--version", env=broken).stdout)
    assert "precompute" in vmom("--help", env=broken).stdout
    assert "--resume" in vmom("run", "--help", env=broken).stdout


def test_the_manual_has_every_command_and_option():
    manual = (ROOT / "docs" / "commands.md").read_text()
    commands = re.findall(r"^  ([a-z]+) ", vmom("--help").stdout, re.MULTILINE)
    assert len(commands) >= 9
    for command in commands:
        assert f"vmom {command}" in manual
        if command not in ("plot", "gui"):
            for option in re.findall(r"--[a-z]+", vmom(command, "--help").stdout):
                assert option in manual


@pytest.mark.parametrize("words, cause", [
    ("", "Usage"),
    ("solve", "unknown command 'solve'"),
    ("run", "needs SCENE"),
    ("run a.yaml", "needs -o"),
    ("run a.yaml -o", "-o needs a value"),
    ("run a.yaml -o --quiet", "-o needs a value"),
    ("run a.yaml b.yaml -o out", "'b.yaml'"),
    ("run a.yaml -o out --json", "unknown option '--json'"),
    ("run a.yaml -o out -ksp_monitor", "after --"),
    ("run a.yaml -o out --set step", "key=value"),
    ("run a.yaml -o out --groups=1.5", "'1.5'"),
    ("run a.yaml -o out --part 3/2", "'3/2'"),
    ("run a.yaml -o out --resume --force", "one of them"),
    ("check a.yaml --ranks 99999999999", "'99999999999'"),
    ("converge a.yaml --steps 1,,2", "'1,,2'"),
    ("check a.yaml", "a.yaml: "),
])
def test_a_mistake_exits_2_with_its_cause(tmp_path, words, cause):
    assert cause in vmom(*words.split(), status=2, cwd=tmp_path).stderr
    assert not list(tmp_path.iterdir())


def test_a_mistake_is_printed_once_on_several_ranks():
    assert vmom("run", "--fast", status=2, ranks=3).stderr.count("'--fast'") == 1


def test_the_tools_are_found_beside_an_installed_program(tmp_path):
    (tmp_path / "bin").mkdir()
    program = shutil.copy(VMOM, tmp_path / "bin")
    missing = launch([program, "plot", "out"])
    assert missing.returncode == 1 and "make install" in missing.stderr

    package = tmp_path / "share/vmom/python/vmom"
    package.mkdir(parents=True)
    (package / "__init__.py").touch()
    (package / "__main__.py").write_text(
        "import json, os, sys\n"
        "print(json.dumps([os.environ['VMOM_PROGRAM'], *sys.argv[1:]]))\n"
        "sys.exit(2)\n")
    done = launch([program, "plot", "a b; $x"])
    assert done.returncode == 2 and json.loads(done.stdout) == [program, "plot", "a b; $x"]

    lacking = launch([program, "gui"], env={"VMOM_PYTHON": "false"})
    assert lacking.returncode == 1 and "python3-flask" in lacking.stderr

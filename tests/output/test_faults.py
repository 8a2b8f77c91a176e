"""Nothing is lost when a disk fills, a folder is taken, or a file is not what it should be."""

import fcntl
import shutil
from concurrent.futures import ThreadPoolExecutor

import h5py
import pytest

from support.running import VMOM, launch, vmom
from support.scenes import contents_of, extinction_of, run_small, small_scene


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("solved")
    run_small(folder)
    return folder / "out"


@pytest.fixture
def out(solved, tmp_path):
    return shutil.copytree(solved, tmp_path / "out")


def test_an_earlier_result_is_replaced_only_when_asked(tmp_path, solved, out):
    change = ["--set", "shapes[0].radius=1", "--set", "outputs.lines=null"]
    assert "--force" in run_small(tmp_path, *change, status=2).stderr
    assert contents_of(out) == contents_of(solved)
    run_small(tmp_path, *change, "--force")
    assert extinction_of(out) < extinction_of(solved) and not (out / "lines_axis.csv").exists()


def test_an_unusable_folder_is_found_before_the_solve(tmp_path):
    done = run_small(tmp_path, "--progress", "lines", out="scene.yaml/out", status=2, ranks=2)
    assert done.stderr.count("cannot create") == 1 and "iteration" not in done.stderr


def test_a_folder_in_use_is_refused_until_its_holder_is_gone(tmp_path, solved, out):
    with (out / ".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert "another run" in run_small(tmp_path, "--force", status=2).stderr
    (out / ".staging").mkdir()
    (out / ".staging/far_field.0.csv").write_text("left by a killed run")
    run_small(tmp_path, "--force")
    assert contents_of(out).keys() == contents_of(solved).keys()


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_full_disk_gives_one_message_and_keeps_the_earlier_result(tmp_path, solved, out, ranks):
    # A limit on file size stands in for the disk. It leaves room for MPI's shared memory.
    words = ["prlimit", f"--fsize={5 << 20}", VMOM, "run", small_scene(tmp_path), "-o", out,
             "--force", "--quiet", "--set", "grid.size=[16, 16, 16]"]
    done = launch(words, ranks=ranks, timeout=100)
    assert done.returncode == 1 and done.stderr.count("cannot write") == 1
    assert "result.h5" in done.stderr and "HDF5-DIAG" not in done.stderr
    assert contents_of(solved).items() <= contents_of(out).items()
    assert not (out / ".staging").exists()


def test_two_runs_at_once_leave_one_whole_result(tmp_path, solved):
    words = [VMOM, "run", small_scene(tmp_path), "-o", tmp_path / "out"]
    with ThreadPoolExecutor() as pool:
        runs = list(pool.map(launch, [words, words]))
    assert sorted(run.returncode for run in runs) == [0, 2]
    assert contents_of(tmp_path / "out").keys() == contents_of(solved).keys()
    assert extinction_of(tmp_path / "out") == pytest.approx(extinction_of(solved), rel=1e-6, abs=0)


def truncate(path):
    path.write_bytes(path.read_bytes()[:path.stat().st_size // 2])


def make_foreign(path):
    with h5py.File(path, "w") as file:
        file.attrs["format"] = [1, 2]
        file["results"] = 3


def make_newer(path):
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 2


def drop_a_result(path):
    with h5py.File(path, "r+") as file:
        del file["results/0"]


def altered(name, value):
    def spoil(path):
        with h5py.File(path, "r+") as file:
            file[name][...] = value
    return spoil


def field_moved_to(index):
    def spoil(path):
        with h5py.File(path, "r+") as file:
            file["results/0/fields/e"].attrs.modify("first_index", [0, index, 0])
    return spoil


@pytest.mark.parametrize("spoil, cause", [
    (truncate, "is truncated"),
    (make_foreign, "is an HDF5 file, but not a vmom result"),
    (make_newer, "has format version 2"),
    (drop_a_result, "is damaged"),
    (altered("grid/step_m", 1), "is damaged"),
    (altered("grid/cells", -2 ** 63), "is damaged"),
    (altered("results/0/frequency_hz", 1e9), "is damaged: it does not match its checksum"),
    (field_moved_to(1), "is damaged: fields/e"),
    (field_moved_to(2 ** 31 - 1), "is damaged: cannot read fields/e"),
    (lambda path: path.write_text("text"), "is not an HDF5 file"),
    (lambda path: path.unlink(), "cannot read"),
])
def test_a_spoilt_file_is_refused_by_name(out, spoil, cause):
    spoil(out / "result.h5")
    message = vmom("post", out, status=2).stderr
    assert message.startswith(f"{out}/result.h5: {cause}") and message.count("\n") == 1


def test_a_result_is_no_precomputed_grid(tmp_path, out):
    done = run_small(tmp_path, "--set", "grid={file: out/result.h5}", out="new", status=2, ranks=2)
    assert done.stderr.count("result.h5: is a vmom result file, not a vmom grid file") == 1

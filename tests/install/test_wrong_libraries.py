"""The build names a library of the wrong kind before the compiler can stumble over it."""

import os
import subprocess

import pytest

from support.running import ROOT

CASES = {
    "real PETSc": ("PETSC", "petscconf.h", "#define PETSC_USE_REAL_DOUBLE 1", "real-valued"),
    "single PETSc": ("PETSC", "petscconf.h", "#define PETSC_USE_COMPLEX 1", "double precision"),
    "serial HDF5": ("HDF5", "H5pubconf.h", "", "HDF5 is serial"),
}


@pytest.mark.parametrize("case", CASES)
def test_a_wrong_library_is_named(tmp_path, case):
    library, header, text, words = CASES[case]
    (tmp_path / header).write_text(text + "\n")
    (tmp_path / "petscversion.h").write_text("#define PETSC_VERSION_GE(a, b, c) 1\n")
    done = subprocess.run(
        ["make", "-C", ROOT, f"BUILD={tmp_path}/build", f"{library}_CFLAGS=-I{tmp_path}"],
        env={**os.environ, "MAKEFLAGS": ""}, capture_output=True, text=True)
    complaints = [line for line in done.stderr.splitlines() if "cannot be built" in line]
    assert done.returncode != 0
    assert len(complaints) == 1 and words in complaints[0], done.stderr
    assert not list(tmp_path.glob("build/**/*.o"))

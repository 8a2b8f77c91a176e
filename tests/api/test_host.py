"""Programs built against the library, as the manual says to build them."""

import json
import os
import re
import subprocess

import pytest

from support.mie import Sphere
from support.running import BUILD, ROOT, launch
from support.scenes import small_scene

# Starts MPI itself, takes the user's locale, and leaves its last rank out of the library.
HOST = r"""
#include <locale.h>
#include <stdio.h>
#include <vmom/vmom.h>

int main(int argc, char **argv)
{
    int rank, size, status = 0;
    MPI_Comm some;
    MPI_Init(&argc, &argv);
    setlocale(LC_ALL, "");
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    MPI_Comm_split(MPI_COMM_WORLD, rank == size - 1, 0, &some);
    if (rank < size - 1) {
        Vmom *vmom;
        status = vmom_create(some, &vmom);
        vmom_use_file(vmom, argv[1]);
        vmom_set_number(vmom, "frequencies", 27.5);
        status = status || vmom_run(vmom, argv[2]);
        if (rank == 0)
            printf("%.1f\n%s", 0.5, vmom_summary(vmom));
        vmom_destroy(vmom);
        vmom_finalize();
    }
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
    return status;
}
"""


def build(folder, source):
    (folder / "host.c").write_text(source)
    sanitizers = ["-fsanitize=address,undefined"] if "VMOM_SANITIZED" in os.environ else []
    subprocess.run(["mpicc", "-Wall", "-Werror", folder / "host.c", "-o", folder / "host",
                    f"-I{ROOT}/include", f"-L{BUILD}", "-lvmom", f"-Wl,-rpath,{BUILD}",
                    *sanitizers], check=True)
    return folder / "host"


def test_the_manuals_design_loop_finds_the_resonance(tmp_path):
    source = re.search(r"```c\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.DOTALL)[1]
    done = launch([build(tmp_path, source)], ranks=2, cwd=tmp_path)
    assert done.returncode == 0 and done.stderr == "", done.stderr
    radius, scattering = map(float, re.findall(r" ([\d.e-]+) m", done.stdout))
    exact = {r: Sphere(r, 9, wavelength=2.998).scattering for r in (0.4, 0.44, 0.48, 0.52, 0.56)}
    assert radius == max(exact, key=exact.get)
    assert scattering * 1e6 == pytest.approx(exact[radius], rel=0.05)


def test_a_host_keeps_its_mpi_and_its_locale(tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"], check=True)
    done = launch([build(tmp_path, HOST), small_scene(tmp_path), tmp_path / "out"], ranks=3,
                  env={"LOCPATH": str(tmp_path), "LC_ALL": "de_DE"})
    assert done.returncode == 0, done.stderr
    half, printed = done.stdout.split("\n", 1)
    assert half == "0,5" and printed == (tmp_path / "out/summary.json").read_text()
    assert json.loads(printed)["results"][0]["frequency_hz"] == 27.5e9
    assert (tmp_path / "out/lines_axis.csv").read_text().splitlines()[1].startswith("0.01,0.0205,")


@pytest.mark.parametrize("library, table", [("libvmom.so", "-D"), ("libvmom.a", "-g")])
def test_exactly_the_headers_functions_are_exported(library, table):
    listed = subprocess.run(["nm", table, "--defined-only", BUILD / library], check=True,
                            capture_output=True, text=True).stdout
    declared = set(re.findall(r"\b(vmom_\w+)\(", (ROOT / "include/vmom/vmom.h").read_text()))
    if "VMOM_SANITIZED" in os.environ:
        listed = listed.replace(" T dlclose\n", "\n")  # from tests/sanitize/keep_plugins.c
    assert set(re.findall(r" [TDBR] ([a-zA-Z]\w+)$", listed, re.MULTILINE)) == declared
    manual = (ROOT / "docs/library.md").read_text()
    assert all(f"`{name}`" in manual for name in declared)

"""`make install` from the present build. validate_install.py does the same from nothing."""

import re
import tarfile

import pytest

from support.installed import Installation, make, run
from support.running import BUILD, ROOT, vmom

# The tree is taken as it is built, since other tests are running its programs.
AS_BUILT = [f"BUILD={BUILD}", "--old-file=all", "--old-file=gui", "GUI=no"]


@pytest.fixture(scope="module")
def installation(tmp_path_factory):
    """Staged as a package would be, and then moved into place."""
    home = tmp_path_factory.mktemp("install")
    prefix = home / "my software"
    make(ROOT, "install", f"PREFIX={prefix}", f"DESTDIR={home}/stage", *AS_BUILT)
    assert not prefix.exists()
    (home / "stage" / prefix.relative_to("/")).rename(prefix)
    return Installation(prefix, home)


def test_the_installed_copy_works(installation):
    installation.check_demo()
    installation.check_library()
    installation.check_plots()
    installation.check_gui()


def test_the_manual_page_names_every_command_and_option(installation):
    page = (installation.prefix / "share/man/man1/vmom.1").read_text().replace("\\-", "-")
    overview = vmom("--help").stdout
    commands = set(re.findall(r"^  (?:vmom )?([a-z]+) ", overview, re.MULTILINE))
    assert {"run", "check", "merge"} <= commands
    helps = overview + "".join(vmom(name, "--help").stdout for name in commands - {"plot", "gui"})
    words = [*commands, *re.findall(r"--[a-z-]+", helps)]
    assert [word for word in words if word not in page] == []
    assert "@RELEASE@" not in page


def test_uninstall_leaves_only_what_was_there(tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "other").touch()
    make(ROOT, "install", f"PREFIX={tmp_path}", *AS_BUILT)
    assert (tmp_path / "share/vmom/jobs/solve.sbatch").exists()
    make(ROOT, "uninstall", f"PREFIX={tmp_path}")
    assert run("find", ".", "!", "-type", "d", cwd=tmp_path).split() == ["./bin/other"]


def test_the_tarball_has_the_page_and_nothing_else_that_is_built(tmp_path):
    make(ROOT, "dist", f"DIST_FOLDER={tmp_path}", *AS_BUILT)
    tarball, = tmp_path.iterdir()
    with tarfile.open(tarball) as archive:
        names = {name.split("/", 1)[1] for name in archive.getnames()}
    assert {"Makefile", "tools/python/vmom/gui/static/index.html", "jobs/solve.sbatch"} <= names
    assert not [name for name in names if re.search(r"node_modules|__pycache__|^build|\.o$", name)]

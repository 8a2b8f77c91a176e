"""Builds and installs the release tarball, with no Node in reach, and a fresh clone. Each source
tree is deleted before its installation is tried."""

import os
import shutil
import sys
import tempfile
import traceback
from pathlib import Path

from support.installed import Installation, make, run
from support.running import ROOT

CHECKS = {"demo": Installation.check_demo, "plots": Installation.check_plots,
          "GUI": Installation.check_gui, "C program": Installation.check_library}


def from_tarball(home, env):
    make(ROOT, "dist", f"DIST_FOLDER={home}")
    tarball, = home.glob("*.tar.gz")
    run("tar", "-xf", tarball, "--one-top-level=source", "--strip-components=1", cwd=home)
    (home / "no-node").mkdir()
    for name in "node", "npm":
        (home / "no-node" / name).symlink_to(shutil.which("false"))
    env["PATH"] = f"{home}/no-node{os.pathsep}{env['PATH']}"


def from_clone(home, env):
    run("git", "clone", "--quiet", ROOT, "source", cwd=home)


def passes(check, installation):
    try:
        check(installation)
    except Exception:
        traceback.print_exc()
        return False
    return True


def try_source(fetch):
    with tempfile.TemporaryDirectory(prefix="vmom-install-") as name:
        home = Path(name)
        env = {**os.environ, "MAKEFLAGS": ""}
        fetch(home, env)
        make(home / "source", f"-j{os.cpu_count()}", "install", f"PREFIX={home}/prefix", env=env)
        shutil.rmtree(home / "source")
        installation = Installation(home / "prefix", home)
        return [passes(check, installation) for check in CHECKS.values()]


def main():
    sources = {"the tarball": from_tarball}
    if (ROOT / ".git").exists():
        sources["a fresh clone"] = from_clone
    print("| Installed from | " + " | ".join(CHECKS) + " |\n|---" + "|---" * len(CHECKS) + "|")
    good = True
    for name, fetch in sources.items():
        row = try_source(fetch)
        print(f"| {name} | " + " | ".join("runs" if ok else "FAILS" for ok in row) + " |")
        good &= all(row)
    return 0 if good else 1


if __name__ == "__main__":
    sys.exit(main())

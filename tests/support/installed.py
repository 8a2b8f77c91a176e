"""What must work in an installed copy, with nothing of the source tree in reach."""

import json
import math
import os
import re
import shlex
import subprocess
import urllib.request

from support.running import environment

PROGRAM = r"""
#include <stdio.h>
#include <vmom/vmom.h>

int main(int count, char **words)
{
    Vmom *vmom = NULL;
    if (vmom_create(MPI_COMM_WORLD, &vmom) != VMOM_OK)
        return 1;
    vmom_use_file(vmom, words[1]);
    for (int i = 2; i + 1 < count; i += 2)
        vmom_set(vmom, words[i], words[i + 1]);
    const VmomStatus status = vmom_run(vmom, NULL);
    printf("%.17g\n", vmom_number(vmom, 0, "cross_sections_m2/extinction"));
    vmom_destroy(vmom);
    vmom_finalize();
    return status;
}
"""


def run(*words, cwd, env=None):
    done = subprocess.run([str(word) for word in words], cwd=cwd, env=env, text=True,
                          stdin=subprocess.DEVNULL, capture_output=True)
    assert done.returncode == 0, f"{words}\n{done.stdout}{done.stderr}"
    return done.stdout


def make(tree, *words, env=None):
    return run("make", *words, cwd=tree, env=env or {**os.environ, "MAKEFLAGS": ""})


class Installation:
    def __init__(self, prefix, work):
        self.prefix, self.work = prefix, work
        self.vmom = prefix / "bin" / "vmom"
        self.env = {name: value for name, value in environment().items()
                    if name not in ("PYTHONPATH", "LD_LIBRARY_PATH", "VMOM_PROGRAM", "VMOM_BUILD")}
        self.env.update(PKG_CONFIG_PATH=str(prefix / "lib" / "pkgconfig"),
                        VMOM_CACHE=str(work / "cache"))
        self.scene = prefix / "share" / "vmom" / "configs" / "sphere.yaml"
        self.quick = shlex.split(self.scene.read_text().splitlines()[0].removeprefix("# quick:"))

    def run(self, *words):
        return run(*words, cwd=self.work, env=self.env)

    def check_demo(self):
        self.run(self.vmom, "run", self.scene, "-o", "demo", *self.quick)
        result, = json.loads((self.work / "demo" / "summary.json").read_text())["results"]
        assert result["converged"]
        self.extinction = result["cross_sections_m2"]["extinction"]

    def check_plots(self):
        self.run(self.vmom, "plot", "demo")
        assert list((self.work / "demo").glob("*.png"))
        assert (self.work / "demo" / "report.html").stat().st_size > 10_000

    def check_library(self):
        (self.work / "user.c").write_text(PROGRAM)
        flags = shlex.split(self.run("pkg-config", "--cflags", "--libs", "vmom"))
        self.run("cc", "-Wall", "-Werror", "user.c", "-o", "user", *flags)
        overrides = [part for word in self.quick[1::2] for part in word.split("=", 1)]
        assert math.isclose(float(self.run("./user", self.scene, *overrides)), self.extinction,
                            rel_tol=1e-6)

    def check_gui(self):
        words = [self.vmom, "gui", "project", "--port", "0", "--no-browser"]
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with subprocess.Popen(words, cwd=self.work, env=self.env, text=True,
                              stdout=subprocess.PIPE) as server:
            try:
                address = next((line.strip() for line in server.stdout
                                if line.strip().startswith("http://127.0.0.1:")), None)
                assert address, "the server ended without an address"
                page = direct.open(address, timeout=60).read().decode()
                assets = re.findall(r'"(static/[^"]+)"', page)
                assert assets
                for asset in assets:
                    assert len(direct.open(address.split("?")[0] + asset, timeout=60).read()) > 1000
            finally:
                server.terminate()

"""The README's commands and scene run as they are shown, and the manual's links lead somewhere."""

import os
import re
import shlex
import subprocess

import pytest

from support.running import BUILD, ROOT, environment, solve

README = (ROOT / "README.md").read_text()
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# The tree is taken as it is built, since other tests are running its programs.
AS_BUILT = ["-C", str(ROOT), f"BUILD={BUILD}", "SUBMAKE=:", "INSTALL_PACKAGES=:", "GUI=no",
            "--old-file=all", "--old-file=gui"]


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", README, re.MULTILINE | re.DOTALL)


def run_as_shown(line, home):
    words = shlex.split(line.replace("$HOME", str(home)), comments=True)
    settings = environment({"OMPI_MCA_rmaps_base_oversubscribe": "1", "BROWSER": "true",
                            "OMPI_MCA_hwloc_base_binding_policy": "none", "MAKEFLAGS": ""})
    if os.geteuid() == 0:
        settings.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
    if words[0] == "make":
        words += [*AS_BUILT, f"DEMO_DIR={home}/demo"]
    with subprocess.Popen(words, cwd=home, env=settings, text=True, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        if "gui" in words:
            assert any("http://127.0.0.1" in printed for printed in process.stdout), line
            process.terminate()
        else:
            printed = process.communicate()[0]
            assert process.returncode == 0, f"{line}\n{printed}"


def test_every_command_of_the_readme_runs(tmp_path):
    (tmp_path / "build").symlink_to(BUILD)
    (tmp_path / "configs").symlink_to(ROOT / "configs")
    lines = [line for block in blocks("sh") for line in block.splitlines()]
    lines.remove("make test")  # which is running now
    for line in lines:
        run_as_shown(line, tmp_path)
    for made in ("demo/report.html", "out/report.html", "out/summary.json", ".local/bin/vmom"):
        assert (tmp_path / made).is_file()


def test_the_scene_of_the_readme_runs(tmp_path):
    (scene,) = blocks("yaml")
    result = solve(tmp_path, scene, "--set", "grid.step=0.05")["results"][0]
    assert result["converged"] and 8 < result["max_directivity_dbi"] < 10


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        assert not anchor or anchor in anchors(linked), f"{target}#{anchor}"

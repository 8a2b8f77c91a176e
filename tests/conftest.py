"""Runs the C test programs beside the Python tests, and ends with one line that counts both."""

import re

import pytest

from support.running import BUILD, ROOT, launch


class Program(pytest.File):
    """A test_*.c file, run once for each rank count in its `ranks:` comment."""

    def collect(self):
        named = re.search(r"ranks:((?: \d+)+)", self.path.read_text())
        for ranks in named.group(1).split() if named else ["1"]:
            yield ProgramRun.from_parent(self, name=f"{ranks}-ranks", ranks=int(ranks))


class ProgramRun(pytest.Item):
    def __init__(self, *, ranks, **arguments):
        super().__init__(**arguments)
        self.ranks = ranks

    def runtest(self):
        program = BUILD / self.path.relative_to(ROOT).with_suffix("")
        done = launch([program], ranks=self.ranks, cwd=ROOT)
        if done.returncode != 0:
            pytest.fail(done.stdout + done.stderr, pytrace=False)

    def reportinfo(self):
        return self.path, 0, f"{self.path.name} on {self.name}"


def pytest_collect_file(file_path, parent):
    if file_path.suffix == ".c" and file_path.name.startswith("test_"):
        return Program.from_parent(parent, path=file_path)
    return None


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        def count(*kinds):
            return sum(len(reporter.stats.get(kind, [])) for kind in kinds)
        print(f"{count('passed')} passed, {count('failed', 'error')} failed")

import shutil

import pytest

from support.running import ENVIRONMENT, VMOM, solve
from tools.scenes import DIPOLES, SPHERE, WARM_CUBE
from tools.server import Server


@pytest.fixture(autouse=True)
def program(monkeypatch):
    """The package starts the program itself, so it needs the tests' environment."""
    for name, value in {**ENVIRONMENT, "VMOM_PROGRAM": str(VMOM)}.items():
        monkeypatch.setenv(name, value)


@pytest.fixture(scope="session")
def solved(tmp_path_factory):
    """Copies a project with its result in `out` to a folder. Each is solved once."""
    scenes = {"sphere": SPHERE, "dipoles": DIPOLES, "cube": WARM_CUBE}
    store = tmp_path_factory.mktemp("solved")

    def copy(name, folder):
        if not (store / name).exists():
            solve(store / name, scenes[name])
        return shutil.copytree(store / name, folder)

    return copy


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("gui") / "projects") as running:
        yield running


@pytest.fixture
def project(server, tmp_path):
    """A folder under the server, which holds the sphere as scene.yaml."""
    folder = server.root / tmp_path.name
    folder.mkdir()
    (folder / "scene.yaml").write_text(SPHERE)
    return folder

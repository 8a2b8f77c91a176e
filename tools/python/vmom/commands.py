"""The program's commands as functions. Each takes a `Scene` or the path of a scene file."""

import json
import tempfile
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from . import _program
from .errors import ConvergenceWarning
from .results import Results
from .scene import PathLike, Scene, file_entries, plain

Overrides = Mapping[str, Any]


@contextmanager
def _scene_words(scene: Scene | PathLike, overrides: Overrides | None) -> Iterator[list[object]]:
    sets = [word for path, value in (overrides or {}).items()
            for word in ("--set", f"{path}={json.dumps(plain(value), ensure_ascii=False)}")]
    if not isinstance(scene, Scene):
        yield [Path(scene).absolute(), *sets]
        return
    placed = scene.copy()
    for node, key in file_entries(placed.data):
        node[key] = str(scene.folder / node[key])
    # Beside the scene's files where possible, since the ranks may be on nodes with their own /tmp.
    try:
        file = tempfile.NamedTemporaryFile(prefix=".scene-", suffix=".yaml", dir=scene.folder)
    except OSError:
        file = tempfile.NamedTemporaryFile(prefix="scene-", suffix=".yaml")
    with file:
        file.write(str(placed).encode())
        file.flush()
        yield [file.name, *sets]


def check(scene: Scene | PathLike, *, ranks: int = 1,
          overrides: Overrides | None = None) -> dict[str, Any]:
    """What `vmom check --json` reports. A scene that is refused raises `InputError`."""
    with _scene_words(scene, overrides) as words:
        report: dict[str, Any] = json.loads(
            _program.ask(["check", *words, "--ranks", ranks, "--json"]))
    return report


def precompute(scene: Scene | PathLike, file: PathLike, *, ranks: int = 1,
               overrides: Overrides | None = None, force: bool = False,
               verbose: bool = False) -> Path:
    """Stores the reaction integrals of the scene's grid, and returns the value for `grid.file`."""
    target = Path(file).absolute()
    with _scene_words(scene, overrides) as words:
        _program.execute(["precompute", *words, "-o", target, *["--force"] * force], ranks, verbose)
    return target


def run(scene: Scene | PathLike, folder: PathLike, *, ranks: int = 1,
        overrides: Overrides | None = None, groups: int | None = None, force: bool = False,
        resume: bool = False, petsc: Sequence[str] = (), verbose: bool = False) -> Results:
    """Solves a scene into a folder. `force` replaces an earlier result there.

    Raises `InputError` for what the program refuses and `Error` for any other failure. Results
    that did not converge are returned with a `ConvergenceWarning`.
    """
    target = Path(folder).absolute()
    options = [*["--force"] * force, *["--resume"] * resume,
               *(["--groups", str(groups)] if groups is not None else []),
               *([] if verbose else ["--quiet"]), *(["--", *petsc] if petsc else [])]
    with _scene_words(scene, overrides) as words:
        status = _program.execute(["run", *words, "-o", target, *options], ranks, verbose)
    if status == _program.NOT_CONVERGED:
        warnings.warn(f"{target}: a solve did not reach its tolerance", ConvergenceWarning,
                      stacklevel=2)
    return Results(target)

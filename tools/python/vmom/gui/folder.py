"""A folder that no name can lead out of. Every path that the server touches comes from here."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from werkzeug.exceptions import Forbidden

from ..errors import InputError

MOST_ENTRIES = 5000  # a listing gives up here, in case the folder is a whole home


def checked_name(name: str) -> str:
    """A name for a new file or folder: one visible component, which no program takes for a flag."""
    if not re.fullmatch(r"[^./\\\-\s][^/\\]*", name) or not name.isprintable():
        raise InputError(f"{name!r} cannot be a name: it must not be empty, hold a slash, "
                         "or begin with a dot, a dash or a space")
    return name


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()

    def holds(self, name: str | Path) -> bool:
        """Whether a name stays inside, once every `..` and symbolic link has been followed."""
        try:
            return (self.path / name).resolve().is_relative_to(self.path)
        except (ValueError, RuntimeError):  # a NUL, or a loop of links
            return False

    def inside(self, name: str | Path) -> Path:
        if not self.holds(name):
            raise Forbidden(f"{name} is outside the project folder")
        return (self.path / name).resolve()

    def whole(self, name: str | Path) -> Path:
        """A subfolder to hand to the program, which would follow any link within it."""
        path = self.inside(name)
        for parent, folders, files in os.walk(path):
            for entry in folders + files:
                if os.path.islink(os.path.join(parent, entry)):
                    self.inside(Path(parent, entry).relative_to(self.path))
        return path

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.path).as_posix()

    def files(self, depth: int = 3) -> Iterator[Path]:
        """The visible files, nearest first, down to `depth` folders below."""
        level = [self.path]
        budget = MOST_ENTRIES
        for _ in range(depth + 1):
            entries = [entry for folder in level for entry in _visible(folder)][:budget]
            budget -= len(entries)
            yield from (entry for entry in entries if os.path.isfile(entry) and self.holds(entry))
            level = [entry for entry in entries
                     if os.path.isdir(entry) and not os.path.islink(entry)]


def _visible(folder: Path) -> list[Path]:
    try:
        return sorted(entry for entry in folder.iterdir()
                      if not entry.name.startswith(".") and entry.name != "node_modules")
    except OSError:
        return []

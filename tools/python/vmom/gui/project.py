"""A project is a scene file and the folder that it is in. It stores no path, so it can be moved."""

import filecmp
import itertools
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from werkzeug.exceptions import Conflict

from .._text import decode, write_text
from ..errors import InputError
from .folder import Folder, checked_name
from .named_files import require_inside

SCENE_SUFFIXES = (".yaml", ".yml", ".json")
MOST_SCENE_BYTES = 16 << 20
UNITS_KEY = re.compile(r"""(^|[{,])\s*["']?units["']?\s*:""", re.IGNORECASE | re.MULTILINE)


def is_scene(path: Path) -> bool:
    """Tells a scene from a material's file or a summary."""
    if path.suffix.lower() not in SCENE_SUFFIXES or path.name == "summary.json":
        return False
    try:
        with path.open("rb") as file:
            return path.stem == "scene" or bool(UNITS_KEY.search(decode(file.read(1 << 16))))
    except OSError:
        return False


class Project:
    def __init__(self, root: Folder, scene: str) -> None:
        self.root = root
        self.file = root.inside(scene)
        if self.file.suffix.lower() not in SCENE_SUFFIXES or self.file == root.path:
            raise InputError(f"{scene}: a scene's name ends in {', '.join(SCENE_SUFFIXES)}")
        if not self.file.is_file():
            raise InputError(f"{scene}: no such scene")
        self.folder = Folder(self.file.parent)

    @classmethod
    def create(cls, root: Folder, name: str, text: str) -> "Project":
        folder = root.inside(checked_name(name))
        try:
            folder.mkdir()
        except FileExistsError:
            raise Conflict(f"there is already something named {name} here") from None
        write_text(folder / "scene.yaml", text)
        return cls(root, root.name_of(folder / "scene.yaml"))

    @property
    def name(self) -> str:
        return self.root.name_of(self.file)

    def read(self) -> str:
        if self.file.stat().st_size > MOST_SCENE_BYTES:
            raise InputError(f"{self.name}: larger than {MOST_SCENE_BYTES >> 20} MiB")
        return decode(self.file.read_bytes())

    def save(self, text: str, opened: str | None) -> None:
        """Refuses if the file is no longer the text that was `opened`."""
        if opened is not None and self.read() not in (opened, text):
            raise Conflict(f"{self.file.name} was changed by another program after it was opened")
        write_text(self.file, text)

    def save_as(self, name: str, text: str) -> "Project":
        """A new project, with copies of the files that the scene names."""
        named = {file.name.replace("\\", "/")
                 for file in require_inside(text, self.file.name, self.folder)}
        copy = Project.create(self.root, name, text)
        for file in named:
            if self.folder.inside(file).is_file() and copy.folder.holds(file):
                copy.folder.inside(file).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(self.folder.inside(file), copy.folder.inside(file))
        return copy

    def confined_scene(self) -> str:
        """The saved scene as an argument for the program, which will run in the folder."""
        require_inside(self.read(), self.file.name, self.folder)
        return f"./{self.file.name}"

    @contextmanager
    def scratch(self, suffix: str = "") -> Iterator[Path]:
        """A hidden name in the folder, whose file is gone afterwards."""
        if not os.access(self.folder.path, os.W_OK):
            raise InputError(f"{self.folder.path} is read-only: work on a copy of it")
        path = self.folder.path / f".vmom-{secrets.token_hex(8)}{suffix}"
        try:
            yield path
        finally:
            path.unlink(missing_ok=True)

    @contextmanager
    def draft(self, text: str) -> Iterator[Path]:
        """Unsaved text as a scene file, where its relative names lead to the right files."""
        require_inside(text, self.file.name, self.folder)
        with self.scratch(".yaml") as path:
            path.write_bytes(text.encode())
            yield path

    def unused(self, name: str) -> Iterator[Path]:
        """The name, and then the name with 2, 3 and so on."""
        path = Path(name)
        yield self.folder.inside(path)
        for number in itertools.count(2):
            yield self.folder.inside(path.with_stem(f"{path.stem}-{number}"))

    def fresh(self, name: str) -> Path:
        return next(path for path in self.unused(name) if not path.exists())

    def receive(self, name: str, stream: IO[bytes]) -> Path:
        """Stores an imported file, under a new name if a different file has this one."""
        with self.scratch() as scratch:
            with scratch.open("xb") as file:
                shutil.copyfileobj(stream, file)
            path = next(path for path in self.unused(name) if not path.exists()
                        or filecmp.cmp(path, scratch, shallow=False))
            if not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                scratch.rename(path)
        return path

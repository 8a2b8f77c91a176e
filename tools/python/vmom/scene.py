"""A scene to build, load, change and save. The program validates it; this module only holds it."""

import io
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._text import decode, write_text
from .errors import InputError

PathLike = str | os.PathLike[str]


def plain(value: Any) -> Any:
    """A value in YAML's own types: arrays and tuples become lists, and complex numbers pairs."""
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, complex):
        return [value.real, value.imag]
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _yaml() -> Any:
    from ruamel.yaml import YAML  # reading results and plotting do without it

    yaml = YAML()
    yaml.preserve_quotes = True  # type: ignore[assignment]
    yaml.default_flow_style = None
    yaml.width = 4096  # type: ignore[assignment]
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.representer.add_multi_representer(np.generic, _represent_plain)
    for kind in (np.ndarray, complex):
        yaml.representer.add_representer(kind, _represent_plain)
    return yaml


def _represent_plain(representer: Any, value: Any) -> Any:
    return representer.represent_data(plain(value))


def _steps(path: str) -> list[str | int]:
    """Splits "shapes[0].radius" into ["shapes", 0, "radius"]."""
    return [name or int(index) for name, index in re.findall(r"([^.\[\]]+)|\[(-?\d+)\]", path)]


def _key(node: Any, step: str | int) -> Any:
    """What indexes `node` for a step: a key in any letter case, or a list item's name or number."""
    if isinstance(node, list) and isinstance(step, str):
        for index, item in enumerate(node):
            if isinstance(item, Mapping) and item.get(_key(item, "name")) == step:
                return index
        if not step.isdigit():
            raise KeyError(step)
        return int(step)
    if isinstance(node, Mapping) and step not in node:
        return next((key for key in node if str(key).lower() == str(step).lower()), step)
    return step


def file_entries(node: Any) -> Iterator[tuple[Any, Any]]:
    """Each mapping and key whose value names a file."""
    if isinstance(node, list):
        for item in node:
            yield from file_entries(item)
    elif isinstance(node, Mapping):
        for key, value in node.items():
            if str(key).lower() == "file" and isinstance(value, str):
                yield node, key
            else:
                yield from file_entries(value)


class Scene:
    """The keys of a scene file, reached by paths such as `scene["shapes[0].radius"]`.

    An item of a list may also be reached by its name: `scene["shapes.lens.radius"]`. Relative
    file names are relative to `folder`.
    """

    def __init__(self, data: Mapping[str, Any] | None = None, folder: PathLike = ".") -> None:
        self.data: dict[str, Any] = plain(data or {})
        self.folder = Path(folder).absolute()

    @classmethod
    def load(cls, path: PathLike) -> "Scene":
        """Reads a scene file, with its comments."""
        return cls._parse(decode(Path(path).read_bytes()), Path(path))

    @classmethod
    def _parse(cls, text: str, path: Path) -> "Scene":
        from ruamel.yaml.error import YAMLError

        scene = cls(folder=path.parent)
        try:
            scene.data = _yaml().load(text)
        except YAMLError as error:
            raise InputError(f"{path}: {error}") from None
        if not isinstance(scene.data, dict):
            raise InputError(f"{path}: a scene is a mapping of keys, such as `units` and `grid`")
        return scene

    def copy(self) -> "Scene":
        return self._parse(str(self), self.folder / "scene.yaml")

    def save(self, path: PathLike) -> None:
        """Writes the scene. In another folder, its file names still lead to the same files."""
        target = Path(path).resolve()
        moved = self.copy()
        if target.parent != self.folder.resolve():
            entries = [(node, key, node[key]) for node, key in file_entries(moved.data)]
            for node, key, name in entries:  # listed first, as an alias repeats an entry
                if not os.path.isabs(name):
                    node[key] = os.path.relpath((self.folder / name).resolve(), target.parent)
        write_text(target, str(moved))

    def add_shape(self, type: str, material: str, **keys: Any) -> None:
        """Appends a shape, which overwrites those before it."""
        self._append("shapes", {"type": type, **keys, "material": material})

    def add_port(self, name: str, **keys: Any) -> None:
        self._append("ports", {"name": name, **keys})

    def _append(self, section: str, item: dict[str, Any]) -> None:
        self.data.setdefault(_key(self.data, section), []).append(plain(item))

    def _parent(self, path: str, create: bool = False) -> tuple[Any, Any]:
        *steps, last = _steps(path) or [path]
        node: Any = self.data
        try:
            for step in steps:
                key = _key(node, step)
                node = node.setdefault(key, {}) if create and isinstance(node, dict) else node[key]
            key = _key(node, last)
            if not (create and isinstance(node, dict)):
                node[key]
        except (LookupError, TypeError):
            raise KeyError(path) from None
        return node, key

    def __getitem__(self, path: str) -> Any:
        node, key = self._parent(path)
        return node[key]

    def __setitem__(self, path: str, value: Any) -> None:
        node, key = self._parent(path, create=True)
        node[key] = plain(value)

    def __delitem__(self, path: str) -> None:
        node, key = self._parent(path)
        del node[key]

    def __contains__(self, path: str) -> bool:
        try:
            self._parent(path)
        except KeyError:
            return False
        return True

    def __str__(self) -> str:
        text = io.StringIO()
        _yaml().dump(self.data, text)
        return text.getvalue()

"""Reads entries of the program's HDF5 files."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from .errors import InputError
from .quantity import Quantity


def open_file(path: Path) -> Any:
    if not path.is_file():
        raise InputError(f"{path}: no such file")
    try:
        return h5py.File(path, "r", locking=False)  # many cluster file systems have no locks
    except OSError as error:
        raise InputError(f"{path}: cannot be read as HDF5: {error}") from None


def text(value: Any) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def find(group: Any, path: str) -> Any:
    """The group or dataset at a path, or None. The program writes nothing that leads into another
    file, so whatever does is not followed."""
    node = group
    for name in path.split("/"):
        if not name or not isinstance(node, h5py.Group):
            return None
        if not isinstance(node.get(name, getlink=True), h5py.HardLink):
            return None
        node = node[name]
    if isinstance(node, h5py.Dataset) and (node.is_virtual or node.external):
        return None
    return node


def dataset(group: Any, path: str) -> Any:
    node = find(group, path)
    if not isinstance(node, h5py.Dataset):
        raise KeyError(path)
    return node


def datasets(group: Any, skip: tuple[str, ...] = (), prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each dataset of results below a group, with its path."""
    for name in group:
        node = None if name in (*skip, "record_checksum") else find(group, name)
        if isinstance(node, h5py.Dataset):
            yield prefix + name, node
        elif node is not None:
            yield from datasets(node, prefix=f"{prefix}{name}/")


def read(node: Any, where: Any = ()) -> Quantity:
    if h5py.check_string_dtype(node.dtype):
        values = np.array(node.asstr("utf-8", "replace")[where], dtype=str)
    else:
        values = node[where]
    return Quantity(values, text(node.attrs.get("units", "")))


def is_volume(node: Any) -> bool:
    return "first_index" in node.attrs

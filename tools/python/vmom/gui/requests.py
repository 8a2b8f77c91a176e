"""What routes take from a request, and how they answer with arrays."""

from base64 import b64encode
from typing import Any, TypeVar

import numpy as np
from flask import current_app, request
from numpy.typing import NDArray

from ..errors import InputError
from .folder import Folder
from .project import Project

Value = TypeVar("Value")
Json = dict[str, Any]
MOST_RANKS = 1 << 20


def root() -> Folder:
    folder: Folder = current_app.config["ROOT"]
    return folder


def project() -> Project:
    return Project(root(), request.args["scene"])


def optional(name: str, kind: type[Value]) -> Value | None:
    """A member of the JSON body."""
    body = request.get_json()
    value = body.get(name) if isinstance(body, dict) else None
    if value is not None and type(value) is not kind:
        raise InputError(f"{name}: must be of type {kind.__name__}, got {value!r}")
    return value


def required(name: str, kind: type[Value]) -> Value:
    value = optional(name, kind)
    if value is None:
        raise InputError(f"{name}: is missing")
    return value


def count(name: str) -> int:
    value = optional(name, int)
    if value is not None and not 1 <= value <= MOST_RANKS:
        raise InputError(f"{name}: must be from 1 to {MOST_RANKS}, got {value}")
    return value or 1


def packed(values: NDArray[Any], kind: str = "<f8") -> Json:
    """Numbers in base 64, which unlike JSON's own are compact and may be NaN."""
    def pack(part: NDArray[Any]) -> str:
        return b64encode(np.ascontiguousarray(part, dtype=kind).tobytes()).decode()

    return {"shape": values.shape, "kind": kind, "units": getattr(values, "units", ""),
            "re": pack(values.real), "im": pack(values.imag) if np.iscomplexobj(values) else None}

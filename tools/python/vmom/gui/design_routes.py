"""Projects, their files, and what the program says of a scene."""

import json
import re
import subprocess
from pathlib import Path

import numpy as np
from flask import Blueprint, Response, current_app, request, send_file

from .._program import command, core_count
from .._text import decode
from ..errors import Error, InputError
from .folder import checked_name
from .project import MOST_SCENE_BYTES, Project, is_scene
from .requests import Json, count, optional, packed, project, required, root

routes = Blueprint("design", __name__)

CHECK_SECONDS = 120
MOST_DRAWN_CELLS = 256 ** 3
MESSAGE = re.compile(r"(?::(?P<line>\d+))?: (?:(?P<key>\S+[.\]]\S*): )?(?P<reason>.*)", re.DOTALL)


@routes.get("/workspace")
def workspace() -> Json:
    return {"root": str(root().path), "start": current_app.config["START"], "cores": core_count(),
            "scenes": [root().name_of(path) for path in root().files() if is_scene(path)]}


@routes.post("/create")
def create() -> Json:
    return {"scene": Project.create(root(), required("name", str), required("text", str)).name}


@routes.get("/scene")
def read_scene() -> Json:
    return {"text": project().read()}


@routes.post("/scene")
def save_scene() -> Json:
    project().save(required("text", str), optional("opened", str))
    return {}


@routes.post("/save-as")
def save_as() -> Json:
    return {"scene": project().save_as(required("name", str), required("text", str)).name}


@routes.post("/decode")
def decode_text() -> Json:
    return {"text": decode(request.stream.read(MOST_SCENE_BYTES))}


@routes.get("/files")
def files() -> list[str]:
    """Those that a scene might name."""
    folder = project().folder
    found = list(folder.files())
    outputs = {path.parent for path in found if path.name == "result.h5"} - {folder.path}
    return [folder.name_of(path) for path in found if path.parent not in outputs]


@routes.get("/file")
def download() -> Response:
    path = project().folder.inside(request.args["name"])
    if not path.is_file():
        raise InputError(f"{request.args['name']}: no such file")
    return send_file(path, mimetype="application/octet-stream", as_attachment=True)


@routes.put("/file")
def upload() -> Json:
    own = project()
    path = own.receive(checked_name(request.args["name"]), request.stream)
    return {"name": own.folder.name_of(path)}


def _check(own: Project, text: str, *options: object) -> Json:
    with own.draft(text) as draft:
        try:
            done = subprocess.run(command(["check", draft.name, "--json", *options]),
                                  cwd=own.folder.path, stdin=subprocess.DEVNULL, encoding="utf-8",
                                  errors="replace", capture_output=True, timeout=CHECK_SECONDS)
        except subprocess.TimeoutExpired:
            raise Error(f"`vmom check` took more than {CHECK_SECONDS} s") from None
    try:
        report: Json = json.loads(done.stdout.replace(draft.name, json.dumps(own.file.name)[1:-1]))
    except ValueError:
        raise Error(done.stderr.strip() or f"`vmom check` ended with {done.returncode}") from None
    return report


@routes.post("/check")
def check() -> Json:
    own, text, ranks = project(), required("text", str), count("ranks")
    try:
        return _check(own, text, "--ranks", ranks)
    except InputError as refusal:  # ours, in the program's form
        parts = MESSAGE.fullmatch(str(refusal).removeprefix(own.file.name))
        if parts is None:
            raise
        return {"valid": False, "error": {"message": str(refusal), **parts.groupdict(),
                                          "line": int(parts["line"] or 0) or None}}


def _valid(report: Json) -> Json:
    if not report["valid"]:
        raise InputError(report["error"]["message"])
    return report


def _read_voxels(path: Path, cells: list[int]) -> Json:
    """Each voxel's material number, which is 0 where it is empty, and the names from 1 on."""
    header, _, body = path.read_bytes().partition(b"\n# i j k material\n")
    names = re.findall(r"^# material \d+: (.*)", header.decode(errors="replace"), re.MULTILINE)
    i, j, k, number = np.fromstring(body, dtype=np.int32, sep=" ").reshape(-1, 4).T
    labels = np.zeros(cells, dtype=np.uint16)
    labels[i, j, k] = np.minimum(number, 0xFFFF)
    return {"labels": packed(labels, "<u2"), "materials": names}


@routes.post("/voxels")
def voxels() -> Json:
    own, text = project(), required("text", str)
    grid = _valid(_check(own, text)).get("grid")
    if not grid or not 0 < np.prod(grid["cells"], dtype=float) <= MOST_DRAWN_CELLS:
        raise InputError(f"Only a grid of up to {MOST_DRAWN_CELLS:,} voxels can be drawn.")
    with own.scratch(".txt") as listing:
        report = _valid(_check(own, text, "--export", listing.name))
        return {"grid": grid, "units": report["units"], **_read_voxels(listing, grid["cells"])}


@routes.post("/export-voxels")
def export_voxels() -> Response:
    own = project()
    with own.scratch(".txt") as listing:
        _valid(_check(own, required("text", str), "--export", listing.name))
        return send_file(listing.open("rb"), mimetype="application/octet-stream")

"""Reads results a piece at a time."""

import math
import threading
from operator import itemgetter
from pathlib import Path

import h5py
from flask import Blueprint, Response, request, send_file

from .. import _store
from .._display import frequency_unit, length_unit, middle_result, result_labels, solved_results
from .._figures import remarks, result_rows, run_rows
from ..errors import InputError
from ..results import AXES, Results
from .folder import Folder, checked_name
from .requests import Json, packed, project

routes = Blueprint("results", __name__)

MOST_PIXELS = 400  # along a side of a cut
MOST_VALUES = 1 << 22
_drawing = threading.Lock()  # Matplotlib's settings are global


def _folder() -> Path:
    return project().folder.inside(request.args["result"])


def _results() -> Results:
    return Results(project().folder.inside(_folder() / "result.h5"))


def _index(results: Results) -> int:
    index = request.args.get("index", -1, type=int)
    if not 0 <= index < len(results):
        raise InputError(f"index: must be from 0 to {len(results) - 1}")
    return index


@routes.get("/results")
def listing() -> list[Json]:
    """The newest first, whether the GUI or the command line made them."""
    folder = project().folder
    found = [{"name": folder.name_of(path.parent), "time": path.stat().st_mtime}
             for path in folder.files() if path.name == "result.h5"]
    return sorted(found, key=itemgetter("time"), reverse=True)


@routes.put("/results")
def receive() -> Json:
    own = project()
    folder = own.fresh(f"results/{checked_name(Path(request.args['name']).stem)}")
    path = own.receive(own.folder.name_of(folder / "result.h5"), request.stream)
    try:
        Results(path).close()
    except InputError:
        path.unlink()
        folder.rmdir()
        raise InputError(f"{request.args['name']}: not a result of vmom") from None
    return {"name": own.folder.name_of(folder)}


@routes.get("/result")
def overview() -> Json:
    with _results() as results:
        warnings, notes = remarks(results)
        labels = result_labels(results)
        gridded = "grid/x_m" in results
        return {
            "study": results.study, "figures": run_rows(results), "warnings": warnings,
            "notes": notes, "ports": results.port_names, "middle": middle_result(results),
            "length": vars(length_unit(results)), "frequency": vars(frequency_unit(results)),
            "sceneLength": float(results["scene/length_unit_m"]),
            "frequencies": results["frequency_hz"].tolist(),
            "solved": [[index, labels[index]] for index in solved_results(results)],
            "corners": [results[f"grid/{axis}_m"].tolist() for axis in AXES] if gridded else None}


@routes.get("/result/entry")
def entry() -> Json:
    with _results() as results:
        index = _index(results)
        return {"paths": results[index].keys(), "figures": result_rows(results, index)}


@routes.get("/result/arrays")
def arrays() -> Json:
    """Entries of one result, or else of all. One that is not there is left out."""
    with _results() as results:
        one = _index(results) if "index" in request.args else None
        sample = results[middle_result(results) if one is None else one]
        answer = {}
        for path in filter(sample.__contains__, request.args["paths"].split("\n")):
            node = _store.dataset(sample._group, path)
            if node.size * (len(results) if one is None else 1) > MOST_VALUES:
                raise InputError(f"{path} has more than {MOST_VALUES:,} values")
            if not h5py.check_string_dtype(node.dtype):
                answer[path] = packed(results[path] if one is None else sample[path])
        return answer


@routes.get("/result/cut")
def cut() -> Json:
    with _results() as results:
        result = results[_index(results)]
        axis, position = request.args["axis"], request.args.get("position", type=float)
        sides = [int(n) for name, n in zip(AXES, results["grid/cells"]) if name != axis]
        stride = 1 if "whole" in request.args else math.ceil(max(sides) / MOST_PIXELS)
        plane = result.cut(axis, position, request.args["path"], stride)
        bodies = (packed(result.cut(axis, position, "fields/body", stride).values, "<f4")
                  if "fields/body" in result else None)
        return {"values": packed(plane.values), "bodies": bodies, "axes": plane.axes,
                "u": plane.u.tolist(), "v": plane.v.tolist(), "position": plane.position,
                "step": stride * float(results["grid/step_m"]), "stride": stride}


@routes.get("/result/files")
def files() -> list[Json]:
    """The tables of single results, such as far_field.7.csv, come last and in their order."""
    own = project().folder
    paths = sorted(Folder(_folder()).files(depth=0),
                   key=lambda path: len(path.stem) if "." in path.stem else 0)
    return [{"name": own.name_of(path), "bytes": path.stat().st_size} for path in paths]


@routes.get("/result/currents")
def currents() -> Response:
    """One result's currents and their grid, without the rest."""
    with _results() as results, project().scratch(".h5") as path:
        result = results[_index(results)]
        if "currents" not in result:
            raise InputError("This result holds no currents.")
        with h5py.File(path, "x") as file:
            file.attrs.update(format="vmom currents", format_version=1)
            parts = [*_store.datasets(_store.find(results._file, "grid"), prefix="grid/"),
                     *_store.datasets(_store.find(result._group, "currents"), prefix="currents/"),
                     ("frequency_hz", _store.dataset(result._group, "frequency_hz"))]
            for name, node in parts:
                file.copy(node, name)
        return send_file(path.open("rb"), mimetype="application/octet-stream", as_attachment=True,
                         download_name="currents.h5")


@routes.post("/result/report")
def report() -> Json:
    from ..plots import plot  # Matplotlib takes a second to load

    with _results() as results:
        index = _index(results)
    with _drawing:
        paths = plot(project().folder.whole(_folder()), index)
    return {"name": project().folder.name_of(paths[-1])}

"""Starts, watches, stops and resumes runs."""

import json

from flask import Blueprint, request

from .._program import find_program
from .._text import write_text
from ..errors import InputError
from . import batch
from .jobs import Job
from .project import Project
from .requests import Json, count, optional, project, required

routes = Blueprint("jobs", __name__)


def _job(own: Project) -> Job:
    job = Job(own.folder, request.args.get("job", 0, type=int))
    if not (job.folder / "job.json").exists():
        raise InputError(f"there is no job {request.args.get('job')}")
    return job


def _start(own: Project, job: Job, kind: str, output: str, words: list[str]) -> Json:
    """`output` is a name in the project's folder."""
    own.folder.whole(output).parent.mkdir(parents=True, exist_ok=True)
    progress = ["--progress", "lines"] if kind == "run" else []
    job.start([kind, *words, "-o", f"./{output}", *progress], count("ranks"),
              {"kind": kind, "scene": own.file.name, "output": output})
    return job.describe()


def _start_new(own: Project, kind: str, pattern: str, words: list[str]) -> Json:
    """The job's number goes into the pattern of its output's name."""
    job = Job.create(own.folder)
    return _start(own, job, kind, own.folder.name_of(own.fresh(pattern.format(job.number))), words)


@routes.get("/jobs")
def jobs() -> list[Json]:
    own = project()
    described = (job.describe() for job in Job.all(own.folder))
    return [job for job in described if job["scene"] == own.file.name]


@routes.post("/run")
def run() -> Json:
    own = project()
    return _start_new(own, "run", "results/run-{}", [own.confined_scene()])


@routes.post("/resume")
def resume() -> Json:
    own = project()
    job = _job(own)
    facts = job.describe()
    if facts["kind"] != "run":
        raise InputError("only a run can be resumed")
    return _start(own, job, "run", facts["output"], [own.confined_scene(), "--resume"])


@routes.post("/precompute")
def precompute() -> Json:
    own = project()
    return _start_new(own, "precompute", "grids/grid-{}.h5", [own.confined_scene()])


@routes.post("/post")
def derive() -> Json:
    """A far field from a result's stored currents, as a result of its own."""
    own = project()
    source = own.folder.whole(required("result", str))
    far_field = json.dumps(required("far_field", dict))
    words = [str(source), "--set", f"outputs.far_field={far_field}"]
    return _start_new(own, "post", "results/far-field-{}", words)


@routes.post("/stop")
def stop() -> Json:
    _job(project()).stop()
    return {}


@routes.get("/log")
def log() -> Json:
    text, offset = _job(project()).log(max(0, request.args.get("offset", 0, type=int)))
    return {"text": text, "offset": offset}


@routes.post("/sbatch")
def sbatch() -> Json:
    own = project()
    path = own.fresh(f"{own.file.stem}.sbatch")
    text = batch.script(
        str(find_program()), own.confined_scene(), f"./results/batch-{path.stem}",
        name=own.folder.path.name, nodes=count("nodes"), ranks_per_node=count("ranks_per_node"),
        time=required("time", str), partition=optional("partition", str) or "",
        account=optional("account", str) or "")
    write_text(path, text)
    return {"name": own.folder.name_of(path), "text": text}

"""The GUI's server on a machine that others use too."""

import os
import shlex
import subprocess
import time
from pathlib import Path

import h5py
import pytest

from support.running import environment
from tools.scenes import SPHERE
from tools.server import Server
from vmom.gui.app import create_app

SECRET = "frequency (GHz), eps\n100, 7.25\n1000, 7.25\n"


@pytest.fixture
def outside(server, tmp_path):
    """A folder beyond the server's, with a scene and a material in it."""
    (tmp_path / "secret.csv").write_text(SECRET)
    (tmp_path / "scene.yaml").write_text(SPHERE)
    yield tmp_path
    assert (tmp_path / "secret.csv").read_text() == SECRET
    assert (tmp_path / "scene.yaml").read_text() == SPHERE


def test_it_listens_on_loopback_only(server):
    own = {os.readlink(link) for link in Path(f"/proc/{server.process.pid}/fd").iterdir()}
    rows = [line.split() for table in Path("/proc/net").glob("tcp*")
            for line in table.read_text().splitlines()[1:]]
    listening = {row[1] for row in rows if row[3] == "0A" and f"socket:[{row[9]}]" in own}
    assert listening == {f"0100007F:{server.port:04X}"}


def test_every_route_needs_the_token(server, tmp_path):
    rules = list(create_app(tmp_path, None, "", tmp_path).url_map.iter_rules())
    assert len(rules) > 20
    for rule in rules:
        for method in rule.methods:
            for token in (None, "", server.token[:-1], server.token + "é"):
                path = rule.rule.replace("<path:filename>", "app.js")
                assert server.send(method, path, token=token).status == 403
    page = server.send("GET", "/")
    assert page.status == 200 and "Set-Cookie" not in page.headers


@pytest.mark.parametrize("host, origin, status", [
    ("localhost:9000", "http://localhost:9000", 200),  # through ssh -L 9000:...
    ("[::1]:9000", None, 200),
    ("localhost:9000", "http://localhost:9001", 403),
    ("localhost:9000", "null", 403),
    ("localhost:9000", "http://example.org", 403),
    ("example.org:9000", "http://example.org:9000", 403),
    ("localhost.example.org", None, 403),
    ("127.0.0.1@example.org", None, 403)])
def test_host_and_origin(server, host, origin, status):
    headers = {"Host": host, **({"Origin": origin} if origin else {})}
    assert server.send("POST", "/api/decode", b"text", headers).status == status


def test_the_token_is_random_and_on_no_command_line(server, tmp_path):
    browser = tmp_path / "browser"
    browser.write_text('#!/bin/sh\necho "$@" > "$0.new" && mv "$0.new" "$0.words"\n')
    browser.chmod(0o755)
    desktop = {"DISPLAY": ":99", "BROWSER": str(browser), "SSH_CONNECTION": ""}
    with Server(tmp_path / "projects", desktop, options=()) as other:
        assert other.token != server.token and len(other.token) >= 32
        while not (tmp_path / "browser.words").exists():
            time.sleep(0.05)
        opened = Path((tmp_path / "browser.words").read_text().strip().removeprefix("file://"))
        assert other.token not in str(opened) and other.address in opened.read_text()
        assert opened.parent.stat().st_mode & 0o077 == 0
        for part in ("cmdline", "environ"):
            assert other.token not in Path(f"/proc/{other.process.pid}/{part}").read_text()
    assert not opened.exists()


def test_the_page_may_load_only_from_the_server(server):
    policy = server.send("GET", "/").headers["Content-Security-Policy"]
    rules = {words[0]: set(words[1:]) for words in map(str.split, policy.split(";"))}
    assert rules["default-src"] == rules["frame-ancestors"] == {"'none'"}
    assert rules["script-src"] == rules["connect-src"] == {"'self'"}
    assert set().union(*rules.values()) <= {"'none'", "'self'", "'unsafe-inline'", "blob:", "data:"}


def test_no_name_leads_out_of_the_folder(server, project, outside):
    (project / "link").symlink_to(outside)
    (project / "link.yaml").symlink_to(outside / "scene.yaml")
    up = os.path.relpath(outside, project)
    for folder in (up, outside, "link"):
        assert server.api("file", project, name=f"{folder}/secret.csv").status == 403
        assert server.api("result", project, result=folder).status == 403
        assert server.api("post", project, {"result": str(folder), "far_field": {}}).status == 403
        assert server.api("file", project, b"x", "PUT", name=f"{folder}/secret.csv").status == 400
        assert server.api("save-as", project, {"name": f"{folder}/new", "text": ""}).status == 400
    for scene in (f"{project.name}/{up}/scene.yaml", outside / "scene.yaml",
                  f"{project.name}/link/scene.yaml", f"{project.name}/link.yaml"):
        assert server.api("scene", scene=scene).status == 403
        assert server.api("scene", body={"text": "gone"}, scene=scene).status == 403
    assert server.ask("files", project) == ["scene.yaml"]
    assert server.send("GET", "/static/../app.py").status == 404


@pytest.mark.parametrize("link", ["results", ".vmom"])
def test_a_run_writes_through_no_link(server, project, outside, link):
    (project / link).symlink_to(outside)
    assert server.api("run", project, {}).status == 403
    assert sorted(path.name for path in outside.iterdir()) == ["scene.yaml", "secret.csv"]


def test_a_scene_names_no_file_outside(server, project, outside):
    (project / "link.csv").symlink_to(outside / "secret.csv")
    up = os.path.relpath(outside / "secret.csv", project)
    for material in (f"{{file: {up}}}", f"{{FILE: '{outside}/secret.csv'}}", "{file: link.csv}",
                     "{file: '%s'}" % up.replace("/", "\\"), f"{{<<: {{file: {up}}}}}",
                     f'{{"\\x66ile": {up}}}'):
        text = SPHERE.replace("{eps: 4, sigma: 1.0e0}", material)
        error = server.ask("check", project, {"text": text})["error"]
        assert "outside the project folder" in error["reason"] and error["line"] == 6
        (project / "scene.yaml").write_text(text)
        for route in ("run", "precompute", "voxels", "export-voxels", "save-as"):
            answer = server.api(route, project, {"text": text, "name": "copy"})
            assert answer.status == 400 and "outside the project folder" in answer.text


def test_a_result_leads_to_no_other_file(server, project, outside, solved):
    other = solved("sphere", outside / "other") / "out/result.h5"
    out = solved("sphere", project / "own") / "out"
    with h5py.File(out / "result.h5", "r+") as file:
        file["results/0/linked"] = h5py.ExternalLink(other, "frequency_hz")
        file.create_dataset("results/0/raw", (8,), "u1", external=[(outside / "secret.csv", 0, 8)])
    query = {"result": "own/out", "index": 0}
    arrays = server.ask("result/arrays", project, paths="linked\nraw\nresidual", **query)
    assert list(arrays) == ["residual"]
    (out / "report.html").symlink_to(outside / "secret.csv")
    assert server.api("result/report", project, {}, **query).status == 403


def test_names_reach_no_shell(server):
    name = "$(touch hit) `touch hit`; touch hit 'x\""
    folder = server.root / name
    server.ask("create", body={"name": name, "text": SPHERE})
    scene = f"{name}/-{name}.yaml"
    (server.root / scene).write_text(SPHERE)
    script = server.ask("sbatch", body={"time": "1:00:00"}, scene=scene)
    done = subprocess.run(["bash", f"./{script['name']}"], cwd=folder, text=True,
                          capture_output=True, env=environment({"VMOM_LAUNCHER": "env"}))
    assert done.returncode == 0, done.stderr
    assert shlex.quote(f"./-{name}.yaml") in script["text"]
    assert len(list(folder.glob("results/*/result.h5"))) == 1

    server.ask("run", folder, {})
    assert server.finish(folder)["state"] == "done"
    assert not list(server.root.rglob("hit"))
    for bad in ({"time": "1\ntouch hit"}, {"time": "1", "partition": "a b"},
                {"time": "1", "account": "$(x)"}, {"time": "1", "nodes": "1; x"}):
        assert server.api("sbatch", folder, bad).status == 400
    assert server.api("run", folder, {"ranks": "1; touch hit"}).status == 400

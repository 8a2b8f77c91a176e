"""Starts `vmom gui` and talks to it, directly or through a browser."""

import http.client
import json
import os
import re
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode

from support.running import VMOM, environment

WEB = Path(__file__).with_name("web")


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    data: bytes

    @property
    def text(self):
        return self.data.decode()


class Server:
    def __init__(self, root, env=None, options=("--no-browser",)):
        self.root = root
        self.process = subprocess.Popen([VMOM, "gui", root, "--port", "0", *options], text=True,
                                        env=environment(env), stdout=subprocess.PIPE)
        pattern = re.compile(r"http://127\.0\.0\.1:(\d+)/\?token=(\S+)")
        found = next(filter(None, map(pattern.search, self.process.stdout)))
        self.address, self.port, self.token = found[0], int(found[1]), found[2]

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        if exception[0]:  # runs outlive the server
            for job in self.root.glob("*/.vmom/jobs/*"):
                (job / "stop").write_text("!!")
        self.process.terminate()
        self.process.communicate()

    def send(self, method, path, body=None, headers=None, /, **query):
        query = {key: value for key, value in {"token": self.token, **query}.items()
                 if value is not None}
        if isinstance(body, dict):
            body, headers = json.dumps(body), {"Content-Type": "application/json"}
        connection = http.client.HTTPConnection("127.0.0.1", self.port)
        try:
            connection.request(method, f"{path}?{urlencode(query)}", body, headers or {})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def api(self, route, folder=None, body=None, method=None, **query):
        """A request about the project in `folder`. With a body, it is a POST."""
        scene = folder and f"{folder.relative_to(self.root)}/scene.yaml"
        return self.send(method or ("GET" if body is None else "POST"), f"/api/{route}", body,
                         **{"scene": scene, **query})

    def ask(self, *words, **query):
        answer = self.api(*words, **query)
        assert answer.status == 200, answer.text
        return json.loads(answer.data)

    def finish(self, folder):
        """Waits for the newest job to end, and returns it."""
        while (job := self.ask("jobs", folder)[0])["state"] in ("running", "stopping"):
            time.sleep(0.1)
        return job

    def journey(self, script, place=""):
        """Runs a script of web/ in the browser, and returns what it reports."""
        done = subprocess.run(["node", WEB / script], capture_output=True, text=True,
                              env={**os.environ, "GUI_ADDRESS": self.address + place})
        assert done.returncode == 0, done.stdout + done.stderr
        return json.loads(done.stdout)

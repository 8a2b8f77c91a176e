"""Starts the server on loopback, and tells the user where it is."""

import errno
import html
import logging
import os
import secrets
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import webbrowser
from pathlib import Path

from werkzeug.serving import make_server

from .._program import checkout, find_program
from ..errors import Error, InputError
from .app import create_app
from .folder import Folder
from .project import SCENE_SUFFIXES, is_scene

HOST = "127.0.0.1"
USUAL_PORT = 8642  # the browser keeps unsaved edits by address, so a steady one finds them again
ASSETS = Path(__file__).resolve().with_name("static")


def _assets() -> Path:
    """The built page. A checkout builds it if it is missing or out of date."""
    root = checkout()
    built = ASSETS / "index.html"
    sources = (root / "tools" / "gui" / "src").rglob("*.*") if root else iter(())
    if root and (not built.exists()
                 or any(source.stat().st_mtime > built.stat().st_mtime for source in sources)):
        print("Building the GUI's page with `make gui`.", file=sys.stderr)
        subprocess.run(["make", "--no-print-directory", "-C", str(root), "gui"], stdout=sys.stderr)
    if not built.exists():
        raise Error("The GUI's page is not built. Install Node.js 18 or later with npm, and run "
                    + (f"`make gui` in {root}" if root
                       else "`make gui install` in the source tree")
                    + ". A release tarball has the page already.")
    return ASSETS


def _workspace(project: Path) -> tuple[Path, str | None]:
    """The folder to serve, and the scene to open in it, if there is only one."""
    path = project.resolve()
    if path.is_file() and path.suffix.lower() in SCENE_SUFFIXES:
        return path.parent, path.name
    if path.is_file() or (not path.exists() and path.suffix.lower() in SCENE_SUFFIXES):
        raise InputError(f"{project}: not a scene file or a folder")
    path.mkdir(parents=True, exist_ok=True)
    scenes = [file.name for file in Folder(path).files(depth=0) if is_scene(file)]
    return path, scenes[0] if len(scenes) == 1 else None


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except (OSError, OverflowError) as error:
        if port is None and getattr(error, "errno", None) == errno.EADDRINUSE:
            return socket.create_server((HOST, 0))
        raise InputError(f"--port: cannot listen on {port}: {error}") from None


def _open_browser(address: str, private: Path) -> None:
    """By way of a file that only this user can read, as all users can read a command line."""
    page = private / "open.html"
    page.write_text(f'<meta http-equiv="refresh" content="0; url={html.escape(address)}">')
    threading.Thread(target=webbrowser.open, args=(page.as_uri(),), daemon=True).start()


def _has_desktop() -> bool:
    display = sys.platform == "darwin" or {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ)
    return bool(display) and not os.environ.get("SSH_CONNECTION")


def serve(project: Path, port: int | None, browse: bool) -> None:
    find_program()
    assets = _assets()
    root, start = _workspace(project)
    token = secrets.token_urlsafe(32)
    logging.getLogger("werkzeug").setLevel(logging.CRITICAL)  # its lines would hold the token
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with _listen(port) as listener, tempfile.TemporaryDirectory(prefix="vmom-gui-") as private:
        port = int(listener.getsockname()[1])
        server = make_server(HOST, port, create_app(root, start, token, assets), threaded=True,
                             fd=listener.fileno())
        address = f"http://{HOST}:{port}/?token={token}"
        print(f"Serving {root} at\n\n    {address}\n\n"
              f"From another machine, first run: ssh -L {port}:{HOST}:{port} {socket.gethostname()}"
              "\nCtrl-C ends the server. Runs that it started carry on.", flush=True)
        if browse and _has_desktop():
            _open_browser(address, Path(private))
        server.serve_forever()

"""The web application: the page, its assets and the routes under /api."""

from pathlib import Path

from flask import Flask, Response
from werkzeug.exceptions import HTTPException

from ..errors import Error, InputError
from . import design_routes, job_routes, result_routes
from .folder import Folder
from .guards import guard


def _explain(error: Exception) -> Response:
    """As plain text, so that a name in a message is never markup."""
    if isinstance(error, HTTPException):
        status, text = error.code or 500, error.description or error.name
    elif isinstance(error, OSError):
        status, text = 500, f"{error.filename or 'vmom'}: {error.strerror or error}"
    elif isinstance(error, KeyError):
        status, text = 400, f"there is no {error.args[0]}"
    else:
        status, text = 400 if isinstance(error, (InputError, UnicodeError)) else 500, str(error)
    return Response(text.encode(errors="replace"), status, mimetype="text/plain")


def create_app(root: Path, start: str | None, token: str, assets: Path) -> Flask:
    """Serves the projects in `root`. `start` is the scene to open first."""
    app = Flask(__name__, static_folder=assets, static_url_path="/static")
    app.config.update(ROOT=Folder(root), START=start)
    guard(app, token)
    for module in (design_routes, job_routes, result_routes):
        app.register_blueprint(module.routes, url_prefix="/api")
    for kind in (HTTPException, Error, OSError, KeyError, UnicodeError):
        app.register_error_handler(kind, _explain)

    @app.get("/")
    def page() -> str:
        return (assets / "index.html").read_text(encoding="utf-8").replace("{{token}}", token)

    return app

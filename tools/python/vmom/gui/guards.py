"""Who may talk to the server. On a login node every user can reach its port."""

import hmac
import re

from flask import Flask, Response, abort, request

# Any port: `ssh -L` may forward another one than the server's own.
LOOPBACK_HOST = re.compile(r"(localhost|127\.0\.0\.1|\[::1\])(:[0-9]{1,5})?", re.IGNORECASE)

HEADERS = {
    # Plotly styles its figures inline, and exports them through blob and data images.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; connect-src 'self'; "
                               "style-src 'self' 'unsafe-inline'; img-src 'self' blob: data:; "
                               "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def guard(app: Flask, token: str) -> None:
    """Makes every route require a loopback Host, its own Origin and the token.

    The token is never a cookie, since a browser sends those to every port of a host.
    """

    @app.before_request
    def admit() -> None:
        host = request.headers.get("Host", "")
        if not LOOPBACK_HOST.fullmatch(host):
            abort(403, "This server answers only to localhost.")
        if request.headers.get("Origin", f"http://{host}").lower() != f"http://{host}".lower():
            abort(403, "This server answers only to its own pages.")
        given = request.args.get("token") or ""
        if not hmac.compare_digest(given.encode(errors="replace"), token.encode()):
            abort(403, "The token is missing or wrong. Open the address that `vmom gui` printed.")

    @app.after_request
    def restrict(response: Response) -> Response:
        response.headers.update(HEADERS)
        return response

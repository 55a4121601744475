"""Who may ask, and what a browser may do with the answer."""

import hmac

from flask import Flask, Response, request

HOST = "127.0.0.1"
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def guard(app: Flask, port: int, secret: str) -> None:
    """The secret is the first part of every path. A cookie would go to every other port of this machine too."""
    hosts = {f"{name}:{port}".removesuffix(":80") for name in (HOST, "localhost")}

    @app.before_request
    def refuse_strangers() -> Response | None:
        host, origin = request.headers.get("Host"), request.headers.get("Origin")
        given = request.path.removeprefix("/").partition("/")[0]
        has_secret = hmac.compare_digest(given.encode(errors="replace"), secret.encode())
        if has_secret and host in hosts and origin in (None, f"http://{host}"):
            return None
        return Response("Refused. Open the address that robust-coloring page printed.\n", 403, mimetype="text/plain")

    @app.after_request
    def restrict(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

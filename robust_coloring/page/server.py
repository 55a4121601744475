"""The routes, and the server that they run in."""

import io
import secrets
import socket
import threading
from collections.abc import Callable
from functools import partial
from typing import IO, Any

import flask
from werkzeug.exceptions import HTTPException
from werkzeug.serving import WSGIRequestHandler, make_server

from .. import InputError
from ..formats.source import Upload
from .actions import ACTIONS, drop
from .guard import HOST, guard
from .session import Session, explained
from .uploads import MOST_BYTES, TOO_LARGE
from .worker import Worker
from .workspace import Workspace

FRAMING = 1 << 16  # bytes that a request may have beside its files
_TYPES = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}  # Windows may be set to others


class _Request(flask.Request):
    def _get_file_stream(self, *_: Any, **__: Any) -> IO[bytes]:
        """A large upload would otherwise go to a temporary file."""
        return io.BytesIO()


class _Handler(WSGIRequestHandler):
    def log(self, *_: Any) -> None:
        """Each line would have the secret in it."""


def application(session: Session, port: int, secret: str) -> flask.Flask:
    app = flask.Flask(__name__, static_folder=None)
    app.request_class, app.config["MAX_CONTENT_LENGTH"] = _Request, MOST_BYTES + FRAMING
    guard(app, port, secret)
    routes = flask.Blueprint("page", __name__, url_prefix=f"/{secret}")

    @routes.get("/")
    @routes.get("/static/<name>")
    def static(name: str = "index.html") -> flask.Response:
        return flask.send_from_directory("static", name, mimetype=_TYPES.get(name.rpartition(".")[2], "text/html"))

    @routes.get("/state")
    def state() -> Any:
        return session.view()

    @routes.post("/drop")
    def dropped() -> Any:
        uploads = [Upload(file.filename or "", file.read()) for file in flask.request.files.getlist("files")]
        return session.act(partial(drop, uploads=uploads))

    @routes.post("/solve")
    def solve() -> Any:
        return session.start(is_repair=False)

    @routes.post("/repair")
    def repair() -> Any:
        return session.start(is_repair=True)

    @routes.post("/stop")
    def stop() -> Any:
        session.worker.stop()
        return session.view()

    @routes.post(f"/<any({', '.join(ACTIONS)}):name>")
    def act(name: str) -> Any:
        keywords = flask.request.get_json()
        if not isinstance(keywords, dict):
            flask.abort(400)
        return session.act(partial(ACTIONS[name], **keywords))

    @routes.get("/kept/<name>")
    def kept(name: str) -> flask.Response:
        return flask.send_file(io.BytesIO(session.kept(name)), "application/octet-stream", True, name)

    @app.errorhandler(Exception)
    def refuse(error: Exception) -> Any:
        return {"error": explained(error)}, 409 if isinstance(error, InputError) else 500

    @app.errorhandler(HTTPException)
    def refuse_request(error: HTTPException) -> Any:
        return {"error": TOO_LARGE if error.code == 413 else error.name}, error.code

    app.register_blueprint(routes)
    return app


def serve(port: int, first: Upload | None, announce: Callable[[str], None]) -> None:
    """Until Ctrl-C. It must run on the main thread, and calls `announce` with the address once that answers."""
    work, worker, secret = Workspace(), Worker(), secrets.token_hex(16)
    if first is not None:
        drop(work, [first])
    try:
        # Werkzeug would look up the machine's name if it made the socket.
        listener = socket.create_server((HOST, port))
    except (OSError, OverflowError) as error:
        raise InputError(f"the port {port} cannot be used; give another, or --port 0 for any that is free") from error
    with listener:
        port = listener.getsockname()[1]
        app = application(Session(worker, work), port, secret)
        server = make_server(HOST, port, app, threaded=True, request_handler=_Handler, fd=listener.fileno())
        threading.Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        try:
            worker.run(partial(announce, f"http://{HOST}:{port}/{secret}/"))
        finally:
            server.shutdown()

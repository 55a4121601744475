"""What the page refuses, and what it never does. Every address here is one that the test itself listens on."""

import gzip
import io
import json
import os
import re
import signal
import socket
import zipfile

import pytest
from page.driving import Server

from robust_coloring.page.uploads import MOST_BYTES, MOST_UNPACKED

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the server is ended by a signal")
ROSTER = "name\nAda\nBen\nCy\nDot\n"
# Python tells this of every use of the network, and of every file that is opened.
WITNESS = """
import sys
def witness(event, details):
    if event == "socket.bind":
        print("seen:", event, details[1][0], file=sys.stderr)
    elif event.startswith("socket.") and event != "socket.__new__":
        print("seen:", event, details[0], file=sys.stderr)
    elif event == "open" and "private" in str(details[0]).rpartition("/")[2]:
        print("seen:", event, details[0], file=sys.stderr)
sys.addaudithook(witness)
"""


def begin_endless_run(server):
    server.act("set", name="iterations", values=[str(10**12)])
    assert json.loads(server.ask("POST", "solve").body)["run"]


def test_the_address_has_a_secret_of_its_own(server, tmp_path):
    (tmp_path / "class.csv").write_text(ROSTER)
    other = Server(tmp_path, "class.csv", "--port", 0)
    try:
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[0-9a-f]{32}/", other.address)
        assert other.state()["inputs"]["files"] == ["class.csv"]
        assert other.ask("GET", f"{server.root}state").status == 403
        other.example("groups")
        begin_endless_run(other)
    finally:
        said = other.end(signal.SIGTERM)
    assert other.root not in said and "Traceback" not in said
    assert os.listdir(tmp_path) == ["class.csv"]


def test_a_port_in_use_is_a_clear_error(server, cli):
    printed = cli("page", "--no-browser", "--port", server.port)
    assert (printed.status, printed.out) == (2, "")
    assert f"the port {server.port} cannot be used" in printed.err


@pytest.mark.parametrize(("method", "path"), [("GET", ""), ("GET", "state"), ("POST", "clear"), ("OPTIONS", "clear")])
def test_strangers_are_refused(server, method, path):
    server.drop({"class.csv": ROSTER})
    own = f"127.0.0.1:{server.port}"
    requests = [(root + path, {}) for root in ("/", f"/{'0' * 32}/", f"{server.root[:-2]}/", "/%C3%A9/")]
    requests += [(path, {"Host": host}) for host in ("school.example", f"school.example:{server.port}", "127.0.0.1")]
    origins = ("https://school.example", "null", f"http://{own}.school.example", f"http://127.0.0.1:{server.port + 1}")
    requests += [(path, {"Origin": origin}) for origin in origins]
    for target, headers in requests:
        response = server.ask(method, target, "{}", Content_Type="application/json", **headers)
        assert (response.status, response.body[:7]) == (403, b"Refused"), (target, headers)
    assert json.loads(server.ask("GET", "state", Origin=f"http://{own}").body)["inputs"]["files"] == ["class.csv"]


def test_the_browser_is_told_to_store_nothing_and_to_fetch_from_nowhere_else(server):
    for path in ("", "state", "static/main.js"):
        response = server.ask("GET", path)
        assert (response.status, response.headers["Cache-Control"]) == (200, "no-store")
        assert response.headers["Content-Security-Policy"].startswith("default-src 'none'; script-src 'self';")


def test_too_much_is_refused_before_it_is_read(server):
    kind = "multipart/form-data; boundary=edge"
    response = server.ask("POST", "drop", Content_Type=kind, Content_Length=str(2 * MOST_BYTES))  # the body never comes
    assert (response.status, b"20 MB" in response.body) == (413, True)
    packed = gzip.compress(bytes(MOST_UNPACKED + 1), 1)
    assert "unpacks to more than the 100 MB" in server.drop({"class.csv.gz": packed})["notices"][0]
    assert server.drop({"class.csv": ROSTER})["inputs"]["files"] == ["class.csv"]


@pytest.mark.parametrize("content", [b"", b"PK\x03\x04 and no more", b"\xd0\xcf\x11\xe0", b"name\nAda\nAda\n", b"{}"])
def test_a_bad_file_is_named_and_leaves_the_page_working(server, content):
    view = server.drop({"class.csv": content})
    assert [*view["notices"], view["inputs"]["problem"]][0].startswith("class.csv")
    server.drop({"class.csv": ROSTER})
    server.act("set", name="colors", values=["2"])
    assert server.act("solve")["plan"]["labels"] == ["Ada", "Ben", "Cy", "Dot"]


def name_every_path(server, private, address):
    """In settings, as the name of an upload, inside an archive, and in requests."""
    written = [f"--{flag}={private.with_stem(f'private-{flag}')}" for flag in ("output", "changes", "plot", "report")]
    words = [str(private), "--colors=2", f"@{private}", f"--scheduler={address}", *written]
    view = server.drop({"settings.txt": "\n".join(words)})
    assert view["inputs"]["problem"] == "The settings name 'private.csv', and no such file has been dropped."
    assert all(flag in view["notices"][0] for flag in ("--output", "--report", "--scheduler"))
    views = [view, server.drop({"../private.csv": ROSTER})]
    assert server.act("solve")["plan"]["labels"] == ["Ada", "Ben", "Cy", "Dot"]

    fields = [field for section in view["inputs"]["form"] for field in section["fields"] if field["takesFile"]]
    assert len(fields) > 10
    for name in (*(field["name"] for field in fields), "check", "output", "scheduler", "input"):
        views += [server.act("set", name=name, values=[value]) for value in (str(private), f"@{private}", "-")]
        server.act("set", name=name, values=["2"] if name == "colors" else None)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("../private-settings.txt", f"{private}\n--size=2\n--pin={private}")
        archive.writestr(str(private.with_stem("private-member")), ROSTER)
    views.append(server.drop({"saved.zip": content.getvalue()}))
    assert "Hidden" not in json.dumps(views)
    for path in ("static/../server.py", "static/..%2Fserver.py", f"static/{private}", f"kept/{private}"):
        assert server.ask("GET", path).status in (308, 404)


def test_it_opens_no_named_path_connects_to_nothing_and_leaves_nothing(tmp_path):
    home, private = tmp_path / "home", tmp_path / "private.csv"
    home.mkdir()
    private.write_text("name\nHidden\nAway\n")
    server = Server(home, prelude=WITNESS)
    try:
        with socket.create_server(("127.0.0.1", 0)) as cluster:
            name_every_path(server, private, f"tcp://127.0.0.1:{cluster.getsockname()[1]}")
        for command in ("groups", "exams"):
            server.example(command)
            server.drop({"large.csv": "x" * 10**6})  # which Flask would put in a temporary file
            server.act("solve")
            assert f"{command}-report.html" in zipfile.ZipFile(io.BytesIO(server.kept(f"{command}-all.zip"))).namelist()
            assert list(home.iterdir()) == []
        begin_endless_run(server)
    finally:
        said = server.end(signal.SIGINT)
    assert set(re.findall("seen: (.*)", said)) - {"socket.getaddrinfo 127.0.0.1"} == {"socket.bind 127.0.0.1"}
    assert "Traceback" not in said
    assert sorted(tmp_path.rglob("*")) == [home, private]

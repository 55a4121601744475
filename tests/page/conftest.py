import pytest
from page.driving import Planner, Server
from plots.conftest import chromium


@pytest.fixture(scope="session")
def running(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("server"))
    yield server
    assert "Traceback" not in server.end()


@pytest.fixture
def server(running):
    running.ask("POST", "stop")
    running.idle()
    running.act("clear")
    running.act("choose", command="groups")
    return running


@pytest.fixture(scope="session")
def opened(tmp_path_factory):
    planner = Planner(chromium(), tmp_path_factory.mktemp("browser"))
    yield planner
    planner.close()


@pytest.fixture
def planner(opened, server):
    opened.visit(server.address)
    yield opened
    assert opened.complaints() == []
    own = (server.address, f"blob:http://127.0.0.1:{server.port}/")
    assert [address for address in opened.requests() if not address.startswith(own)] == []

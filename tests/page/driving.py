"""Starts the page, and uses it as a browser or as a person does. bench/page.py does so too."""

import http.client
import json
import os
import signal
import subprocess
import sys
import time
from urllib.parse import quote, urlsplit

from plots.conftest import PATIENCE, Browser

KEYS = {"Tab": 9, "Enter": 13, "Escape": 27, " ": 32, "End": 35, "Home": 36}
KEYS |= {"ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40}
CONTROL = 2
WAITING = """new Promise((resolve) => {
  const look = () => (%s) && (watcher.disconnect(), resolve(true));
  const watcher = new MutationObserver(look);
  watcher.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
  setTimeout(() => resolve(false), %d);
  look();
})"""


class Server:
    """A process whose working, home and temporary folders are all `folder`."""

    def __init__(self, folder, *arguments, prelude=""):
        program = f"{prelude}\nimport sys\nfrom robust_coloring.cli.main import main\nsys.exit(main())"
        places = dict.fromkeys(("HOME", "TMPDIR", "XDG_CACHE_HOME", "XDG_CONFIG_HOME"), str(folder))
        command = [sys.executable, "-c", program, "page", "--no-browser", *map(str, arguments)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        self.process = subprocess.Popen(command, cwd=folder, env=os.environ | places, **pipes)
        self.address = self.process.stdout.readline().strip()
        assert self.address, self.process.communicate()[1]
        self.port, self.root = urlsplit(self.address).port, urlsplit(self.address).path

    def ask(self, method, path, body=None, **headers):
        """A path that does not begin with a slash follows the secret."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request(method, path if path.startswith("/") else self.root + path, body, headers)
        with connection.getresponse() as response:
            response.body = response.read()
        connection.close()
        return response

    def state(self):
        return json.loads(self.ask("GET", "state").body)

    def idle(self):
        """The state, once no plan is being made."""
        while (view := self.state())["run"]:
            time.sleep(0.02)
        return view

    def act(self, action, **keywords):
        response = self.ask("POST", action, json.dumps(keywords), Content_Type="application/json")
        assert response.status == 200, response.body
        return self.idle()

    def drop(self, files):
        body = b""
        for name, data in files.items():
            body += f'--edge\r\nContent-Disposition: form-data; name="files"; filename="{name}"\r\n\r\n'.encode()
            body += (data if isinstance(data, bytes) else data.encode()) + b"\r\n"
        kind = "multipart/form-data; boundary=edge"
        return json.loads(self.ask("POST", "drop", body + b"--edge--\r\n", Content_Type=kind).body)

    def kept(self, name):
        response = self.ask("GET", f"kept/{quote(name)}")
        assert response.status == 200, response.body
        return response.body

    def example(self, command, **settings):
        """Starts afresh with it, under a budget that is small and repeats its answer."""
        self.act("clear")
        self.act("choose", command=command)
        self.act("example")
        for name, value in ({"iterations": 50_000, "threads": 1} | settings).items():
            self.act("set", name=name, values=[str(value)])

    def end(self, how=signal.SIGTERM):
        """Returns what it wrote to standard error."""
        self.process.send_signal(how)
        said = self.process.communicate(timeout=PATIENCE)[1]
        assert self.process.returncode == 0, said
        return said


class Planner(Browser):
    """Someone at a laptop. Elements are found by a selector, and perhaps by their text."""

    def __init__(self, program, folder):
        super().__init__(program, folder / "profile", hosts="MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
        self.call("Runtime.enable")
        self.call("Log.enable")
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)
        self.call("Emulation.setDeviceMetricsOverride", width=1366, height=768, deviceScaleFactor=1, mobile=False)

    def _load(self, method, **parameters):
        first = len(self.events)
        self.call(method, **parameters)
        while not any(event.get("method") == "Page.loadEventFired" for event in self.events[first:]):
            self._message()

    def visit(self, address):
        self._load("Page.navigate", url="about:blank")
        self.events.clear()
        self._load("Page.navigate", url=address)
        self.wait_for("header")

    def reload(self):
        self._load("Page.reload")
        self.wait_for("header")

    def until(self, expression):
        """The page tells when it changes, which takes less of the processor than asking again and again."""
        waiting = WAITING % (expression, PATIENCE * 1000 // 2)
        has_come = self.call("Runtime.evaluate", expression=waiting, awaitPromise=True)["result"].get("value")
        assert has_come is True, (expression, self.visible("body"), self.complaints())

    def _element(self, selector, text=""):
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return f"{found}.find(each => each.textContent.includes({json.dumps(text)}))"

    def wait_for(self, selector, text=""):
        self.until(self._element(selector, text))

    def settle(self):
        self.wait_for("#page[aria-busy=false]")

    def _middle(self, selector, text):
        self.wait_for("#page[data-waiting='0']")  # an answer that is still to come may move things
        self.wait_for(selector, text)
        in_view = "(each => (each.scrollIntoView({block: 'nearest'}), each.getBoundingClientRect()))"
        box = f"{in_view}({self._element(selector, text)})"
        return self.value(f"(box => ({{x: box.x + box.width / 2, y: box.y + box.height / 2}}))({box})")

    def _mouse(self, kind, place):
        self.call("Input.dispatchMouseEvent", type=f"mouse{kind}", button="left", clickCount=1, **place)

    def click(self, selector, text=""):
        place = self._middle(selector, text)
        self._mouse("Pressed", place)
        self._mouse("Released", place)

    def drag(self, label, color):
        self._mouse("Pressed", self._middle(f".item[data-label={json.dumps(label)}]", ""))
        place = self._middle(f".column[aria-label={json.dumps(color)}] .notes", "")
        self._mouse("Moved", place)
        self._mouse("Released", place)
        self.wait_for("#last", f"Moved {label} to {color}")

    def press(self, *keys, modifiers=0):
        for key in keys:
            known = {"key": key, "windowsVirtualKeyCode": KEYS.get(key) or ord(key.upper()), "modifiers": modifiers}
            text = {"text": "\r"} if key == "Enter" else {}
            self.call("Input.dispatchKeyEvent", type="keyDown", **known, **text)
            self.call("Input.dispatchKeyEvent", type="keyUp", **known)

    def fill(self, selector, text):
        self.click(selector)
        self.value("(document.activeElement.select(), 0)")
        self.call("Input.insertText", text=text)
        self.press("Enter")
        self.settle()

    def choose(self, label, text):
        """From the last menu with that label."""
        menu = f"[...document.querySelectorAll('select')].findLast(each => each.ariaLabel === {json.dumps(label)})"
        self.until(menu)
        chosen = f"menu.value = [...menu.options].find(each => each.text === {json.dumps(text)}).value"
        self.value(f"(menu => ({chosen}, menu.dispatchEvent(new Event('change'))))({menu})")
        self.settle()

    def drop(self, *paths):
        data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            self.call("Input.dispatchDragEvent", type=kind, x=600, y=400, data=data)

    def save(self, text, path):
        self.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(path.parent))
        self.click("#kept a", text)
        self.settle()
        deadline = time.monotonic() + PATIENCE
        while not (path.exists() and path.stat().st_size):
            assert time.monotonic() < deadline, self.visible("#notices")
            time.sleep(0.01)

    def plan(self):
        """Each label's color, as the board shows it."""
        cards = "[...document.querySelectorAll('.item')]"
        return dict(self.value(f"{cards}.map(each => [each.dataset.label, each.closest('.column').ariaLabel])"))

    def complaints(self):
        """Faults in the scripts, and breaches of the page's policy."""
        kinds = ("Runtime.exceptionThrown", "Log.entryAdded")
        return [event["params"] for event in self.events if event.get("method") in kinds]

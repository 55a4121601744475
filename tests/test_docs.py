"""Runs the examples of each page in order. A `text` block must be part of what the block before it printed."""

import inspect
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from oracles import EXAMPLES, ROOT

import robust_coloring as rc
from robust_coloring import applications, genetic, plots

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_resolve(page, tmp_path, monkeypatch):
    text = page.read_text("utf-8")
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE) if anchor else []
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    shutil.copytree(ROOT / "csrc", tmp_path / "csrc")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names, printed = {}, ""
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language == "python":
            exec(code, names)
        elif language == "sh":
            # These tests are what `run.py test` runs, and the package is built already. The page never ends.
            script = re.sub(r"python3 run.py (test|lint|page).*", "", code).replace("python3 run.py", "robust-coloring")
            printed = subprocess.check_output(["sh", "-ec", script], text=True)
        elif language == "text":
            assert code.strip() in printed


def test_the_index_lists_every_page():
    listed = re.findall(r"^\| \[.*?\]\(([\w-]+\.md)\)", (ROOT / "docs" / "index.md").read_text("utf-8"), re.MULTILINE)
    assert sorted([*listed, "index.md"]) == sorted(page.name for page in (ROOT / "docs").glob("*.md"))


@pytest.mark.parametrize("module", [rc, applications, genetic, plots], ids=lambda module: module.__name__)
def test_every_public_name_is_described(module):
    """The site's reference silently leaves out a field or a method that has no description."""
    for item in (getattr(module, name) for name in module.__all__):
        assert item.__doc__, item
        described = set(re.findall(r"^ +\**(\w+): ", item.__doc__, re.MULTILINE))
        if inspect.isclass(item):
            fields = {name for name in getattr(item, "__dataclass_fields__", ()) if not name.startswith("_")}
            members = {name for name in vars(item) if not name.startswith("_")} - fields
            assert fields == described, item
            assert [name for name in members if not getattr(item, name).__doc__] == [], item
        elif inspect.isfunction(item) and described:
            assert set(inspect.signature(item).parameters) <= described, item

"""What is declared to packagers, and the core as a C library. The commands of docs/c.md cover find_package."""

import json
import os
import re
import runpy
import shutil
import subprocess
import sys
from importlib.metadata import packages_distributions
from pathlib import Path
from unittest.mock import Mock

import pytest
from oracles import EXAMPLES, ROOT

import robust_coloring as rc

PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
EXAMPLE = EXAMPLES / "embedding" / "solve.cpp"


def output(*command, **environment):
    return subprocess.check_output(command, text=True, env=os.environ | {"PATH": PATH} | environment)


def test_every_library_that_is_imported_is_declared():
    code = "\n".join(path.read_text("utf-8") for path in Path(rc.__path__[0]).rglob("*.py"))
    imported = set(re.findall(r"^ *(?:from|import) (\w+)[\w.]*(?: import | as |$)", code, re.MULTILINE))
    declared = set(re.findall(r'"([\w-]+)(?:\[\w+\])?>=', (ROOT / "pyproject.toml").read_text("utf-8").lower()))
    declared |= {"pillow", "distributed"}  # matplotlib and dask[distributed] bring these
    providers = packages_distributions()
    libraries = imported - sys.stdlib_module_names - {"robust_coloring"}
    assert "numpy" in libraries
    assert [each for each in libraries if not declared & {name.lower() for name in providers.get(each, [each])}] == []


def test_run_py_compiles_the_core_once_whatever_the_extras(tmp_path, monkeypatch):
    install = runpy.run_path(str(ROOT / "run.py"))["install"]
    commands = []
    monkeypatch.setitem(install.__globals__, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr("venv.create", lambda *_, **__: None)
    monkeypatch.setattr(subprocess, "run", lambda command, **_: commands.append(command) or Mock(returncode=0))
    for extra in ("test", "lint", "core", "test"):
        install(extra)
    assert ["--editable" in command for command in commands] == [True, False]
    names = [{str(word).partition("=")[0].rstrip(">") for word in command} for command in commands]
    assert {"pytest", "matplotlib"} <= names[0] and "mypy" in names[1]
    assert not any(name.startswith("robust-coloring") for name in names[0])


def test_run_py_installs_what_the_page_needs():
    script = runpy.run_path(str(ROOT / "run.py"))
    needed = script["requirements"](script["extra_for"](["page", "--no-browser"]))
    assert {"flask", "openpyxl", "matplotlib", "jinja2"} <= {each.partition(">")[0] for each in needed}


def test_every_template_and_static_file_is_declared():
    package = Path(rc.__file__).parent
    patterns = re.search(r"^robust_coloring = (.*)", (ROOT / "pyproject.toml").read_text("utf-8"), re.MULTILINE)
    declared = {path for pattern in json.loads(patterns[1]) for path in package.glob(pattern)}
    served = {path for path in package.rglob("*") if path.suffix in (".html", ".css", ".js", ".svg")}
    assert package / "page" / "static" / "index.html" in served <= declared


def test_the_header_and_the_citation_have_the_version_of_the_package():
    assert f"\nversion: {rc.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
    assert f'#define RC_VERSION "{rc.__version__}"' in Path(rc.get_include(), "robust_coloring.h").read_text()


def test_the_sources_can_be_compiled_into_one_folder():
    names = [Path(source).name for source in rc.get_sources()]
    assert len(names) == len(set(names)) > 0


def test_cython_declares_every_function_of_the_header():
    functions = re.compile(r"^ *(?:const )?\w+ \*?(rc_\w+)\(", re.MULTILINE)
    header, cython = Path(rc.get_include(), "robust_coloring.h"), Path(rc.__path__[0], "capi.pxd")
    assert set(functions.findall(header.read_text())) == set(functions.findall(cython.read_text()))


def test_a_cpp_project_adds_the_folder_and_pkg_config_finds_what_it_installs(tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.16)
        project(host CXX)
        set(CMAKE_CXX_STANDARD 17)
        add_subdirectory("{Path(rc.get_include()).parent.as_posix()}" core)
        add_executable(solve "{EXAMPLE.as_posix()}")
        target_link_libraries(solve robust_coloring::robust_coloring)
    """)
    build, prefix = tmp_path / "build", tmp_path / "prefix"
    output("cmake", "-S", tmp_path, "-B", build, "-DRC_INSTALL=ON", "-DCMAKE_INSTALL_LIBDIR=lib")
    output("cmake", "--build", build)
    assert output(build / "solve") == "bound 4, rigidity 4\n"
    if not shutil.which("pkg-config"):
        pytest.skip("pkg-config is not installed")
    output("cmake", "--install", build, "--prefix", prefix)
    wanted, folder = f"robust_coloring = {rc.__version__}", str(prefix / "lib" / "pkgconfig")
    flags = output("pkg-config", "--cflags", "--libs", wanted, PKG_CONFIG_PATH=folder).split()
    manual = (ROOT / "docs" / "c.md").read_text("utf-8")
    program, printed = re.search(r"```c\n(.*?)```\s+It prints `(.*?)`", manual, re.DOTALL).groups()
    (tmp_path / "first.c").write_text(program)
    output("cc", tmp_path / "first.c", *flags, "-o", tmp_path / "first")
    assert output(tmp_path / "first").strip() == printed

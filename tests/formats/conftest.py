import re
import shlex
import warnings

import pytest

import robust_coloring as rc
from robust_coloring.formats.reading import recording
from robust_coloring.formats.source import load


def options_in(guesses):
    """The first way that each guess offers, as `load` takes it."""
    options = {"columns": {}}
    for guess in guesses:
        words, columns = iter(shlex.split(re.match("give (.*?) if that is right", guess.advice)[1])), {}
        for word in words:
            if word == "--column":
                role, _, column = next(words).partition("=")
                columns.setdefault(role, []).append(column)
            elif word == "--layout":
                options["layout"] = next(words)
            else:
                options["header"] = {"--header": True, "--no-header": False}[word]
        options["columns"] |= columns
    return options


def guesses_in(reader, source):
    """What was read, and the guesses about its layout and columns. Nothing but a guess may get a warning."""
    with recording() as readings, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", rc.InputWarning)
        found = reader(source)
    guesses = [guess for reading in readings for guess in reading.guesses]
    assert [str(each.message) for each in caught] == list(map(str, guesses))
    return found, [guess for guess in guesses if "--values" not in guess.advice]


@pytest.fixture
def settled():
    """Reads a file. If that took guesses, the options that they name must give the same with no guess."""

    def read(reader, path):
        found, guesses = guesses_in(reader, load(path))
        if guesses:
            with pytest.raises(rc.InputError, match="--strict"):
                reader(load(path, strict=True))
            try:
                assert guesses_in(reader, load(path, **options_in(guesses))) == (found, []), guesses
            except rc.InputError as error:
                pytest.fail(f"{guesses[0]} leads to {error}")
        return found

    return read

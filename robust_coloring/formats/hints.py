"""Tries the options that a question would offer, and keeps those with which the file can be read."""

import warnings
from collections.abc import Callable
from contextvars import copy_context
from dataclasses import replace
from typing import TypeVar

from ..model.errors import InputError
from .reading import Question, ask, recording
from .source import Source

T = TypeVar("T")
_LARGEST = 2_000_000  # bytes of a file that is read again for each option


def _following(source: Source, options: tuple[str, ...]) -> Source | None:
    """None if an option is not about the table, as --values is not."""
    columns: dict[str, tuple[str, ...]] = {}
    words = iter(options)
    for word in words:
        if word == "--column":
            role, _, column = next(words).partition("=")
            columns[role] = (*columns.get(role, ()), column)
        elif word == "--layout":
            source = replace(source, layout=next(words))
        elif word == "--repeats":
            source = replace(source, repeats=next(words))
        elif word == "--times":
            source = replace(source, times=(*source.times, next(words)))
        elif word.endswith("-header"):
            source = replace(source, header=word == "--header")
        else:
            return None
    return replace(source, columns={**source.columns, **columns}, strict=False)


def _fault(reader: Callable[[Source], object], source: Source) -> InputError | None:
    """A further question is no fault, since it can be answered in its turn."""
    try:
        with recording(), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            reader(source)
    except InputError as error:
        return None if isinstance(error, Question) else error
    return None


def read_with_tried_hints(reader: Callable[[Source], T], source: Source) -> T:
    try:
        return reader(source)
    except Question as question:
        if not question.doubt or len(source.text) > _LARGEST:
            raise
        trials = (_following(source, choice.options) for choice in question.choices)
        faults = [trial and copy_context().run(_fault, reader, trial) for trial in trials]
        if not any(faults):
            raise
        if all(faults):
            raise InputError(f"{question.doubt}, and the likeliest reading fails at {faults[0]}") from None
        raise ask(
            question.doubt, (way for way, fault in zip(question.ways, faults, strict=True) if not fault)
        ) from None

"""From the options of `run` to the job's flags."""

from __future__ import annotations

import shlex
from collections.abc import Iterable, Mapping

from ._errors import InvalidInputError

REPEATABLE = ("include", "exclude", "transform", "together", "leaders", "conf")


def flags_of(options: str | Mapping[str, object] | None, keywords: Mapping[str, object]) -> list[str]:
    """A later flag overrides an earlier one, so the keywords come last."""
    flags = shlex.split(options) if isinstance(options, str) else _flags_of(options or {})
    return flags + _flags_of(keywords)


def value_of(flags: list[str], flag: str) -> str | None:
    """The last value that a flag is given, in either spelling."""
    values: list[str | None] = [None]
    for word, following in zip(flags, [*flags[1:], None]):
        if word == flag or word.startswith(flag + "="):
            values.append(word[len(flag) + 1 :] or following)
    return values[-1]


def _flags_of(options: Mapping[str, object]) -> list[str]:
    flags = []
    for key, value in options.items():
        name = key.removeprefix("--").replace("_", "-")
        flags += [f"--{name}={each}" for each in _values_of(name, value)]
    return flags


def _values_of(name: str, value: object) -> Iterable[object]:
    if name == "blocks" and isinstance(value, range) and len(value) > 0 and value.step == 1:
        return [f"{value[0]}:{value[-1]}"]
    if isinstance(value, Mapping):
        separator = "=" if name == "conf" else ":"
        return [f"{key}{separator}{each}" for key, own in value.items() for each in _listed(own)]
    if isinstance(value, (list, tuple)) and value and name not in REPEATABLE:
        raise InvalidInputError(f"--{name} takes one value, not the list {list(value)}.")
    return _listed(value)


def _listed(value: object) -> Iterable[object]:
    return value if isinstance(value, (list, tuple)) else [] if value is None else [value]

"""From the keywords of `run` to the job's options, and from the options in its messages back to keywords."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping

from ._worker import JOB


def options_of(keywords: Mapping[str, object]) -> dict[str, list[str]]:
    """The texts of each option that is given. The keys are the names of flags."""
    options = {name: list(map(str, _values_of(name, value))) for name, value in keywords.items()}
    return {name: texts for name, texts in options.items() if texts}


def take_startup_flags(options: dict[str, list[str]]) -> list[str]:
    """Takes out the options that only a new Spark can follow."""
    words = (JOB / "conf" / "startup.flags").read_text().split() if JOB.is_dir() else []
    return [f"--{name}={text}" for name in list(options) if f"--{name}" in words for text in options.pop(name)]


def in_python_words(parts: Iterable[str | Mapping[str, object]]) -> str:
    """Joins the parts of a message. Each is text, or has options and their values."""

    def keyword(name: str, value: object) -> str:
        return name if value is None else f"{name}={value if value is True else json.dumps(value, ensure_ascii=False)}"

    return "".join(
        part if isinstance(part, str) else f"`{', '.join(map(keyword, part, part.values()))}`" for part in parts
    )


def _values_of(name: str, value: object) -> Iterable[object]:
    if name == "blocks" and isinstance(value, range) and len(value) > 0 and value.step == 1:
        return [f"{value[0]}:{value[-1]}"]
    if name == "axes" and isinstance(value, (list, tuple)):
        return [",".join(value)]
    if isinstance(value, Mapping):
        separator = "=" if name == "conf" else ":"
        return [f"{key}{separator}{each}" for key, own in value.items() for each in _values_of("", own)]
    return value if isinstance(value, (list, tuple)) else [] if value is None else [value]

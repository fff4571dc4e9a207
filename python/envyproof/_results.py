"""Answers as Python objects."""

from __future__ import annotations

import base64
import html
import json
import re
from fractions import Fraction
from functools import cache
from typing import Any, Literal

from ._node import borrowed_server


@cache
def _attribute(key: str) -> str:
    return "from_" if key == "from" else re.sub("[A-Z]", lambda letter: f"_{letter[0].lower()}", key)


class Record:
    """A JSON object, with its keys as attributes in snake case. `vars(record)` is a dict of them."""

    # Outside `vars`.
    __slots__ = ("__dict__", "_keys")
    __iter__ = None

    def __init__(self, entries: list[tuple[str, Any]]) -> None:
        self._keys = [key for key, _ in entries]
        self.__dict__.update((_attribute(key), value) for key, value in entries)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"there is no {name} here, only {', '.join(vars(self))}")

    def __getitem__(self, key: str) -> Any:
        return vars(self)[_attribute(key)]

    def __contains__(self, key: str) -> bool:
        return _attribute(key) in vars(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and vars(self) == vars(other)

    def __repr__(self) -> str:
        return f"Record({', '.join(f'{name}={value!r}' for name, value in vars(self).items())})"


class Result(Record):
    """What a command's `--json` prints. Look at `verdict` first, since the other attributes depend on it."""

    __slots__ = ("_drawing", "_text")

    verdict: Literal["yes", "no", "unknown"]
    question: Record
    notices: list[str]

    def __init__(self, reply: dict[str, Any]) -> None:
        super().__init__([(key, decoded(value)) for key, value in reply["result"]["record"]])
        self._text: str = reply["text"].rstrip("\n")
        self._drawing: str | None = reply.get("drawing")

    def __bool__(self) -> bool:
        raise TypeError('a result is neither true nor false: compare its verdict with "yes", "no" or "unknown"')

    def __repr__(self) -> str:
        return "\n".join(part for part in (self._text, vars(self).get("text")) if part) or super().__repr__()

    def _repr_html_(self) -> str:
        text = f"<pre>{html.escape(repr(self))}</pre>"
        if self._drawing is None:
            return text
        with borrowed_server() as server:
            page = server.exchange({"type": "draw", "drawing": self._drawing}).get("page")
        if page is None:
            return text
        return (
            f'{text}<iframe title="envyproof report" sandbox="allow-scripts allow-downloads" '
            f'srcdoc="{html.escape(page)}" style="width: 100%; height: 40em; border: 0; resize: vertical"></iframe>'
        )


def with_json_keys(record: Record) -> dict[str, Any]:
    return {key: record[key] for key in record._keys}


def decoded(tagged: Any) -> Any:
    """Node has said which type each part becomes."""
    if isinstance(tagged, list):
        return [decoded(entry) for entry in tagged]
    if not isinstance(tagged, dict):
        return tagged
    ((tag, content),) = tagged.items()
    if tag == "exact":
        return Fraction(int(content[0], 16), int(content[1], 16))
    if tag == "json":
        return json.loads(content)
    if tag == "base64":
        return base64.b64decode(content)
    entries = [(key, decoded(value)) for key, value in content]
    return dict(entries) if tag == "dict" else Record(entries)

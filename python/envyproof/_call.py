"""One call of a command."""

from __future__ import annotations

import json
import os
import time
import warnings
from collections.abc import Callable
from typing import Any

from ._arguments import Encoder
from ._errors import InputError, InternalError, Notice
from ._node import borrowed_server
from ._results import Record, Result, decoded

# A slow algorithm reports back after this long, so that Node can watch the time limit.
_SLICE_SECONDS = 0.1


def _outputs(algorithm: Callable[[Record], Any], instances: list[Any]) -> list[str]:
    until = time.monotonic() + _SLICE_SECONDS
    encoder = Encoder("the algorithm's output")
    outputs = []
    for instance in instances:
        try:
            outputs.append(json.dumps(encoder.plain(algorithm(decoded(instance)))))
        except Exception as error:
            if hasattr(error, "add_note"):
                error.add_note(f"The instance: {decoded(instance)}")
            raise
        if time.monotonic() > until:
            break
    return outputs


def _operand(name: str, given: Any) -> Any:
    if name == "certificate" and isinstance(given, Result):
        if "certificate" not in given:
            raise InputError("this result holds no certificate: ask with certificate=True, and see its notices")
        return given.certificate
    if given is None:
        raise InputError(f"the {name} is None")
    return given


def each_of(name: str, operands: tuple[Any, ...]) -> list[tuple[str, Any]]:
    """Several operands may come one by one, or as a list."""
    return [(name, each) for given in operands for each in (given if isinstance(given, (list, tuple)) else [given])]


def call(command: str, operands: list[tuple[str, Any]], keywords: dict[str, Any]) -> Result:
    long_floats: dict[str, str] = {}

    def encoded(name: str, given: Any) -> Any:
        encoder = Encoder(name)
        argument = encoder.argument(given)
        if encoder.long_float:
            long_floats[name] = encoder.long_float
        return argument

    functions = {keyword: given for keyword, given in keywords.items() if callable(given)}
    if len(functions) > 1:
        raise InputError(f"only one keyword can be a function, not {' and '.join(functions)}")
    request = {
        "type": "call",
        "command": command,
        "folder": os.getcwd(),
        "operands": [encoded(name, _operand(name, given)) for name, given in operands],
        "keywords": {
            keyword: encoded(keyword, given)
            for keyword, given in keywords.items()
            if given is not None and keyword not in functions
        },
        "longFloats": long_floats,
    }
    for keyword, algorithm in functions.items():
        request["algorithm"] = {"keyword": keyword, "name": getattr(algorithm, "__name__", "your function")}
    with borrowed_server() as server:
        reply = server.exchange(request)
        while reply["type"] == "allocate":
            reply = server.exchange({"type": "outputs", "outputs": _outputs(algorithm, reply["instances"])})
    if reply["type"] == "error":
        raise (InputError if reply["badInput"] else InternalError)(reply["message"])
    result = Result(reply)
    for notice in result.notices:
        warnings.warn(notice, Notice, stacklevel=3)
    return result

"""The Node processes that do the work. One serves every call, and another starts only while that one is busy."""

from __future__ import annotations

import atexit
import json
import os
import re
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BufferedReader
from pathlib import Path
from typing import Any, cast

from ._errors import InternalError, NodeError

_HERE = Path(__file__).resolve().parent
# A wheel carries the JavaScript. In a checkout, it is where `npm run build` leaves it.
_ROOT = _HERE / "node" if (_HERE / "node").is_dir() else _HERE.parent.parent
_SECONDS_TO_END = 3


def _find_node() -> str:
    oldest = json.loads((_ROOT / "package.json").read_bytes())["engines"]["node"].removeprefix(">=")
    advice = (
        f"envyproof needs Node {oldest} or later. Install it from https://nodejs.org or with "
        "`conda install -c conda-forge nodejs`, or set ENVYPROOF_NODE to its path."
    )
    name = os.environ.get("ENVYPROOF_NODE") or "node"
    node = shutil.which(name)
    if node is None:
        raise NodeError(f"The program {name} was not found. {advice}")
    try:
        version = subprocess.run([node, "--version"], capture_output=True, text=True, check=False).stdout.strip()
    except OSError as error:
        raise NodeError(f"{node} cannot be run ({error.strerror}). {advice}") from None
    found, needed = ([int(part) for part in re.findall(r"\d+", text)] for text in (version, oldest))
    if found < needed:
        raise NodeError(f"{node} is {f'Node {version}' if found else 'not a working Node'}. {advice}")
    return node


class Server:
    """One Node process. It ends when its input is closed, and so whenever Python does."""

    def __init__(self) -> None:
        script = _ROOT / "dist/src/python/server.js"
        if not script.is_file():
            raise NodeError(f"{script} is missing. Run `npm ci` in {_ROOT}, or install the package with pip.")
        # In a session of its own, it does not hear a Ctrl-C that is meant for other Python code.
        self.process = subprocess.Popen(
            [_find_node(), script], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, start_new_session=True
        )
        assert self.process.stdin and self.process.stdout
        self._input, self._output = self.process.stdin, self.process.stdout
        self._lines = BufferedReader(cast(Any, self._output))
        _started.add(self)

    def exchange(self, request: dict[str, Any]) -> dict[str, Any]:
        unsent = memoryview(json.dumps(request).encode() + b"\n")
        # If time ran out meanwhile, the process has ended, and its last reply is waiting.
        with suppress(BrokenPipeError):
            while unsent:
                unsent = unsent[self._input.write(unsent) :]
        line = self._lines.readline()
        if not line.endswith(b"\n"):
            raise InternalError(f"Node ended without an answer, with exit code {self.process.wait()}")
        reply: dict[str, Any] = json.loads(line)
        if reply["last"]:
            self.close()
        return reply

    def close_pipes(self) -> None:
        self._input.close()
        self._output.close()

    def close(self) -> None:
        _started.discard(self)
        self.close_pipes()
        try:
            self.process.wait(_SECONDS_TO_END)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()


_started: set[Server] = set()
_idle: list[Server] = []


def _take_idle() -> Server | None:
    try:
        return _idle.pop()
    except IndexError:
        return None


@contextmanager
def borrowed_server() -> Iterator[Server]:
    """Any exception, Ctrl-C among them, ends the process and its work. The next call starts another."""
    while (server := _take_idle()) and server.process.poll() is not None:
        server.close()
    server = server or Server()
    try:
        yield server
    except BaseException:
        server.close()
        raise
    if server in _started:
        _idle.append(server)


def close() -> None:
    """End the waiting Node process now, and not when Python ends. A later call starts it again."""
    while server := _take_idle():
        server.close()


def _leave_to_parent() -> None:
    for server in _started:
        server.close_pipes()
        server.process.poll()
    _started.clear()
    _idle.clear()


atexit.register(close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_to_parent)

"""Builds the wheel with the standard library and Node alone, so that pip has nothing to download.

The wheel holds the Python package, and under envyproof/node the built JavaScript with the packages that it needs.
"""

from __future__ import annotations

import base64
import hashlib
import json
import shutil
import subprocess
import zipfile
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).resolve().parent.parent
ROOT = PROJECT.parent
TAG = "py3-none-any"
WHEEL = f"Wheel-Version: 1.0\nGenerator: envyproof\nRoot-Is-Purelib: true\nTag: {TAG}\n"


class UnsupportedOperation(Exception):
    """The name is that of PEP 517."""


def _run(program: str, *arguments: str) -> bytes:
    path = shutil.which(program)
    if path is None:
        raise SystemExit(f"envyproof is built with Node, and {program} was not found. See https://nodejs.org.")
    done = subprocess.run([path, *arguments], cwd=ROOT, stdout=subprocess.PIPE, check=False)
    if done.returncode != 0:
        raise SystemExit(f"{done.stdout.decode(errors='replace')}\n`{program} {' '.join(arguments)}` failed in {ROOT}.")
    return done.stdout


def _build_javascript() -> None:
    if not (ROOT / "package.json").is_file():
        raise SystemExit("The folder python/ must be built inside envyproof's repository, with pip 21.3 or later.")
    _run("node", "--version")
    if not (ROOT / "node_modules/typescript").is_dir():
        _run("npm", "ci", "--include=dev", "--no-audit", "--no-fund")
    _run("node", "scripts/build.mjs")


def _write_wheel(folder: str, contents: dict[str, bytes]) -> str:
    manifest = json.loads((ROOT / "package.json").read_bytes())
    name = f"envyproof-{manifest['version']}"
    metadata = (
        f"Metadata-Version: 2.1\nName: envyproof\nVersion: {manifest['version']}\n"
        f"Summary: {manifest['description']}\nLicense: {manifest['license']}\nRequires-Python: >=3.10\n"
    )
    files = {
        **contents,
        f"{name}.dist-info/LICENSE": (ROOT / "LICENSE").read_bytes(),
        f"{name}.dist-info/METADATA": metadata.encode(),
        f"{name}.dist-info/WHEEL": WHEEL.encode(),
    }
    record = "".join(
        f'"{path}",sha256={base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")},{len(data)}\n'
        for path, data in files.items()
    )
    files[f"{name}.dist-info/RECORD"] = f"{record}{name}.dist-info/RECORD,,\n".encode()
    with zipfile.ZipFile(Path(folder, f"{name}-{TAG}.whl"), "w") as wheel:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED, compresslevel=1)
    return f"{name}-{TAG}.whl"


def build_wheel(wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None) -> str:
    _build_javascript()
    package = json.loads(_run("node", "scripts/python-package.mjs"))
    sources = [*sorted((PROJECT / "envyproof").glob("*.py")), PROJECT / "envyproof/py.typed"]
    contents = {f"envyproof/{path.name}": path.read_bytes() for path in sources}
    contents["envyproof/_commands.py"] = package["commands"].encode()
    contents.update((f"envyproof/node/{path}", (ROOT / path).read_bytes()) for path in package["files"])
    return _write_wheel(wheel_directory, contents)


def build_editable(wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None) -> str:
    _build_javascript()
    return _write_wheel(wheel_directory, {"envyproof.pth": f"{PROJECT}\n".encode()})


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    raise UnsupportedOperation("The source is the whole repository. Build a wheel, with `pip wheel ./python`.")

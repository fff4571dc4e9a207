"""Counterexamples, certificates and exhaustive checks for fair division over time.

Each command is a function, its flags are keywords, and the keys of its JSON are attributes:

>>> import envyproof
>>> envyproof.solve([[2, 1, 1], [2, 1, 1]], require="efx", static=True).verdict
'yes'
"""

from ._arguments import from_function
from ._commands import (
    allocate,
    audit,
    catalogue,
    certify,
    check,
    convert,
    cycles,
    exhaust,
    export,
    generate,
    merge,
    notions,
    play,
    prove,
    search,
    shrink,
    solve,
    threshold,
    verify,
)
from ._errors import InputError, InternalError, NodeError, Notice
from ._node import close
from ._results import Record, Result

__all__ = [
    "InputError",
    "InternalError",
    "NodeError",
    "Notice",
    "Record",
    "Result",
    "allocate",
    "audit",
    "catalogue",
    "certify",
    "check",
    "close",
    "convert",
    "cycles",
    "exhaust",
    "export",
    "from_function",
    "generate",
    "merge",
    "notions",
    "play",
    "prove",
    "search",
    "shrink",
    "solve",
    "threshold",
    "verify",
]

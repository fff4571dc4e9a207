"""Python objects as the JSON that the command line reads. Node judges what they mean."""

from __future__ import annotations

import base64
import json
import math
import os
from collections.abc import Callable, Iterable, Mapping, Set
from datetime import date
from decimal import Decimal
from numbers import Integral, Rational, Real
from typing import Any

from ._errors import InputError
from ._results import Record, with_json_keys

# A float with more significant digits is more likely to have been calculated than typed.
_TYPED_DIGITS = 10
# Only so that a mistake does not call a function 2^m times. Node has the limit itself.
_MOST_ITEMS_TABULATED = 20


def _digits(number: Any) -> str:
    # `str` refuses very long numbers.
    return f"{Decimal(int(number)):f}"


def _from_frame(frame: Any) -> dict[str, Any]:
    # Column by column, so that whole numbers beside floats stay whole.
    columns = [
        [None if missing else cell for cell, missing in zip(column.tolist(), column.isna(), strict=True)]
        for _, column in frame.items()
    ]
    return {
        "index": frame.index.tolist(),
        "columns": frame.columns.tolist(),
        "index_names": list(frame.index.names),
        "column_names": list(frame.columns.names),
        "data": list(zip(*columns, strict=True)),
    }


def _from_fairpyx(instance: Any) -> dict[str, Any]:
    agents, items = list(instance.agents), list(instance.items)
    data = {"valuations": {agent: {item: instance.agent_item_value(agent, item) for item in items} for agent in agents}}
    # Each argument of fairpyx.Instance, with its method, and the value that stands for "not given".
    for key, method, names, default in (
        ("agent_capacities", "agent_capacity", agents, len(items)),
        ("agent_entitlements", "agent_entitlement", agents, 1),
        ("agent_target_weights", "agent_target_weight", agents, len(items)),
        ("agent_conflicts", "agent_conflicts", agents, None),
        ("item_capacities", "item_capacity", items, 1),
        ("item_weights", "item_weight", items, 1),
        ("item_conflicts", "item_conflicts", items, None),
    ):
        given = {name: getattr(instance, method)(name) for name in names} if hasattr(instance, method) else {}
        if any(len(value) > 0 if default is None else value != default for value in given.values()):
            data[key] = given
    return data


class Encoder:
    """Encodes one argument. A float is the decimal that it prints as, and `long_float` is the first doubtful one."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.long_float: str | None = None

    def argument(self, given: Any) -> Any:
        if isinstance(given, bytes):
            return {"base64": base64.b64encode(given).decode()}
        data = self.plain(given)
        if isinstance(data, (str, bool)):
            return data
        if not isinstance(data, (list, dict)):
            return str(data)
        content: dict[str, Any] = {"json": json.dumps(data)}
        entries = data if isinstance(data, list) else data.values()
        if all(type(entry) in (str, int, float) for entry in entries):
            pairs = isinstance(data, dict)
            content["entries"] = [f"{key}={data[key]}" if pairs else str(key) for key in data]
            content["named"] = pairs
        return content

    def plain(self, given: Any) -> Any:
        if given is None or isinstance(given, bool):
            return given
        if isinstance(given, (str, Decimal)):
            return str(given)
        if isinstance(given, Integral):
            return int(given) if int(given).bit_length() < 53 else _digits(given)
        if isinstance(given, Rational):
            is_whole = given.denominator == 1
            return (
                self.plain(given.numerator) if is_whole else f"{_digits(given.numerator)}/{_digits(given.denominator)}"
            )
        if isinstance(given, Real):
            return self._float(float(given))
        if isinstance(given, os.PathLike):
            return os.fspath(given)
        if isinstance(given, date):
            return given.isoformat().removesuffix("T00:00:00")
        if isinstance(given, Record):
            return self.plain(with_json_keys(given))
        if hasattr(given, "agent_item_value"):
            return self.plain(_from_fairpyx(given))
        if hasattr(given, "columns") and hasattr(given, "index"):
            return self.plain(_from_frame(given))
        if isinstance(given, Mapping):
            return self._dict(given.items())
        # The labels of a Series name its entries, unless they only count them.
        if hasattr(given, "iloc") and given.index.tolist() != list(range(len(given))):
            return self._dict(given.items())
        if hasattr(given, "tolist"):
            return self.plain(given.tolist())
        if isinstance(given, Set):
            return sorted((self.plain(entry) for entry in given), key=str)
        if isinstance(given, Iterable):
            return [self.plain(entry) for entry in given]
        hint = "For a function of bundles, use envyproof.from_function" if callable(given) else "Give numbers or names"
        raise InputError(f"{self.name}: a {type(given).__name__} cannot be read. {hint}")

    def _dict(self, entries: Iterable[tuple[Any, Any]]) -> dict[str, Any]:
        data: dict[str, Any] = {}
        for key, value in entries:
            name = self.plain(key)
            # The reader of tables knows a bundle by this form.
            name = f"{{{', '.join(map(str, name))}}}" if isinstance(name, list) else str(name)
            if name in data:
                raise InputError(f"{self.name}: two keys are both written {name!r}")
            data[name] = self.plain(value)
        return data

    def _float(self, number: float) -> float | int:
        if not math.isfinite(number):
            raise InputError(f"{self.name}: {number} is not a number that can be compared exactly")
        if number.is_integer() and abs(number) < 2**53:
            return int(number)
        if self.long_float is None and len(Decimal(repr(number)).normalize().as_tuple().digits) > _TYPED_DIGITS:
            self.long_float = repr(number)
        return number


def from_function(
    value: Callable[[Any, frozenset[Any]], Any], agents: int | Iterable[Any], items: int | Iterable[Any]
) -> dict[str, Any]:
    """The instance in which a bundle is worth `value(agent, bundle)`. A bundle is a frozenset of items.

    Agents and items are lists of names. A number n stands for 0 to n - 1, which answers call a1 or g1 onwards.
    """
    agent_list, item_list = (
        list(range(int(given))) if isinstance(given, (int, Integral)) else list(given) for given in (agents, items)
    )
    if len(item_list) > _MOST_ITEMS_TABULATED:
        raise InputError(f"{len(item_list)} items have too many bundles to list")
    bundles: list[frozenset[Any]] = [frozenset()]
    for item in item_list:
        bundles += [bundle | {item} for bundle in bundles]
    instance: dict[str, Any] = {"bundleValues": [[value(agent, bundle) for bundle in bundles] for agent in agent_list]}
    for key, given, names in (("agents", agents, agent_list), ("items", items, item_list)):
        if not isinstance(given, Integral):
            instance[key] = [str(name) for name in names]
    return instance

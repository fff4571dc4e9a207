"""One function for each command. `npm run schemas` writes this file."""

from __future__ import annotations

from typing import Any

from ._call import call, each_of
from ._results import Result


def allocate(instance: Any, **keywords: Any) -> Result:
    """Is an algorithm's output fair?"""
    return call("allocate", [("instance", instance)], keywords)


def audit(statement: str | None = None, **keywords: Any) -> Result:
    """Does each statement of the paper come out as recorded?"""
    return call("audit", [], {"statement": statement, **keywords})


def catalogue(name: str | None = None, **keywords: Any) -> Result:
    """Which named instances come with envyproof?"""
    return call("catalogue", [], {"name": name, **keywords})


def certify(**keywords: Any) -> Result:
    """Does the impossibility theorem hold?"""
    return call("certify", [], keywords)


def check(instance: Any, allocation: Any, **keywords: Any) -> Result:
    """Is this allocation fair?"""
    return call("check", [("instance", instance), ("allocation", allocation)], keywords)


def convert(instance: Any, **keywords: Any) -> Result:
    """Write an instance in another format or model."""
    return call("convert", [("instance", instance)], keywords)


def cycles(instance: Any, **keywords: Any) -> Result:
    """Do fair allocations exist, and does each end in an envy cycle?"""
    return call("cycles", [("instance", instance)], keywords)


def exhaust(**keywords: Any) -> Result:
    """Does a claim hold on every instance of a grid of values?"""
    return call("exhaust", [], keywords)


def export(*certificates: Any, **keywords: Any) -> Result:
    """Write what a referee needs to check certificates without envyproof."""
    return call("export", [*each_of("certificate", certificates)], keywords)


def generate(**keywords: Any) -> Result:
    """Write a random instance."""
    return call("generate", [], keywords)


def merge(*checkpoints: Any, **keywords: Any) -> Result:
    """What do the shards of a search, exhaust or prove add up to?"""
    return call("merge", [*each_of("checkpoint", checkpoints)], keywords)


def notions(name: str | None = None, **keywords: Any) -> Result:
    """Which fairness notions and classes of instances are defined?"""
    return call("notions", [], {"name": name, **keywords})


def play(**keywords: Any) -> Result:
    """Can an allocator who does not know the future stay fair?"""
    return call("play", [], keywords)


def prove(**keywords: Any) -> Result:
    """Does the claim hold for all real values of this shape?"""
    return call("prove", [], keywords)


def search(**keywords: Any) -> Result:
    """Is there a counterexample of this shape?"""
    return call("search", [], keywords)


def shrink(instance: Any, **keywords: Any) -> Result:
    """Is this a counterexample, and how small can it be made?"""
    return call("shrink", [("instance", instance)], keywords)


def solve(instance: Any, **keywords: Any) -> Result:
    """Is there a fair allocation?"""
    return call("solve", [("instance", instance)], keywords)


def threshold(**keywords: Any) -> Result:
    """At how many rounds does the claim first fail?"""
    return call("threshold", [], keywords)


def verify(certificate: Any, **keywords: Any) -> Result:
    """Is this certificate valid?"""
    return call("verify", [("certificate", certificate)], keywords)

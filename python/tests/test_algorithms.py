import time

import envyproof
import pytest
from envyproof import InputError

SHAPE = {"agents": 2, "batches": [3]}


def round_robin(instance):
    left = list(range(len(instance.items)))
    bundles = [[] for _ in instance.agents]
    for turn in range(len(left)):
        agent = turn % len(bundles)
        best = max(left, key=lambda item: instance.values[agent][item])
        left.remove(best)
        bundles[agent].append(best)
    return bundles


def test_round_robin_is_ef1_and_not_efx():
    assert envyproof.exhaust(algorithm=round_robin, values=range(3), **SHAPE).verdict == "yes"
    found = envyproof.search(algorithm=round_robin, require="efx", seed=1, **SHAPE)
    assert envyproof.check(found.instance, found.allocation, require="efx").verdict == "no"
    assert envyproof.allocate(found.instance, algorithm=round_robin).allocation == found.allocation


def test_a_function_may_call_envyproof_and_answer_by_name():
    def solver(instance):
        return envyproof.solve(instance, require="efx").allocation

    assert envyproof.exhaust(algorithm=solver, values=[1, 3], require="efx", **SHAPE).verdict == "yes"


def test_none_is_outside_the_domain():
    with pytest.warns(envyproof.Notice, match="says nothing about those"):
        envyproof.exhaust(algorithm=lambda instance: None, values=[1], **SHAPE)


def test_its_exception_is_raised_as_it_is():
    with pytest.raises(ZeroDivisionError):
        envyproof.allocate([[1]], algorithm=lambda instance: 1 / 0)


@pytest.mark.parametrize("output", [[[0], [0]], [[0, 1]], [[1], [2]], [[-1], [0]], {"a3": ["g1", "g2"]}, 7])
def test_a_bad_answer_is_bad_input(output):
    with pytest.raises(InputError, match="gave a bad answer"):
        envyproof.allocate([[1, 1], [1, 1]], algorithm=lambda instance: output)


def test_what_cannot_run_a_function_says_so():
    with pytest.raises(InputError, match="prove cannot follow a Python function"):
        envyproof.prove(algorithm=round_robin, **SHAPE)
    with pytest.raises(InputError, match="checkpoint does not go with"):
        envyproof.search(algorithm=round_robin, checkpoint="run.json", **SHAPE)


def test_a_function_that_outlasts_the_time_limit_gives_unknown():
    result = envyproof.search(algorithm=lambda instance: time.sleep(1), timeout=0.2, **SHAPE)
    assert (result.verdict, result.question.agents) == ("unknown", 2)
    assert envyproof.solve([[1]]).verdict == "yes"

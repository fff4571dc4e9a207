import inspect
import itertools
import random
import re
import runpy
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import envyproof
import numpy as np
import pandas as pd
import pytest
from envyproof import InputError, Notice

ROOT = Path(__file__).parents[2]
VALUES = [[3, 1, 2], [1, 5, 4]]
FRAME = pd.DataFrame(VALUES, index=["Ann", "Bo"], columns=["rice", "oil", "tea"])
NAMED = {"Ann": {"rice": 3, "oil": 1, "tea": 2}, "Bo": {"rice": 1, "oil": 5, "tea": 4}}


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(instance, **keywords):
    return envyproof.solve(instance, static=True, **keywords).question.instance


def like_fairpyx(**methods):
    defaults = {
        "agent_item_value": lambda agent, item: NAMED[agent][item],
        "agent_capacity": lambda agent: 3,
        "agent_entitlement": lambda agent: 1,
        "agent_conflicts": lambda agent: set(),
        "item_capacity": lambda item: 1,
    }
    return SimpleNamespace(agents=NAMED.keys(), items=NAMED["Ann"].keys(), **{**defaults, **methods})


def test_counts_are_those_of_brute_force():
    def is_ef1(values, owners):
        worth = [[[row[g] for g in range(4) if owners[g] == j] for j in range(2)] for row in values]
        return all(sum(worth[i][i]) >= sum(worth[i][1 - i]) - max(worth[i][1 - i], default=0) for i in range(2))

    draw = random.Random(1)
    for _ in range(20):
        values = [[Fraction(draw.randint(0, 4), draw.randint(1, 3)) for _ in range(4)] for _ in range(2)]
        expected = sum(is_ef1(values, owners) for owners in itertools.product(range(2), repeat=4))
        assert envyproof.solve(values, static=True, count=True).count == expected


@pytest.mark.parametrize(
    "instance",
    [
        FRAME,
        FRAME.astype(float),
        FRAME.rename_axis("agent").T,
        FRAME.rename_axis(columns="item").T,
        FRAME.rename_axis(index="agent", columns="item").stack().rename("value").reset_index(),
        NAMED,
        {"values": np.array(VALUES), "agents": FRAME.index, "items": FRAME.columns},
        FRAME.to_csv(),
        like_fairpyx(),
    ],
)
def test_each_form_is_the_same_instance(instance):
    assert vars(read(instance)) == {"agents": ["Ann", "Bo"], "items": ["rice", "oil", "tea"], "values": VALUES}


def test_numbers_stay_exact():
    given = [Fraction(1, 3), 2**64 + 1, Decimal("0.25"), 0.1, np.float32(0.5), np.int8(7), "2/7", 1e-7]
    expected = [Fraction(text) for text in ["1/3", str(2**64 + 1), "1/4", "1/10", "1/2", "7", "2/7", "1e-7"]]
    result = envyproof.solve([given, given], static=True)
    assert result.question.instance.values[0] == expected
    assert {type(value) for value in result.question.instance.values[0]} == {Fraction}
    assert result.notices == []
    assert read(pd.DataFrame({"x": [2**60 + 1], "y": [0.5]})).values == [[2**60 + 1, Fraction(1, 2)]]


def test_numbers_may_be_longer_than_python_prints():
    huge = 10**4400 + 1
    assert envyproof.check([[1, huge], [1, 1]], [[0], [1]], require="ef", static=True).verdict == "no"
    assert read([[1, huge]]).values == [[1, huge]]


@pytest.mark.parametrize(
    ("values", "keywords"),
    [
        ([[0.1 + 0.2, 0.3]], {}),
        (np.array([[0.1, 1]], dtype=np.float32), {}),
        ([[1, 2]], {"delta": 2 / 3}),
        ([[1, 2]], {"alpha": 2 / 3}),
        ([[1, 2], [1, 2]], {"weights": [1 / 3, 1], "require": "wef1"}),
    ],
)
def test_a_calculated_float_is_never_read_in_silence(values, keywords):
    with pytest.warns(Notice, match="float") as heard:
        result = envyproof.solve(values, static=True, **keywords)
    assert [str(each.message) for each in heard] == result.notices
    assert [each.filename for each in heard] == [__file__]


@pytest.mark.parametrize("require", ["ef1", "prop"])
def test_names_stay_text_though_they_read_as_numbers(require):
    def types(value):
        if isinstance(value, envyproof.Record):
            return {name: types(each) for name, each in vars(value).items()}
        if isinstance(value, (dict, list)):
            return [types(each) for each in (value.values() if isinstance(value, dict) else value)]
        return type(value)

    def answers(agents, items):
        instance = {"values": [[2, 1, 1], [2, 1, 1]], "agents": agents, "items": items}
        return [
            envyproof.check(instance, [[0, 1, 2], []], require=require),
            envyproof.solve(instance, require=[require, "efx"]),
            envyproof.solve(instance, require=require, maximize="utilitarian", static=True),
            envyproof.allocate(instance, require=require, explain=True),
            envyproof.play(types={"agents": agents, "values": [[1, 1, 5, 5], [1, 5, 1, 5]]}, rounds=5),
        ]

    numeric = answers(["1", "2"], ["1", "2", "1/2"])
    assert types(numeric) == types(answers(["x", "y"], ["p", "q", "r"]))
    assert "1" in numeric[2].allocation


def test_keys_are_attributes_and_names_are_left_alone():
    result = envyproof.check(NAMED, {"Bo": FRAME.columns})
    assert result.failing_rounds == result["failingRounds"] == [1, 2]
    assert result.violations[0].other_value == 6
    assert envyproof.solve({"myAgent": {"x": 1}}).allocation == {"myAgent": ["x"]}
    with pytest.raises(AttributeError, match="only verdict"):
        _ = result.count
    with pytest.raises(TypeError, match="verdict"):
        bool(result)


def test_a_function_of_bundles():
    pairs = envyproof.from_function(lambda agent, bundle: int(bundle >= {"x", "z"}), ["Ann", "Bo"], "xyz")
    assert read(pairs).bundle_values[1] == [0, 0, 0, 0, 0, 1, 0, 1]
    assert read(envyproof.from_function(lambda i, bundle: i * sum(bundle), 2, 2)).bundle_values[1] == [0, 0, 1, 1]


def test_what_a_fairpyx_instance_adds_is_never_lost():
    weighted = like_fairpyx(agent_entitlement={"Ann": 2, "Bo": 1}.get)
    assert envyproof.solve(weighted, require="wef1").question.weights == [2, 1]
    assert envyproof.solve(like_fairpyx(agent_capacity=lambda agent: 1), static=True).verdict == "no"
    barred = like_fairpyx(agent_conflicts={"Ann": {"rice", "tea"}, "Bo": {"oil"}}.get)
    assert envyproof.solve(barred, static=True, require="prop1").allocation == {"Ann": ["oil"], "Bo": ["rice", "tea"]}
    with pytest.raises(InputError, match="item_capacities"):
        envyproof.solve(like_fairpyx(item_capacity=lambda item: 2))


@pytest.mark.parametrize(
    ("instance", "keywords", "message"),
    [
        ([[1, -2]], {}, '^instance: .*kind="chores"'),
        ([[1, float("nan")]], {}, "nan"),
        (pd.DataFrame({"x": [1, None], "y": [1, 2]}), {}, "missing"),
        ({1: [1], "1": [2]}, {}, "two keys"),
        (len, {}, "from_function"),
        ("absent.csv", {}, "^absent.csv"),
        ("-", {}, "name of a file"),
        (VALUES, {"requir": "efx"}, 'Did you mean "require"'),
        (VALUES, {"static": "no"}, "True or False"),
        (VALUES, {"kind": "bads"}, "one of goods"),
        (VALUES, {"delta": [1, 2]}, "delta must be"),
        (VALUES, {"weights": {"a2": 1, "a1": 2}}, "in order"),
        (VALUES, {"weights": pd.Series({"a2": 1, "a1": 2})}, "in order"),
        (VALUES, {"adjustments": 1, "count": True}, "count=True does not go with adjustments"),
        (VALUES, {"algorithm": len}, "does not take a function"),
    ],
)
def test_bad_input(instance, keywords, message):
    with pytest.raises(InputError, match=message):
        envyproof.solve(instance, **keywords)


def test_keywords_of_each_form():
    even = 'notion even "even": all i, j in agents: size(bundle(i)) = size(bundle(j))'
    assert envyproof.solve(VALUES, define=even, require=["ef1", "even@overall"]).verdict == "no"
    assert read([["1-eps", 1]], set={"eps": Fraction(1, 9)}).values == [[Fraction(8, 9), 1]]
    assert read(VALUES, layout="item-rows").values == [[3, 1], [1, 5], [2, 4]]
    grid = envyproof.exhaust(claim="fair-exists", agents=2, batches=(1, 2), values=range(2), jobs=1)
    assert (grid.verdict, grid.grid_size, grid.question.batches) == ("yes", 2**6, [1, 2])


def test_from_a_search_to_a_folder_for_referees():
    found = envyproof.search(claim="fair-exists", require="efx", agents=2, batches="1x3", seed=1, jobs=1)
    refuted = envyproof.solve(found.instance, require="efx", certificate=True)
    assert envyproof.verify(refuted, instance=found).verdict == "yes"
    assert envyproof.verify(refuted.certificate, instance=VALUES).verdict == "no"
    envyproof.solve(found, require="efx", certificate=Path("saved.json.gz"))
    exported = envyproof.export([refuted, Path("saved.json.gz").read_bytes()], out="folder")
    assert len(exported.certificates) == 2
    assert sorted(exported.files) == sorted(path.name for path in Path("folder").iterdir())


def test_a_notebook_gets_the_report_and_names_stay_text():
    page = envyproof.solve({"agents": ["<b>Ann"], "values": [[1]]})._repr_html_()
    assert re.fullmatch(r'<pre>[^<]*&lt;b&gt;Ann[^<]*</pre><iframe [^<]*srcdoc="&lt;!doctype[^<]*</iframe>', page)


def test_the_example_finds_the_discount_factors_that_delta_all_does(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["sweep.py"])
    monkeypatch.setenv("MPLBACKEND", "agg")
    rows = runpy.run_path(str(ROOT / "examples/python/sweep.py"))["rows"]
    intervals = envyproof.solve("two-values-discounted", delta="all").fails_for
    failing = [
        row["delta"] for row in rows if any(each.from_.about < row["delta"] < each.to.about for each in intervals)
    ]
    assert failing == [row["delta"] for row in rows if row["verdict"] == "no"] != []
    assert Path("sweep.png").stat().st_size > 0


def test_the_manual(capsys):
    section = (ROOT / "docs/library.md").read_text().split("\n## Python\n")[1]
    examples = re.findall(r"```python\n(.*?)```\s+```text\n(.*?)```", section, re.DOTALL)
    assert len(examples) == section.count("```python")
    names = {}
    for code, shown in examples:
        exec(code, names)
        assert capsys.readouterr().out == shown
    assert "Ann" in Path("proof.tex").read_text()
    assert r"\end{document}" in envyproof.solve("eight-goods", proof=True).proof


def test_the_readme():
    exec(re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL).group(1), {})
    assert r"\end{document}" in Path("proof.tex").read_text()


def test_the_installed_package_has_every_command_with_its_keywords():
    assert not Path(envyproof.__file__).is_relative_to(ROOT / "python"), "install it first: pip install ./python"
    commands = {path.name.split(".")[0] for path in (ROOT / "schemas/answers").iterdir()}
    assert commands - set(envyproof.__all__) == {"worker"}
    assert "best_alpha" in inspect.signature(envyproof.solve).parameters
    assert envyproof.solve("eight-goods", engine="z3").verdict == "no"


def test_data_and_partial_allocations():
    define = 'data room(agent)\nnotion fits "fits": all i in agents: size(bundle(i)) <= room(i)'
    data = {"room": {"agents": np.array([1, 1])}}
    result = envyproof.solve(pd.DataFrame(VALUES), static=True, define=define, data=data, feasible="fits", partial=True)
    assert sorted(itertools.chain(result.unallocated, *result.allocation.values())) == ["0", "1", "2"]
    assert result.question.data["room"].agents == [1, 1]
    assert envyproof.solve(VALUES, static=True, define=define, data=data, feasible="fits").verdict == "no"

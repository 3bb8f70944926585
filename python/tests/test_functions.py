"""A user's function as an algorithm."""

import functools
import itertools
import math
import random
import traceback
from pathlib import Path

import numpy
import pytest

import probelab
from probelab import Instance

FIRST_LOOK = Instance.example("first-look")
WIDER = Instance.from_numpy(
    [[0.5, 0.9, 0.3], [0.7, 0.2, 0.6], [0.4, 0.4, 0.8]],
    weight=[[2, 1, 3], [1, 4, 2], [2, 2, 1]],
    budget=[3, 5, 4],
    capacity=[2, 3, 2],
    offline_patience=[3, 4, 2],
    probe_budget=[3, 2, 4],
    probe_cost=[[1, 2, 1], [1, 1, 2], [2, 1, 1]],
    leave=[0.2, 0, 0.5],
    rounds=6,
)


def greedy(v):
    return sorted(v.options, key=lambda o: -o.w * o.p)


def test_greedy_is_greedy_probe():
    for arrival in ["fixed", "random", "iid"]:
        own, built_in = (FIRST_LOOK.evaluate(algorithm, arrival=arrival) for algorithm in [greedy, "greedy-probe"])
        assert own.method == "exact" and own.value == pytest.approx(built_in.value, rel=1e-12)
        for seed in range(20):
            assert FIRST_LOOK.run(greedy, arrival=arrival, seed=seed) == FIRST_LOOK.run(
                "greedy-probe", arrival=arrival, seed=seed
            )


@pytest.mark.parametrize("instance", [FIRST_LOOK, WIDER])
def test_a_function_sees_what_a_script_sees(command, tmp_path, instance):
    of_visit = ["patience", "probe_budget", "leave", "index", "count", "time"]
    of_option = [
        "p",
        "w",
        "cost",
        "earns",
        "capacity_left",
        "budget_left",
        "patience_left",
        "used",
        "load",
        "rank",
        "price",
    ]
    seen = []

    def function(v):
        v.memory["calls"] = v.memory.get("calls", 0) + 1
        seen.extend([v.memory["calls"], v.random(), v.random(), *(getattr(v, name) for name in of_visit)])
        seen.extend(getattr(o, name) for o in v.options for name in of_option)
        return v.options

    script = tmp_path / "all.rhai"
    script.write_text(
        "fn plan(v) { this.calls = (this.calls ?? 0) + 1; print(this.calls); print(random()); print(random());"
        + "".join(f"print(v.{name});" for name in of_visit)
        + f"for o in v.options {{ {''.join(f'print(o.{name});' for name in of_option)} }} v.options }}"
    )
    printed = command("run", "-", "--script", script, "--arrival", "iid", "--seed", 4, input=instance.to_json())
    assert instance.run(function, arrival="iid", seed=4).value == printed["value"]
    assert seen == [float(line) for event in printed["events"] for line in event.get("printed", [])]


SCALE = 2.0
TABLE = {"calls": 0}
COUNTER = itertools.count()


def discounted(o):
    return -o.w * math.exp(-SCALE * o.p)


def with_a_helper(v):
    yield from sorted(v.options, key=discounted)


def with_a_default(v, seen=[]):  # noqa: B006
    seen.append(v.id)
    return v.options


def with_a_global(v):
    TABLE["calls"] += 1
    return v.options


def with_an_import(v):
    import random

    return random.sample(v.options, len(v.options))


def with_a_closure():
    calls = 0

    def function(v):
        nonlocal calls
        calls += 1
        return v.options[: calls % 2]

    return function


class WithState:
    def __call__(self, v):
        return v.options


@pytest.mark.parametrize(
    "function",
    [
        with_a_helper,
        lambda v: max(v.options, key=lambda o: o.earns, default=None) if v.index < v.count - 1 else None,
        lambda v: list(set(v.options)) if "x" not in v.memory else [],
        functools.partial(lambda v, least: [o for o in v.options if o.w >= least], least=2),
        probelab.pure(lambda v: [v.options[at] for at in numpy.argsort([o.p for o in v.options])]),
    ],
)
def test_a_pure_function_has_an_exact_value_that_its_samples_agree_with(function):
    for instance in [FIRST_LOOK, WIDER]:
        exact, sampled = instance.evaluate(function), instance.evaluate(lambda v, _=[]: function(v), trials=5_000)
        assert exact.method == "exact" and sampled.low <= exact.value <= sampled.high


@pytest.mark.parametrize(
    "function",
    [
        with_a_default,
        with_a_global,
        with_an_import,
        with_a_closure(),
        WithState(),
        WithState().__call__,
        lambda v: v.options if next(COUNTER) % 2 else [],
        lambda v: v.options if random.random() < 0.5 else [],
        lambda v: v.options if numpy.random.random() < 0.5 else [],
        lambda v: v.options if v.random() < 0.5 else [],
        lambda v: v.memory.setdefault("x", 1) and v.options,
        lambda v: sorted(v.options, key=lambda o: o.rank),
    ],
)
def test_a_function_that_may_have_state_is_never_called_exact(function):
    assert Instance.from_numpy([[1]]).evaluate(function).method == "sampled"


def test_a_function_with_its_own_randomness_is_called_at_every_arrival():
    generator = random.Random(1)
    value = Instance.from_numpy([[1]]).evaluate(lambda v: v.options if generator.random() < 0.3 else [], trials=4_000)
    assert value.low < 0.3 < value.high < 0.35


@pytest.mark.parametrize("call", [Instance.run, Instance.evaluate, Instance.link, probelab.compare])
def test_an_exception_comes_back_with_its_own_traceback(call):
    class Own(Exception):
        pass

    def faulty(v):
        if v.index == 2:
            raise Own("here")
        return v.options

    with pytest.raises(Own, match="here") as caught:
        call(FIRST_LOOK, faulty)
    last = traceback.extract_tb(caught.value.__traceback__)[-1]
    assert (last.name, last.line, Path(last.filename).name) == ("faulty", 'raise Own("here")', "test_functions.py")
    assert "arrival number 3" in caught.value.__notes__[0]
    # A debugger looks at the visit afterwards, on another thread.
    assert list(traceback.walk_tb(caught.value.__traceback__))[-1][0].f_locals["v"].index == 2


@pytest.mark.parametrize(
    ("function", "error", "words"),
    [
        (lambda v: 3, TypeError, "a value of type int"),
        (lambda v: [o.id for o in v.options], TypeError, "a list with a value of type str"),
        (lambda v: itertools.cycle(v.options), probelab.InputError, "more than once"),
        (lambda v: v.memory.setdefault("first", v.options), probelab.InputError, "earlier arrival"),
    ],
)
def test_a_wrong_answer_is_refused(function, error, words):
    with pytest.raises(error, match=words):
        FIRST_LOOK.evaluate(function)


@pytest.mark.parametrize("instance", [FIRST_LOOK, WIDER])
def test_the_link_to_a_function_s_run_replays_it(command, instance):
    for seed, arrival in itertools.product(range(6), ["fixed", "random", "iid"]):
        run = instance.run(lambda v: [o for o in v.options if v.random() < 0.7], arrival=arrival, seed=seed)
        printed = command("run", run.link())
        assert printed["value"] == run.value
        assert [[m["offline"], m["online"]] for m in printed["matching"]] == run.to_pandas()[
            ["offline", "online"]
        ].values.tolist()


def test_functions_are_compared_on_the_same_trials_as_built_in_algorithms():
    with pytest.warns(probelab.InputWarning, match="never earned anything"):
        rows = probelab.compare([FIRST_LOOK], ["greedy-probe", greedy, lambda v: [], lambda v: None], trials=2_000)
    assert list(rows.algorithm) == ["greedy-probe", "greedy", "<lambda>", "<lambda> 4"]
    assert (rows.expected[1], rows.difference[1]) == (rows.expected[0], 0)
    assert list(rows.verdict) == ["baseline", "unclear", "lower", "lower"]
    assert list(probelab.compare(FIRST_LOOK, ["ranking", greedy], baseline=greedy).verdict)[1] == "baseline"

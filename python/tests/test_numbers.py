"""The package gives the command line's numbers, to the last digit."""

import json
import pickle
import subprocess

import pytest
from conftest import BINARY

import probelab
from probelab import Instance


def same(quantity, printed):
    value = printed.get("value")
    ends = printed.get("low", value), printed.get("high", value)
    assert (quantity.value, quantity.low, quantity.high) == (value, *ends)
    assert (quantity.trials, quantity.reason) == (printed.get("trials"), printed.get("unavailable"))
    assert quantity.method == printed.get("method", "unavailable")


@pytest.mark.parametrize("arrival", ["fixed", "random", "iid"])
def test_bounds(command, arrival):
    instance = Instance.example("every-bound-differs")
    for name, printed in command("bounds", "#example=every-bound-differs", "--arrival", arrival).items():
        same(instance.bound(name, arrival=arrival), printed)


def test_a_bracket_and_a_sampled_prophet(command):
    graph = command("generate", "random", "--size", 15)
    printed = command("bounds", "-", "--trials", 500, "--seed", 3, input=json.dumps(graph))
    instance = Instance.from_json(graph)
    assert instance.bound("opt").method == "bracket"
    same(instance.bound("opt"), printed["opt"])
    same(instance.bound("prophet", trials=500, seed=3), printed["prophet"])


def test_every_example_runs_and_evaluates_with_its_own_defaults(command):
    for name in [example["name"] for example in command("examples") if example["name"] != "scouts"]:
        instance, link = Instance.example(name), f"#example={name}"
        printed = command("run", link)
        assert instance.run().value == printed["value"], name
        assert [match[:2] for match in instance.run().matching] == [
            (m["offline"], m["online"]) for m in printed["matching"]
        ]
        same(
            instance.evaluate("dp-greedy", trials=50),
            command("evaluate", link, "--algorithm", "dp-greedy", "--trials", 50),
        )


@pytest.mark.parametrize("algorithm", ["ranking", "secretary", "lp-rounding", "min-degree", "opt"])
def test_algorithms(command, algorithm):
    instance, words = (
        Instance.example("first-look"),
        ["#example=first-look", "--algorithm", algorithm, "--arrival", "fixed"],
    )
    same(instance.evaluate(algorithm, arrival="fixed", seed=5), command("evaluate", *words, "--seed", 5))
    assert instance.run(algorithm, arrival="fixed", seed=5).value == command("run", *words, "--seed", 5)["value"]
    assert command("run", instance.link(algorithm, arrival="fixed", seed=5)) == command("run", *words, "--seed", 5)


def test_the_pass_fraction(command):
    instance = Instance.example("first-look")
    printed = command("evaluate", "#example=first-look", "--algorithm", "secretary", "--pass", 0.8)
    same(instance.evaluate("secretary", pass_fraction=0.8), printed)
    with pytest.warns(probelab.InputWarning, match="pass_fraction has no effect"):
        instance.evaluate("ranking", pass_fraction=0.8)


def test_a_study(command, tmp_path):
    files = [tmp_path / f"g{seed}.json" for seed in range(4)]
    for seed, file in enumerate(files):
        file.write_text(json.dumps(command("generate", "random", "--size", 6, "--seed", seed)))
    names = ["dp-greedy", "greedy-probe", "min-degree"]
    printed = command("compare", *files, "--only", ",".join(names), "--against", "lp-new", "--baseline", names[1])
    instances = {file.stem: Instance.read(file) for file in files}
    study = probelab.study(instances, names, against="lp-new", baseline=names[1])
    assert list(study.rows.algorithm) == names * 4
    for row in study.rows.itertuples():
        file = next(file for file in printed["files"] if file["name"] == row.graph)
        own = file["algorithms"][row.algorithm]
        assert (row.expected, row.ratio, row.benchmark) == (
            own["expected"]["value"],
            own["ratio"]["value"],
            file["benchmark"]["value"],
        )
        assert row.verdict == (own["verdict"] or "baseline")
        assert row.algorithm == names[1] or row.difference == own["difference"]["value"]
    ratios, summary = study.rows.groupby("algorithm").ratio, study.summary
    for column, found in {
        "mean": ratios.mean(),
        "deviation": ratios.std(),
        "worst": ratios.min(),
        "best": ratios.max(),
    }.items():
        assert dict(summary[column]) == pytest.approx(dict(found))
    assert dict(summary.worst_graph) == {name: printed["summary"][name]["worst_graph"] for name in names}
    assert summary.difference_low["min-degree"] == printed["summary"]["min-degree"]["difference"]["low"]
    flags = ["--only", ",".join(names), "--against", "lp-new", "--baseline", names[1], "--rows", "summary", "--latex"]
    table = subprocess.check_output([BINARY, "compare", *files, *flags], text=True)
    # The command line prints the algorithms' titles.
    titled = dict(zip(["DPGreedy", "GreedyProbe", "Min Degree"], names, strict=True))
    latex = probelab.study(instances, titled, against="lp-new", baseline=names[1]).latex
    assert table.strip().split("\\begin")[1] == latex.split("\\begin")[1]
    assert probelab.compare(instances, names, against="lp-new", baseline=names[1]).equals(study.rows)


def test_a_missing_value_has_its_reason():
    instance = Instance.example("first-look")
    missing = instance.evaluate("two-suggested")
    assert (missing.value, missing.method) == (None, "unavailable") and "i.i.d." in missing.reason
    with pytest.warns(probelab.InputWarning, match="1 of 2 rows have no ratio"):
        rows = probelab.compare(instance, ["dp-greedy", "two-suggested"])
    assert rows.note[1] == missing.reason and rows.ratio.isna()[1]
    with pytest.raises(probelab.InputError, match="i.i.d."):
        instance.run("two-suggested")


@pytest.mark.parametrize("arrivals", [None, ["v4", "v3", "v2", "v1", "v1"]])
def test_instances_and_results_can_be_pickled_for_other_processes(arrivals):
    instance = Instance.read("#example=triangle&seed=3", arrivals=arrivals)
    copy, run, value = pickle.loads(pickle.dumps((instance, instance.run(), instance.evaluate())))
    assert (copy.to_json(), copy.run(), copy.evaluate()) == (instance.to_json(), run, value)

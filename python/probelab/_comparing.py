"""Several algorithms on many graphs, as DataFrames."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._algorithms import Algorithm, for_engine, name_of, warn_if_idle
from ._instance import Instance
from ._native import InputError
from ._reading import warn
from ._results import Quantity
from ._settings import Settings
from ._working import Parts, computed

if TYPE_CHECKING:
    import pandas

Instances: TypeAlias = Instance | Iterable[Instance] | Mapping[Any, Instance]
Algorithms: TypeAlias = Algorithm | Iterable[Algorithm] | Mapping[str, Algorithm]


@dataclass(frozen=True, eq=False)
class Study:
    """The results of `study`. A column such as `ratio` has `ratio_low` and `ratio_high` beside it, as a `Quantity` has.

    `rows` has a row for each graph and algorithm.

    - expected: the expected weight of the matching. method says how it was found, and note why it is missing.
    - benchmark, and ratio: the expected weight divided by it. If the benchmark is a bracket, both are a range's middle.
    - difference: the expected weight minus the baseline's, on the same arrivals and edge states.
    - verdict: "higher" or "lower" if that difference is real, "equal" if it is exactly 0, or "unclear".

    `summary` has a row for each algorithm, over the graphs on which it has a ratio.

    - mean, deviation, worst and best: of that ratio. worst_graph is where it seems lowest.
    - difference and verdict: for the mean of its ratio minus the baseline's, over the paired_graphs where both have one.
    - higher, lower, equal and unclear: on how many graphs it got each verdict.

    `latex` is the summary as a `tabular`, in which a sampled number has only the digits that its interval supports.
    """

    rows: "pandas.DataFrame"
    summary: "pandas.DataFrame"
    latex: str

    def __repr__(self) -> str:
        return f"Study with {len(self.rows)} rows. Its summary:\n{self.summary}"


def flattened(result: dict[str, Any]) -> dict[str, Any]:
    """The engine's JSON for one row, with three columns for each quantity."""
    row: dict[str, Any] = {}
    for key, value in result.items():
        if isinstance(value, dict) or key == "difference":
            quantity = Quantity._from_json(value or {})
            numbers = zip(["", "_low", "_high"], [quantity.value, quantity.low, quantity.high], strict=True)
            row |= {key + end: float("nan") if number is None else number for end, number in numbers}
        else:
            row[key] = "baseline" if key == "verdict" and result["difference"] is None else value
    return row


def tables(results: dict[str, Any], labels: list[Any]) -> "tuple[pandas.DataFrame, pandas.DataFrame]":
    """The rows and the summary. The engine knows each graph by its place in `labels`."""
    import pandas

    rows = []
    for label, file in zip(labels, results["files"], strict=True):
        for name, own in file["algorithms"].items():
            expected, ratio = Quantity._from_json(own["expected"]), Quantity._from_json(own["ratio"])
            how = {"method": expected.method, "trials": expected.trials, "arrival": file["arrival"]}
            numbers = flattened(own | {"benchmark": file["benchmark"]})
            rows.append({"graph": label, "algorithm": name, **numbers, **how, "note": ratio.reason})
    summary = {}
    for name, own in results["summary"].items():
        worst = own["worst_graph"]
        summary[name] = flattened(own) | {"worst_graph": None if worst is None else labels[int(worst)]}
    by_algorithm = pandas.DataFrame.from_dict(summary, orient="index").rename_axis("algorithm")
    return pandas.DataFrame(rows).astype({"trials": "Int64"}), by_algorithm.astype({"deviation": float})


def warn_of_gaps(rows: "pandas.DataFrame") -> None:
    missing = rows[rows["note"].notna()]
    if len(missing):
        graph, algorithm, note = missing.iloc[0][["graph", "algorithm", "note"]]
        warn(
            f"{len(missing)} of {len(rows)} rows have no ratio, so means may cover different graphs. "
            f"The first is {algorithm} on graph {graph}: {note}"
        )


def labelled(algorithms: Algorithms) -> dict[str, Algorithm]:
    """Each algorithm under its name. Functions that share a name, as lambdas do, are numbered."""
    if isinstance(algorithms, Mapping):
        return {str(name): algorithm for name, algorithm in algorithms.items()}
    named: dict[str, Algorithm] = {}
    for algorithm in (
        algorithms if isinstance(algorithms, Iterable) and not isinstance(algorithms, str) else [algorithms]
    ):
        name = name_of(algorithm)
        named[name if named.get(name, algorithm) == algorithm else f"{name} {len(named) + 1}"] = algorithm
    return named


def baseline_name(named: dict[str, Algorithm], baseline: Algorithm | None) -> str:
    if isinstance(baseline, str) and baseline in named:
        return baseline
    for name, algorithm in named.items():
        if baseline in (None, algorithm):
            return name
    raise InputError(f"baseline: {baseline!r} is not among the algorithms compared, which are {', '.join(named)}.")


def study(
    instances: Instances,
    algorithms: Algorithms,
    *,
    against: str = "opt",
    baseline: Algorithm | None = None,
    arrival: str | None = None,
    seed: int | None = None,
    trials: int | None = None,
    pass_fraction: float | None = None,
) -> Study:
    """Evaluates the algorithms on each instance, on the same arrivals and edge states, and sums the results up.

    Either may be a dictionary, whose keys then name them. The ratios are to the bound or benchmark `against`. OPT is only
    a bracket on all but small graphs, so use "lp-new" there. Differences are from `baseline`, by default the first
    algorithm. The other arguments are those of `Instance.evaluate`.
    """
    named, settings = labelled(algorithms), Settings(arrival, seed, trials, pass_fraction)
    if not isinstance(instances, Mapping):
        instances = dict(enumerate([instances] if isinstance(instances, Instance | str) else instances))
    if not instances or not named:
        raise InputError("A comparison needs at least one instance and one algorithm.")
    for label, instance in instances.items():
        if not isinstance(instance, Instance):
            raise TypeError(f"instances[{label!r}] is of type {type(instance).__name__}. Make an Instance of it first.")
        instance._check(named.values(), settings)
    chosen = [for_engine(algorithm) for algorithm in named.values()]
    comparison = _native.Comparison(list(named), baseline_name(named, baseline), against)
    graphs, parts = list(instances.items()), Parts(len(instances))

    def work(monitor: _native.Monitor) -> tuple[str, str]:
        for label, instance in graphs:
            try:
                comparison.add(str(parts.finished), instance._graph, chosen, settings, monitor)
            except Exception as error:
                error.add_note(f"The graph was instances[{label!r}].")
                raise
            parts.finished += 1
        return comparison.results(monitor)

    answer, latex = computed("Comparing", work, parts)
    results = Study(*tables(json.loads(answer), list(instances)), latex)
    warn_of_gaps(results.rows)
    for name, algorithm in zip(named, chosen, strict=True):
        warn_if_idle(algorithm, results.rows["expected"][results.rows["algorithm"] == name].max())
    return results


def compare(
    instances: Instances,
    algorithms: Algorithms,
    *,
    against: str = "opt",
    baseline: Algorithm | None = None,
    arrival: str | None = None,
    seed: int | None = None,
    trials: int | None = None,
    pass_fraction: float | None = None,
) -> "pandas.DataFrame":
    """The rows of `study`: one for each graph and algorithm, with its expected weight, ratio and difference."""
    return study(
        instances,
        algorithms,
        against=against,
        baseline=baseline,
        arrival=arrival,
        seed=seed,
        trials=trials,
        pass_fraction=pass_fraction,
    ).rows

"""A graph, and the questions that can be asked about it."""

import json
import os
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from . import _converting, _from_networkx, _from_numpy, _from_pandas, _native, _reading, _showing
from ._algorithms import Algorithm, Function, for_engine, name_of, warn_if_idle
from ._native import InputError
from ._reading import FilePath, Log, Source, warn
from ._results import Match, Quantity, Run
from ._settings import Settings
from ._working import computed

if TYPE_CHECKING:
    import networkx
    import pandas
    from numpy.typing import ArrayLike

LINK = re.compile(r"\s*((https?|file)://|\S*#(v\d+|example)=)")


class Instance:
    """A bipartite stochastic graph. Make one with `read`, `example` or one of the `from_` methods.

    Wherever they are taken:

    - `arrivals` is a log: the online ids in the order of their arrival, or a file that lists them.
    - `arrival` is the arrival model: "fixed" (as listed), "random" or "iid".
    - `algorithm` is a name such as "dp-greedy", or a function from a `Visit` to the options that it probes.
    - `trials` forces a sample of that size, even where an exact value could be computed.
    - `pass_fraction` is the fraction of the arrivals that "secretary" passes over.

    The defaults are "dp-greedy", "random" and the seed 7. A link or an example brings its own, as on the command line.
    """

    _graph: _native.Instance
    # The link that it came from, which holds its defaults.
    _origin: bytes | None = None

    def __init__(self, *_: object, **__: object) -> None:
        raise TypeError("Make an Instance with read, example, from_networkx, from_pandas, from_numpy or from_json.")

    @classmethod
    def _of(cls, source: Source, arrivals: Log | None = None) -> Self:
        instance = cls.__new__(cls)
        instance._graph = _reading.read(source, arrivals)
        return instance

    @classmethod
    def read(cls, path: FilePath, *, arrivals: Log | None = None, **options: object) -> Self:
        """Reads any file that probelab opens, or a link.

        The options are the command line's flags for reading, such as `header="no"` or `default_p=0.5`.
        """
        is_link = isinstance(path, str) and LINK.match(path) and not os.path.exists(path)
        data = str(path).encode() if is_link else Path(path).expanduser().read_bytes()
        try:
            instance = cls._of(Source(data, options), arrivals)
        except InputError as error:
            raise InputError(str(error) if is_link else f"in {path}: {error}") from None
        instance._origin = data if LINK.match(data[:2000].decode(errors="replace")) else None
        return instance

    @classmethod
    def example(cls, name: str) -> Self:
        """A built-in example, such as "first-look" or "triangle"."""
        return cls.read(f"#example={name}")

    @classmethod
    def from_json(cls, data: str | Mapping[str, Any], *, arrivals: Log | None = None) -> Self:
        """Reads probelab's JSON, as text or as a dictionary."""
        return cls._of(Source(data.encode() if isinstance(data, str) else _converting.json_bytes(data)), arrivals)

    @classmethod
    def from_networkx(
        cls,
        graph: "networkx.Graph[Any]",
        *,
        online: Iterable[Hashable] | None = None,
        arrivals: Log | None = None,
        **options: object,
    ) -> Self:
        """Converts a NetworkX graph. Each id is its node as text.

        The online nodes are those in `online`, or else those with `bipartite=0`. Their fixed order is that of `online`
        if it is a list, and otherwise the graph's.

        Edges may have the attributes p, weight and probe_cost. Online nodes may have patience, rate, probe_budget and
        leave, and offline nodes weight, capacity, budget and offline_patience. The graph may have name, rounds and
        arrivals. The options are those of `read`.
        """
        return cls._of(_from_networkx.source(graph, online, options), arrivals)

    @classmethod
    def from_pandas(
        cls, frame: "pandas.DataFrame", *, arrivals: Log | None = None, rounds: int | None = None, **keywords: object
    ) -> Self:
        """Converts a list of edges, or a matrix with a row for each online vertex.

        The columns are read as in a CSV file: online, offline, p, weight, patience, rate, capacity, budget,
        offline_patience, probe_budget, probe_cost and leave. A keyword gives another column one of these roles, as in
        `online="keyword"`. Any other keyword is an option of `read`. An edge whose p is NaN is left out.
        """
        return cls._of(_from_pandas.source(frame, rounds, keywords), arrivals)

    @classmethod
    def from_numpy(
        cls,
        p: "ArrayLike",
        *,
        online: Sequence[object] | None = None,
        offline: Sequence[object] | None = None,
        arrivals: Log | None = None,
        rounds: int | None = None,
        **fields: "ArrayLike",
    ) -> Self:
        """Converts a matrix of probabilities, with a row for each online vertex and a column for each offline vertex.

        `online` and `offline` are their ids, by default v1, v2, … and u1, u2, …. Each field is one number, an array,
        or a pandas object that is labelled with those ids: patience, rate, probe_budget and leave for the rows;
        capacity, budget and offline_patience for the columns; and probe_cost for the edges. weight is for the columns,
        or for the edges if it is a matrix.
        """
        return cls._of(_from_numpy.source(p, {"online": online, "offline": offline}, rounds, fields), arrivals)

    def __repr__(self) -> str:
        return f"<Instance {self._graph.describe()}>"

    def __getstate__(self) -> tuple[str, bytes | None]:
        return self.to_json(), self._origin

    def __setstate__(self, state: tuple[str, bytes | None]) -> None:
        text, self._origin = state
        self._graph, _ = _native.Instance.read(self._origin or text.encode(), [], None)
        if self._origin and self.to_json() != text:
            # A log was added to the link's graph.
            self._graph, _ = _native.Instance.read(self._origin, [], _reading.log_bytes(json.loads(text)["arrivals"]))

    def to_json(self) -> str:
        """The graph in probelab's own format, which the page and the command line open."""
        return self._graph.to_json()

    def _check(self, algorithms: Iterable[Algorithm], settings: Settings) -> None:
        """Warns of settings that may not do what was meant."""
        if settings.pass_fraction is not None and "secretary" not in algorithms:
            warn("pass_fraction has no effect here, since only secretary passes over arrivals.")
        if self._graph.has_log and settings.arrival is None and self._graph.arrival == "random":
            warn('The log is played in random order. To replay it as it is, pass arrival="fixed".')

    def bound(
        self, name: str = "lp-new", *, arrival: str | None = None, seed: int | None = None, trials: int | None = None
    ) -> Quantity:
        """An LP bound such as "lp-new" or "lp-old", or a benchmark: "opt", "online-opt", "non-adaptive-opt" or "prophet"."""
        settings = Settings(arrival, seed, trials)
        if name != "prophet" and (seed, trials) != (None, None):
            warn("seed and trials have no effect here, since only the prophet is sampled.")
        answer = computed(f"Computing {name}", lambda monitor: self._graph.measure(name, settings, monitor))
        return Quantity._from_json(json.loads(answer))

    def evaluate(
        self,
        algorithm: Algorithm | None = None,
        *,
        arrival: str | None = None,
        seed: int | None = None,
        trials: int | None = None,
        pass_fraction: float | None = None,
    ) -> Quantity:
        """The expected weight of the algorithm's matching: exact where that is within reach, and otherwise sampled."""
        chosen, settings = self._prepared(algorithm, Settings(arrival, seed, trials, pass_fraction))
        if chosen == "opt" and trials is not None:
            warn("trials has no effect here, since OPT is computed exactly or bracketed, and never sampled.")
        answer = computed(
            f"Evaluating {name_of(chosen)}", lambda monitor: self._graph.evaluate(chosen, settings, monitor)
        )
        value = Quantity._from_json(json.loads(answer))
        warn_if_idle(chosen, value.value)
        return value

    def run(
        self,
        algorithm: Algorithm | None = None,
        *,
        arrival: str | None = None,
        seed: int | None = None,
        pass_fraction: float | None = None,
    ) -> Run:
        """Plays one run. A seed gives every algorithm the same arrivals and edge states, here and in the page."""
        chosen, settings = self._prepared(algorithm, Settings(arrival, seed, None, pass_fraction))
        played = computed(f"Running {name_of(chosen)}", lambda monitor: self._graph.run(chosen, settings, monitor))
        return Run(played.value(), list(map(Match._make, played.matches())), played)

    def _prepared(self, algorithm: Algorithm | None, settings: Settings) -> tuple[str | Function, Settings]:
        chosen = for_engine(self._graph.algorithm if algorithm is None else algorithm)
        self._check([chosen], settings)
        return chosen, settings

    def _fragment(self, algorithm: Algorithm | None, settings: Settings, **keys: object) -> str:
        chosen, settings = self._prepared(algorithm, settings)
        given = json.dumps({key: value for key, value in keys.items() if value is not None})
        if isinstance(chosen, str):
            return self._graph.link(chosen, settings, given)
        return computed("Running", lambda monitor: self._graph.run(chosen, settings, monitor)).link(given)

    def link(
        self,
        algorithm: Algorithm | None = None,
        *,
        arrival: str | None = None,
        seed: int | None = None,
        view: str | None = None,
        base: str = "",
    ) -> str:
        """A link that opens this graph in the page. `base` is the address of a hosted probelab, to put before the #."""
        return base + self._fragment(algorithm, Settings(arrival, seed), view=view)

    def show(
        self,
        algorithm: Algorithm | None = None,
        *,
        arrival: str | None = None,
        seed: int | None = None,
        view: str | None = None,
        height: int | None = None,
    ) -> None:
        """Steps through a run in the page: in a notebook's cell, or else in the browser.

        `view` is "run", "proofs", "bounds" or "compare". The page cannot call a function, so it shows that function's
        probes as if you had chosen them by hand. `height` is in pixels, and by default suits the window.
        """
        _showing.show(lambda **keys: self._fragment(algorithm, Settings(arrival, seed), view=view, **keys), height)

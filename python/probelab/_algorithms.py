"""Algorithms as a user names them: by a built-in name, or as a function."""

import functools
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeAlias

from ._native import Offer, Visit
from ._purity import is_pure
from ._reading import warn

Plan: TypeAlias = Callable[[Visit], Iterable[Offer] | Offer | None]
Algorithm: TypeAlias = str | Plan


@dataclass(frozen=True)
class Function:
    """A user's function, as the engine takes it."""

    function: Plan
    name: str
    is_pure: bool

    def __call__(self, visit: Visit) -> Iterable[Offer] | Offer | None:
        return self.function(visit)


def name_of(algorithm: Algorithm) -> str:
    """What a table calls the algorithm."""
    if isinstance(algorithm, str):
        return algorithm
    if isinstance(algorithm, Function):
        return algorithm.name
    if isinstance(algorithm, functools.partial):
        keywords = (f"{key}={value!r}" for key, value in algorithm.keywords.items())
        return f"{name_of(algorithm.func)}({', '.join([*map(repr, algorithm.args), *keywords])})"
    return str(getattr(algorithm, "__name__", type(algorithm).__name__))


def pure(function: Plan) -> Plan:
    """Promises that the function's answer depends on its argument alone, so that its expected value may be exact.

    probelab sees this by itself in a function that uses only constants, `math` and other such functions. One that reads
    a dictionary or calls NumPy is sampled unless it is marked. A false promise gives a wrong value.
    """
    return Function(function, name_of(function), is_pure=True)


def for_engine(algorithm: Algorithm) -> str | Function:
    if isinstance(algorithm, str | Function):
        return algorithm
    if not callable(algorithm):
        raise TypeError(f'An algorithm is a name such as "dp-greedy" or a function, and this is {algorithm!r}.')
    return Function(algorithm, name_of(algorithm), is_pure(algorithm))


def warn_if_idle(algorithm: str | Function, earned: float | None) -> None:
    """A function that forgets to return its list is valid, and earns 0."""
    if isinstance(algorithm, Function) and earned == 0:
        warn(f"{algorithm.name} never earned anything. Check that it returns the options to probe.")

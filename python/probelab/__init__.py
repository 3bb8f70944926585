"""Online stochastic matching: algorithms, LP bounds and experiments.

>>> import probelab
>>> instance = probelab.Instance.example("first-look")
>>> def greedy(v):
...     return sorted(v.options, key=lambda o: -o.w * o.p)
>>> instance.evaluate(greedy).value <= instance.bound("lp-new").value
True

The numbers come from the engine behind the probelab page and command line.
"""

from importlib.metadata import version

from ._algorithms import Algorithm, pure
from ._comparing import Study, compare, study
from ._instance import Instance
from ._native import InputError, Offer, Visit
from ._reading import InputWarning
from ._results import Match, Quantity, Run

__version__ = version("probelab")
__all__ = [
    "Algorithm",
    "InputError",
    "InputWarning",
    "Instance",
    "Match",
    "Offer",
    "Quantity",
    "Run",
    "Study",
    "Visit",
    "compare",
    "pure",
    "study",
]

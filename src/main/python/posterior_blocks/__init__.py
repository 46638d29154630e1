"""Blocks of correlated parameters for blockwise MCMC, from the draws of a trial run.

`run` finds them, and `read` opens a stored result. The computing is done by a job on Apache Spark.
`tune_numpyro` and `tune_pymc` make those libraries' samplers faster, by running them in fitted `Coordinates`.
"""

import importlib
from typing import TYPE_CHECKING

from ._errors import BlocksWarning, InvalidInputError
from ._posteriors import Posteriors, read
from ._result import JointMove, Result
from ._run import run

if TYPE_CHECKING:
    from ._coordinates import Coordinates as Coordinates
    from ._numpyro import tune_numpyro as tune_numpyro
    from ._pymc import tune_pymc as tune_pymc
    from ._tuning import Tuning as Tuning

__version__ = "1.3.0"
__all__ = ["BlocksWarning", "InvalidInputError", "JointMove", "Posteriors", "Result", "read", "run"]

# These are imported at their first use, since they need NumPy, NumPyro or PyMC, which a cluster's driver may lack.
_MODULES = {"Coordinates": "_coordinates", "Tuning": "_tuning", "tune_numpyro": "_numpyro", "tune_pymc": "_pymc"}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_MODULES[name]}", __name__), name)

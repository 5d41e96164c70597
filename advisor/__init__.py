"""Choose piercing punches that will not break, buckle or crack."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from advisor.resources import __version__ as __version__

if TYPE_CHECKING:
    from advisor.language.errors import InputError
    from advisor.model.advice import Advice, Limits, Punch
    from advisor.model.calibration import Calibration
    from advisor.model.die import DieAdvice
    from advisor.model.forecast import Forecast
    from advisor.model.job import Job
    from advisor.model.lists import ListAdvice
    from advisor.workflows.library import (
        calibrate,
        check,
        check_order,
        design_die,
        diagnose,
        forecast,
        limits,
        select,
        select_many,
    )
else:  # hidden from type checkers, which would otherwise accept any name

    def __getattr__(name: str) -> Any:
        """Names are loaded on first use, so that `punch --help` does not wait for pandas."""
        if name not in __all__:
            raise AttributeError(f"module 'advisor' has no attribute {name!r}")
        return getattr(import_module(f"advisor.{_HOMES.get(name, 'workflows.library')}"), name)


__all__ = ["Advice", "Calibration", "DieAdvice", "InputError", "Job", "Limits", "ListAdvice", "Punch"]
__all__ += ["calibrate", "check", "check_order", "design_die", "diagnose", "limits", "select", "select_many"]
__all__ += ["Forecast", "forecast"]
_HOMES = {"InputError": "language.errors", "Job": "model.job", "Punch": "model.advice"}

"""Plan a day of surgery under uncertain durations.

    day = orasp.read_day("tomorrow.xlsx")
    result = orasp.solve(day, model="sp-cvar")
    orasp.evaluate(result.day, result.plan).mean_cost

The names in `__all__` are the public interface. Everything in the submodules may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from orasp.evaluation.simulation import Evaluation, evaluate
    from orasp.files.examples import example_day
    from orasp.files.meaning.rows.log import read_history
    from orasp.files.schedule import write_plan
    from orasp.model.day import Day
    from orasp.model.errors import InputError
    from orasp.model.options import Options
    from orasp.model.plan import Booking, Plan
    from orasp.model.records import (
        Anesthesiologist,
        Block,
        Case,
        Equipment,
        Post,
        Room,
        Surgeon,
        Urgent,
    )
    from orasp.model.result import Result
    from orasp.record.opening import read_day, read_plan
    from orasp.runtime.progress import Progress
    from orasp.solving.advice import solve

__all__ = [
    "Anesthesiologist",
    "Block",
    "Booking",
    "Case",
    "Day",
    "Equipment",
    "Evaluation",
    "InputError",
    "Options",
    "Plan",
    "Post",
    "Progress",
    "Result",
    "Room",
    "Surgeon",
    "Urgent",
    "evaluate",
    "example_day",
    "read_day",
    "read_history",
    "read_plan",
    "solve",
    "write_plan",
]


_HOMES = {
    "Anesthesiologist": "orasp.model.records",
    "Block": "orasp.model.records",
    "Booking": "orasp.model.plan",
    "Case": "orasp.model.records",
    "Day": "orasp.model.day",
    "Equipment": "orasp.model.records",
    "Evaluation": "orasp.evaluation.simulation",
    "InputError": "orasp.model.errors",
    "Options": "orasp.model.options",
    "Plan": "orasp.model.plan",
    "Post": "orasp.model.records",
    "Progress": "orasp.runtime.progress",
    "Result": "orasp.model.result",
    "Room": "orasp.model.records",
    "Surgeon": "orasp.model.records",
    "Urgent": "orasp.model.records",
    "evaluate": "orasp.evaluation.simulation",
    "example_day": "orasp.files.examples",
    "read_day": "orasp.record.opening",
    "read_history": "orasp.files.meaning.rows.log",
    "read_plan": "orasp.record.opening",
    "solve": "orasp.solving.advice",
    "write_plan": "orasp.files.schedule",
}


def __getattr__(name: str) -> Any:
    """Names load on first use, so that a command or a child process loads only what it needs."""
    if name not in _HOMES:
        raise AttributeError(f"module 'orasp' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

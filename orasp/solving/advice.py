"""Advice for those who plan from a command or from Python, where `paper` is the default."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import ParamSpec

from orasp.model.lists import LONG_GAP, scattered
from orasp.model.result import Result
from orasp.solving import solver

Arguments = ParamSpec("Arguments")


def advised(result: Result) -> Result:
    """The result, with a note if it scatters surgeons and the preset `practice` would help."""
    day, options = result.day, result.day.options
    priced = options.surgeon_idle_cost and options.surgeon_move_cost
    if options.preset != "paper" or priced or options.may_change == "staff":
        return result
    if not (names := scattered(day, result.plan)):
        return result
    note = (
        f"Surgeons who change rooms or wait over {LONG_GAP} minutes: {len(names)} of "
        f"{len(day.surgeon_by_id)}. Use --preset practice to keep their lists together."
    )
    return replace(result, notes=(*result.notes, note))


def _advising(plan: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    @wraps(plan, assigned=("__name__", "__qualname__", "__doc__"))
    def with_advice(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        return advised(plan(*arguments, **keywords))

    return with_advice


solve = _advising(solver.solve)

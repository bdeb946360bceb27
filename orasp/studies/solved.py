"""A solved day together with its simulations."""

import time
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from orasp.evaluation.clashes import Clashes, clashes
from orasp.evaluation.indicators import Indicators, indicators
from orasp.evaluation.simulation import Evaluation, simulate
from orasp.model.checks.plan_check import plan_problems
from orasp.model.day import Day
from orasp.model.errors import InputError
from orasp.model.options import RANGES
from orasp.model.plan import Plan
from orasp.model.replanning.may_change import with_changes_kept, within_booking
from orasp.model.result import Result
from orasp.runtime.progress import OnProgress, Progress, ShouldStop
from orasp.solving.reserves import needs_holds
from orasp.solving.solver import assess, prove, solve, warm_up

LONGER = 4  # searches in a longer search, for each in an ordinary one
WORTH_A_CHANGE = 0.001  # of the cost; a plan is not replaced for less


@dataclass(frozen=True, eq=False)
class Simulated:
    """A plan of a day, with its simulations. Each is made once, when it is first wanted."""

    day: Day
    plan: Plan
    _evaluations: dict[str, Evaluation] = field(default_factory=dict, repr=False)

    @cached_property
    def indicators(self) -> Indicators:
        return indicators(self.day, self.plan)

    @cached_property
    def clashes(self) -> Clashes:
        return clashes(self.day, self.plan)

    def evaluation(self, setting: str | None = None) -> Evaluation:
        """The plan on simulated days, by default drawn as planning assumes. It may break rules."""
        setting = setting or self.day.options.setting
        if setting not in self._evaluations:
            self._evaluations[setting] = simulate(self.day, self.plan, setting)
        return self._evaluations[setting]


@dataclass(frozen=True, eq=False)
class Solved:
    """A solver's result, with its simulations."""

    result: Result
    trail: tuple[tuple[float, Progress], ...] = ()  # a proof's reports, each with its second
    longer_saving: float | None = None  # what a longer search saved, once one was made

    @property
    def may_improve(self) -> bool:
        """Whether to offer a longer search. It would undo a re-plan."""
        is_searched = self.result.changes is None and self.result.day.options.method == "auto"
        has_gap = (self.result.gap or 0) > 1e-5 or needs_holds(self.result.day)
        return is_searched and has_gap and self.longer_saving is None

    @cached_property
    def simulated(self) -> Simulated:
        return Simulated(self.result.day, self.result.plan)

    def evaluation(self, setting: str | None = None) -> Evaluation:
        return self.simulated.evaluation(setting)


def get_ready() -> None:
    """Prepare a new process for `solve_day`. Importing this module is half a second of that."""
    warm_up()


def solve_day(
    day: Day,
    keep: Plan | None = None,
    freely: bool = False,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
) -> Solved:
    """Solve a day and simulate its plan. `freely` lets changes to the kept plan cost nothing."""
    asked = day.with_options(change_cost=0) if freely else day
    result = solve(asked, keep=keep, progress=progress, stop=stop)
    solved = Solved(replace(result, day=result.day.with_options(**vars(day.options))))
    solved.evaluation()
    return solved


def make_plan(
    day: Day,
    current: Plan | None = None,
    changes: Literal["afresh", "few", "free"] = "afresh",
    has_begun: bool = False,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
) -> Solved | None:
    """A plan to take the place of the `current` one, or None if a stop left none that is better."""
    keep = None if changes == "afresh" else current
    asked = with_changes_kept(day, keep, has_begun) if keep and changes == "few" else day
    solved = solve_day(asked, keep, changes == "free", progress=progress, stop=stop)
    if asked is not day:
        solved = Solved(replace(solved.result, day=day))
    may_stay = solved.result.stopped and current is not None and is_allowed(day, current)
    if may_stay and current and assess(day, current).objective <= solved.result.objective:
        return None
    return solved


def is_allowed(day: Day, plan: Plan) -> bool:
    """Whether a plan obeys the day's rules, and keeps as much of its booking as must be kept."""
    try:
        return not any(plan_problems(within_booking(day), plan))
    except InputError:
        return False


def search_longer(
    solved: Solved, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> Solved:
    """Search several times over, and keep the plan unless a clearly cheaper one turns up."""
    old = solved.result
    effort = min(LONGER * old.day.options.effort, int(RANGES["effort"][1]))
    new = solve(old.day, effort=effort, progress=progress, stop=stop)
    if new.objective >= (1 - WORTH_A_CHANGE) * old.objective:
        return solved if new.stopped else replace(solved, longer_saving=0.0)
    saving = None if new.stopped else old.objective - new.objective
    better = Solved(replace(new, day=old.day), longer_saving=saving)
    better.evaluation()
    return better


def price_plan(day: Day, plan: Plan, **_: object) -> Result:
    """The model's value of a plan that no solver made."""
    return assess(day, plan)


def prove_plan(
    solved: Solved, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> Solved:
    """Try to halve the gap at least. The plan changes only if a better one turns up."""
    result, began = solved.result, time.monotonic()
    trail = [(0.0, Progress(0, "", result.objective, result.lower_bound))]

    def record(report: Progress) -> None:
        if report.lower_bound is not None:
            floor = max(report.lower_bound, trail[-1][1].lower_bound or 0)
            report = replace(report, lower_bound=floor)
            trail.append((time.monotonic() - began, report))
        if progress:
            progress(report)

    aim = result.day.with_options(gap=min(result.day.options.gap, (result.gap or 1) / 2))
    proved = prove(replace(result, day=aim), progress=record, stop=stop)
    record(Progress(1, "Done", proved.objective, proved.lower_bound))
    kept = replace(proved, day=result.day, seconds=result.seconds, stop_reason=result.stop_reason)
    return Solved(kept, tuple(trail), solved.longer_saving)

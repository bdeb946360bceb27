"""A solved day together with its simulations."""

import time
from dataclasses import dataclass, field, replace
from functools import cached_property

from orasp.evaluation.clashes import Clashes, clashes
from orasp.evaluation.indicators import Indicators, indicators
from orasp.evaluation.simulation import Evaluation, evaluate
from orasp.model.day import Day
from orasp.model.options import RANGES
from orasp.model.plan import Plan
from orasp.model.result import Result
from orasp.runtime.progress import OnProgress, Progress, ShouldStop
from orasp.solving.solver import assess, prove, solve, warm_up

LONGER = 4  # searches in a longer search, for each in an ordinary one
WORTH_A_CHANGE = 0.001  # of the cost; a plan is not replaced for less


@dataclass(frozen=True, eq=False)
class Solved:
    """A result, and the day exactly as it was `asked` for, to tell when inputs have moved on."""

    asked: Day
    result: Result
    trail: tuple[tuple[float, Progress], ...] = ()  # a proof's reports, each with its second
    longer_saving: float | None = None  # what a longer search saved, once one was made
    _evaluations: dict[str, Evaluation] = field(default_factory=dict, repr=False)

    @property
    def may_improve(self) -> bool:
        """Whether to offer a longer search. It would undo the user's edits, or a re-plan."""
        is_searched = self.result.changes is None and self.result.day.options.method == "auto"
        return is_searched and (self.result.gap or 0) > 1e-5 and self.longer_saving is None

    @cached_property
    def indicators(self) -> Indicators:
        return indicators(self.result.day, self.result.plan)

    @cached_property
    def clashes(self) -> Clashes:
        return clashes(self.result.day, self.result.plan)

    def evaluation(self, setting: str | None = None) -> Evaluation:
        """The plan on simulated days, by default drawn as planning assumes. It is remembered."""
        setting = setting or self.result.day.options.setting
        if setting not in self._evaluations:
            self._evaluations[setting] = evaluate(self.result.day, self.result.plan, setting)
        return self._evaluations[setting]


def get_ready() -> None:
    """Prepare a new process for `solve_day`. Importing this module is half a second of that."""
    warm_up()


def solve_day(
    day: Day,
    keep: Plan | None = None,
    now: int | None = None,
    freely: bool = False,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
) -> Solved:
    """Solve a day and simulate its plan. `freely` lets changes to the kept plan cost nothing."""
    asked = day.with_options(change_cost=0) if freely else day
    result = solve(asked, keep=keep, now=now, progress=progress, stop=stop)
    solved = Solved(day, replace(result, day=replace(result.day, options=day.options)))
    solved.evaluation()
    return solved


def search_longer(
    solved: Solved, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> Solved:
    """Search several times over, and keep the plan unless a clearly cheaper one turns up."""
    old = solved.result
    effort = min(LONGER * solved.asked.options.effort, int(RANGES["effort"][1]))
    new = solve(solved.asked, effort=effort, progress=progress, stop=stop)
    if new.objective >= (1 - WORTH_A_CHANGE) * old.objective:
        return solved if new.stopped else replace(solved, longer_saving=0.0)
    saving = None if new.stopped else old.objective - new.objective
    better = Solved(solved.asked, replace(new, day=old.day), longer_saving=saving)
    better.evaluation()
    return better


def assess_plan(asked: Day, day: Day, plan: Plan, **_: object) -> Solved:
    """Price a plan that the user made, on the day as it stands."""
    return Solved(asked, replace(assess(day, plan), notes=("You adjusted this plan.",)))


def prove_plan(
    solved: Solved, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> tuple[Result, Solved]:
    """Try to halve the gap at least. Return the result that was proved, and what became of it."""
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
    return result, Solved(solved.asked, kept, tuple(trail), solved.longer_saving)

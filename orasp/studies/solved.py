"""A solved day together with its simulations."""

from dataclasses import dataclass, field

from orasp.day import Day
from orasp.evaluation.simulation import Evaluation, evaluate
from orasp.progress import OnProgress, ShouldStop
from orasp.result import Result


@dataclass(frozen=True, eq=False)
class Solved:
    """A result, and the day exactly as it was `asked` for, to tell when inputs have moved on."""

    asked: Day
    result: Result
    _evaluations: dict[str, Evaluation] = field(default_factory=dict, repr=False)

    def evaluation(self, setting: str | None = None) -> Evaluation:
        """The plan on simulated days, by default drawn as planning assumes. It is remembered."""
        setting = setting or self.result.day.options.setting
        if setting not in self._evaluations:
            self._evaluations[setting] = evaluate(self.result.day, self.result.plan, setting)
        return self._evaluations[setting]


def solve_day(
    day: Day, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> Solved:
    """Solve a day and simulate its plan."""
    from orasp.solver import solve  # loads the compiler, which a process that only draws can skip

    solved = Solved(day, solve(day, progress=progress, stop=stop))
    solved.evaluation()
    return solved

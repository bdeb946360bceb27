"""What a user's pages have worked out, kept so that the next run of a page need not."""

from collections import deque
from collections.abc import Callable
from typing import Any, TypeVar

from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.model.result import Result
from orasp.studies.solved import Simulated, Solved

SIMULATED_PLANS = 4
Value = TypeVar("Value")


class Caches:
    def __init__(self) -> None:
        self._values: dict[str, tuple[object, Any]] = {}
        self._simulated: deque[Simulated] = deque(maxlen=SIMULATED_PLANS)
        self._solved: Solved | None = None

    def value(self, name: str, inputs: object, make: Callable[[], Value]) -> Value:
        """Such as a file to download, made again only when its inputs have changed."""
        if name not in self._values or self._values[name][0] != inputs:
            self._values[name] = inputs, make()
        return self._values[name][1]

    def simulated(self, day: Day, plan: Plan) -> Simulated:
        wanted = Simulated(day, plan)
        found = next((s for s in list(self._simulated) if _key(s) == _key(wanted)), wanted)
        self._simulated = deque(
            [*(s for s in self._simulated if s is not found), found], SIMULATED_PLANS
        )
        return found

    def keep(self, solved: Solved) -> None:
        """A worker's result comes with its simulation, and perhaps with the course of a proof."""
        self._solved = solved
        self._simulated.append(solved.simulated)

    def solved(self, result: Result) -> Solved:
        return self._solved if self._solved and self._solved.result == result else Solved(result)


def _key(simulated: Simulated) -> tuple:
    """With what `Day` leaves out of `==`, but the hand-outs show."""
    day = simulated.day
    return simulated.plan, day, day.date, day.options.currency

"""What a solve returns."""

from dataclasses import dataclass
from typing import Literal

from orasp.model.day import Day
from orasp.model.plan import Plan, called_in, open_rooms
from orasp.runtime.progress import StopReason

ObjectiveKind = Literal["sampled", "exact", "upper bound"]


@dataclass(frozen=True, kw_only=True)
class Reserve:
    """What one choice of `hold` would mean, on simulated days. Minutes are summed over a day.

    `held` names the rooms in which it holds time, or which it holds whole.
    """

    hold: str
    held: tuple[str, ...]
    rooms: int
    urgent_waiting_min: float
    late_min: float
    room_overtime_min: float
    mean_cost: float
    is_chosen: bool = False


@dataclass(frozen=True, kw_only=True)
class Result:
    """A plan that passed the feasibility check, and its value under the model.

    `day` carries the options that were in effect. `objective` includes `fixed_cost`.
    `bound_statistical` marks a lower bound that rests on sampled scenarios.
    `changes` says in words how the plan differs from the one to keep, if there was one.
    `reserves` are the ways of providing for urgent cases that were compared.
    """

    day: Day
    plan: Plan
    objective: float
    objective_kind: ObjectiveKind
    fixed_cost: float
    seconds: float
    stop_reason: StopReason = "finished"
    lower_bound: float | None = None
    bound_statistical: bool = False
    notes: tuple[str, ...] = ()
    changes: tuple[str, ...] | None = None
    reserves: tuple[Reserve, ...] = ()

    @property
    def model(self) -> str:
        return self.day.options.model

    @property
    def gap(self) -> float | None:
        """The share of the objective that a better plan could save at most."""
        if self.lower_bound is None:
            return None
        return max(0.0, 1 - self.lower_bound / self.objective) if self.objective > 0 else 0.0

    @property
    def stopped(self) -> bool:
        """Whether the time limit or the user cut the run short."""
        return self.stop_reason != "finished"

    @property
    def open_rooms(self) -> tuple[str, ...]:
        return open_rooms(self.day, self.plan)

    @property
    def called_in(self) -> tuple[str, ...]:
        return called_in(self.day, self.plan)

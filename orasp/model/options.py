"""The choices that go with a day: model, method and cost rates."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from numbers import Integral, Real
from zoneinfo import available_timezones

from orasp.model.errors import Problem, refuse

MODELS = ("sp-e", "sp-cvar", "dro-e", "dro-cvar")
BASELINES = ("mean", "sequential", "ro", "ro-rath", "ldr-e", "ldr-cvar")
METHODS = ("auto", "prove", "milp")
DURATIONS = ("lognormal", "clipped", "history")
_PLAIN_SETTINGS = ("I", "IIa", "IIb", "IIc", "IIIa", "IIIb", "IIIc", "IV", "lognormal", "history")
# The planning distribution, off by the doubts: by how many of `mean_doubt` and of `spread_doubt`.
DOUBTS = {"longer": (1, 0), "wider": (0, 1), "longer-wider": (1, 1), "shorter-wider": (-1, 1)}
SETTINGS = (*_PLAIN_SETTINGS, *DOUBTS)
AMBIGUITIES = ("range", "estimates")
FREEDOMS = ("all", "times", "staff")

HOLDS = ("auto", "none", "time", "rooms")
UNPLANNED = ("stated", "log")

MAX_URGENT = 200  # on a usual day
MAX_COST = 1e7
MAX_SCENARIOS = 20_000
MAX_CURRENCY = 12

COSTS = (
    "room_fixed_cost",
    "call_cost",
    "waiting_cost",
    "room_overtime_cost",
    "anesthesiologist_overtime_cost",
    "room_idle_cost",
    "anesthesiologist_idle_cost",
    "surgeon_idle_cost",
    "surgeon_move_cost",
    "surgeon_overtime_cost",
    "late_cost",
)


class Usual(float):
    """A rate that nobody stated, and which therefore follows the preset."""


PRESETS: dict[str, dict[str, float]] = {
    "paper": {"surgeon_idle_cost": Usual(0), "surgeon_move_cost": Usual(0)},
    "practice": {"surgeon_idle_cost": Usual(150), "surgeon_move_cost": Usual(300)},
}

# The paper's three cost structures differ only in what idle time costs.
COST_PRESETS: dict[int, dict[str, float]] = {
    1: {"room_idle_cost": 0, "anesthesiologist_idle_cost": 0},
    2: {"room_idle_cost": 300, "anesthesiologist_idle_cost": 0},
    3: {"room_idle_cost": 300, "anesthesiologist_idle_cost": 100},
}

CHOICES: dict[str, tuple[str, ...]] = {
    "model": MODELS + BASELINES,
    "method": METHODS,
    "durations": DURATIONS,
}
CHOICES |= {"preset": tuple(PRESETS), "may_change": FREEDOMS, "ambiguity": AMBIGUITIES}
CHOICES |= {"preferences": ("on", "off")}
CHOICES |= {"hold": HOLDS, "unplanned": UNPLANNED}
RANGES: dict[str, tuple[float, float]] = {
    "gamma": (0, 0.999),
    "gap": (0, 1),
    "budget": (0, 1),
    "seed": (0, 2**32 - 1),
    "scenarios": (1, MAX_SCENARIOS),
    "time_limit": (0.001, 7 * 24 * 3600),
    "start_step": (1, 60),
    "support_percentile": (0.1, 49),
    "support_widening": (0, 0.95),
    "grace_min": (0, 240),
    "effort": (1, 100),
    "mean_doubt": (0, 0.5),
    "spread_doubt": (0, 2),
    "induction_min": (0, 120),
    "emergence_min": (0, 120),
    "resident_limit": (1, 10),
    "recovery_min": (0, 1440),
    "recovery_beds": (0, 2000),
    "change_cost": (0, MAX_COST),
    "cancel_chance": (0, 0.9),
    "urgent_per_day": (0, MAX_URGENT),
    **dict.fromkeys(COSTS, (0, MAX_COST)),
}
WHOLE_NUMBERS = ("seed", "effort", "scenarios", "start_step", "recovery_beds", "resident_limit")
_OPTIONAL = ("scenarios", "time_limit", "recovery_beds", "ambiguity", "preferences")


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to plan a day. Names match the command line's flags; rates are per hour.

    `scenarios` and `time_limit` (seconds) are chosen by the method when left out.
    `effort` is how many searches are made, of which the best plan is kept.
    `support_percentile` fills a missing `low_min` (and, mirrored, `high_min`).
    `support_widening` stretches every range by that fraction for the robust models.
    `budget` is the share of cases that may leave their mean in the `ro` models.
    `change_cost` weighs each change to a plan that is kept; `grace_min` defines an on-time start.
    `preset` sets the rates that are not stated. `may_change` is how much of the booked plan may:
    `all`, the `times` and the staff, or only the `staff`.
    `ambiguity` is what the DRO models guard against: any distribution in each case's `range`, or
    `estimates` that are off by up to `mean_doubt` and `spread_doubt`. By default the day chooses.
    `resident_limit` is the most cases at once for a physician who directs a resident that day.
    A physician's directed cases begin `induction_min` apart. `recovery_min` is the stay of a
    patient whose case gives none; like `recovery_beds` and `emergence_min`, it only forecasts.
    `urgent_per_day` stands in for a table of urgent cases, and `hold` is what the plan keeps free
    for them. `late_cost` is paid for each hour that a case starts after it is due.
    With `unplanned` as `log`, a day that is read with a case log takes from it the urgent cases and
    the chance of cancellation that it does not state.
    `preferences` steer the search towards what staff expect, and are no cost. By default they are
    on under `practice`.
    `currency` is the sign or name that is shown with costs. `time_zone` is that of the calendars,
    such as America/Chicago, or else this computer's. Neither changes a plan, so `==` ignores them.
    """

    model: str = "sp-e"
    method: str = "auto"
    durations: str = "lognormal"
    gamma: float = 0.95
    gap: float = 0.02
    budget: float = 0.2
    seed: int = 0
    scenarios: int | None = None
    time_limit: float | None = None
    start_step: int = 5
    support_percentile: float = 20
    support_widening: float = 0
    room_fixed_cost: float = 900
    call_cost: float = 1000
    waiting_cost: float = 200
    room_overtime_cost: float = 450
    anesthesiologist_overtime_cost: float = 150
    room_idle_cost: float = 0
    anesthesiologist_idle_cost: float = 0
    change_cost: float = 50
    grace_min: float = 5
    preset: str = "paper"
    may_change: str = "all"
    surgeon_idle_cost: float = PRESETS["paper"]["surgeon_idle_cost"]
    surgeon_move_cost: float = PRESETS["paper"]["surgeon_move_cost"]
    surgeon_overtime_cost: float = 600
    induction_min: float = 10
    emergence_min: float = 10
    resident_limit: int = 2
    recovery_min: float = 60
    recovery_beds: int | None = None
    ambiguity: str | None = None
    mean_doubt: float = 0.05
    spread_doubt: float = 0.25
    effort: int = 1
    late_cost: float = 1200
    cancel_chance: float = 0
    urgent_per_day: float = 0
    hold: str = "auto"
    preferences: str | None = None
    unplanned: str = "stated"
    currency: str = field(default="", compare=False)
    time_zone: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        refuse(self._problems())
        object.__setattr__(self, "time_zone", zone_name(self.time_zone))
        for name, value in PRESETS[self.preset].items():
            if isinstance(getattr(self, name), Usual):
                object.__setattr__(self, name, value)

    @property
    def setting(self) -> str:
        """The simulation setting that draws durations as planning assumes them."""
        return "I" if self.durations == "clipped" else self.durations

    @property
    def has_preferences(self) -> bool:
        return self.preferences == "on" if self.preferences else self.preset == "practice"

    @property
    def family(self) -> str:
        """How the model treats durations: `sp`, `dro`, `mean`, `ro` or `ldr`."""
        return "sp" if self.model == "sequential" else self.model.partition("-")[0]

    @property
    def tail_level(self) -> float:
        """The share of days that the model ignores: gamma for a CVaR, 0 for an expectation."""
        return self.gamma if self.model.endswith("cvar") else 0.0

    def _problems(self) -> Iterator[Problem]:
        for name, allowed in CHOICES.items():
            if (value := getattr(self, name)) not in allowed and (value or name not in _OPTIONAL):
                yield Problem(f"{name} is '{value}'.", f"Choose one of {', '.join(allowed)}.")
        sign = self.currency
        if not (isinstance(sign, str) and sign.isprintable() and len(sign) <= MAX_CURRENCY):
            remedy = f"Give a sign or name of at most {MAX_CURRENCY} characters, such as $ or EUR."
            yield Problem(f"currency is {sign!r:.60}.", remedy)
        if self.time_zone != "" and not zone_name(self.time_zone):
            remedy = "Give a region and its city, such as America/Chicago or Europe/London."
            yield Problem(f"time_zone is {self.time_zone!r:.60}.", remedy)
        for name, (lowest, highest) in RANGES.items():
            value = getattr(self, name)
            if value is None and name in _OPTIONAL:
                continue
            whole = name in WHOLE_NUMBERS
            if not in_range(value, lowest, highest) or (whole and not isinstance(value, Integral)):
                kind = "a whole number" if whole else "a number"
                remedy = f"Give {kind} from {lowest:,.10g} to {highest:,.10g}."
                yield Problem(f"{name} is {value}.", remedy)


@cache
def _zones() -> dict[str, str]:
    return {name.casefold(): name for name in available_timezones() - {"localtime", "Factory"}}


def zone_names() -> list[str]:
    return sorted(_zones().values())


def zone_name(text: object) -> str:
    """A time zone as the IANA database spells it, or "" if there is no such zone."""
    if not (text and isinstance(text, str)):
        return ""
    return _zones().get(text.strip().replace(" ", "_").casefold(), "")


def in_range(value: object, lowest: float, highest: float) -> bool:
    """Whether the value is a finite number within the limits."""
    return isinstance(value, Real) and math.isfinite(value) and lowest <= float(value) <= highest

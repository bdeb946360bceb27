"""The search's effort and temperatures. `python -m benchmarks.gate` checks a change to them.

Temperatures are in cost units (`kernel.annealer.cost_unit`). Effort is counted in moves for each
case, never in seconds, so that a seed always gives the same plan.
"""

from dataclasses import dataclass, replace
from math import inf
from typing import NamedTuple


@dataclass(frozen=True)
class Stage:
    """Annealing on samples of one size, while the temperature falls from hot to cold."""

    moves: float  # for each case
    scenarios: int
    hot: float
    cold: float
    nudge_share: float = 0.2  # of the moves, those that only shift a start
    samples: int = 1  # drawn one after another, so that the plan does not fit one of them
    cycles: int = 1  # times to go from hot to cold, of which the best outcome is kept
    screen_limit: float = inf  # in temperatures: an exchange that looks dearer is not priced
    is_penalised: bool = False  # whether the start's penalties apply, if it has any
    keeps_rooms: bool = False  # whether such a start changes only its people, order and times
    is_exact: bool = False  # whether to anneal the target's objective, and not its guide


class Round(NamedTuple):
    """Runs that go through the same stages, each from one of the best plans so far."""

    message: str
    runs: int
    stages: tuple[Stage, ...]


class Effort(NamedTuple):
    """All that lies between a first plan and the last.

    In each of the `count_phases` the surrogate tries so many other numbers of rooms and calls,
    and then repacks so many of the best with care. Without phases, it is not asked.
    """

    count_phases: tuple[tuple[int, int], ...]
    rounds: tuple[Round, ...]
    tuning: Round


THREADS = 2  # not the number of cores, so that a seed gives the same plan on any machine
SMALL_GROUP = 8  # cases, up to which many short runs beat the surrogate and long runs
PART_CASES = 80  # in each part of a group that is more than twice as large
MAX_SAMPLED_CVAR_CASES = 150  # in a larger day, three moments tell the CVaR better than a sample
MIN_MOVES = 200  # for each case in a stage, with fewer of which needless handovers remain
MIN_VARIETY = 0.15  # of the moves, which a group gets even if all its cases are alike
DOUBT = 0.5  # by which the surrogate may misjudge a plan, in cost units times the root of the cases
MIN_GAIN = 0.0015  # of a given plan's cost: a smaller gain is noise, and no reason to move cases

_GREEDY = Stage(300, 64, 1.0, 0.02, nudge_share=0.3)
_RESTART = Stage(4000, 128, 4.0, 0.01, nudge_share=0.3, cycles=25, is_exact=True)
_STAFF = Stage(400, 32, 0.8, 0.15, is_penalised=True, keeps_rooms=True)
_FIT = Stage(1600, 64, 0.28, 0.05, samples=3, screen_limit=1.5)
_DEEPEN = Stage(4500, 128, 0.2, 0.04, samples=6, screen_limit=1.5)
_DIRECT = Stage(700, 32, 0.7, 0.25, samples=2, screen_limit=1.5, is_penalised=True)
_MEND = Stage(2500, 128, 0.6, 0.01, nudge_share=0.25, cycles=6)
_COOL = Stage(200, 128, 0.04, 0.004, nudge_share=0.6, screen_limit=1.5)
_COOL_EXACT = replace(_COOL, is_exact=True)
_DEEPEN_EXACT = replace(_DEEPEN, moves=3000, hot=0.15, is_exact=True)
_REFINE = Stage(600, 256, 0.06, 0.005, nudge_share=0.4, samples=2, is_exact=True)
_FREEZE = Stage(200, 1024, 0.005, 0.001, nudge_share=0.7, screen_limit=1.5, is_exact=True)
_RETIME = Stage(200, 1024, 0.01, 0.001, nudge_share=1.0, is_exact=True)

_TRYING, _IMPROVING, _TUNING = "Trying other plans", "Improving the plan", "Fine-tuning start times"
_PHASES = ((12, 0), (10, 1), (10, 0), (8, 2))
_FIRST, _LAST = (_STAFF, _FIT, _COOL), Round(_IMPROVING, 2, (_DEEPEN, _COOL))
_TUNE, _TUNE_STARTS = Round(_TUNING, 2, (_REFINE, _FREEZE)), Round(_TUNING, 2, (_RETIME,))

FIRST_PLAN = Round("Making a first plan", 2, (_GREEDY,))
RESTARTS = Round(_TRYING, 6, (_RESTART, _COOL_EXACT))

# Afresh. The surrogate misjudges a CVaR most, and good plans lie furthest apart in a worst case.
FOR_MEAN = Effort(_PHASES, (Round(_TRYING, 4, _FIRST), _LAST), _TUNE)
FOR_CVAR = Effort(_PHASES, (Round(_TRYING, 10, _FIRST), _LAST), _TUNE)
FOR_WORST_CASE = Effort(
    _PHASES,
    (
        Round(_TRYING, 10, (_STAFF, _FIT, _COOL_EXACT)),
        Round(_IMPROVING, 4, (_DEEPEN, _COOL_EXACT)),
        Round(_IMPROVING, 2, (_DEEPEN_EXACT, _COOL_EXACT)),
    ),
    _TUNE,
)

# From a given plan, by how much of it may change.
WARM = {
    "anything": Effort(
        _PHASES[1:2],
        (Round(_IMPROVING, 2, (_STAFF, _FIT, _COOL_EXACT)),),
        Round(_TUNING, 2, (_FREEZE,)),
    ),
    "few changes": Effort(
        (),
        (_TUNE_STARTS, *[Round("Looking for the fewest changes", 2, (_MEND, _COOL))] * 2),
        _TUNE_STARTS,
    ),
    "starts": Effort((), (), _TUNE_STARTS),
}

TEAMS = (
    Round("Forming the teams", 4, (_DIRECT, replace(_FIT, moves=600), _COOL)),
    Round("Forming the teams", 2, (_DIRECT, _FIT, _COOL)),
)
BREAK_TIES = Round(
    "Choosing the best plan for ordinary days", 2, (Stage(700, 48, 0.25, 0.002, 0.4, samples=2),)
)

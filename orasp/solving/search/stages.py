"""The stages that annealing runs go through, in each round of the search."""

from dataclasses import dataclass, replace
from math import inf
from typing import Literal, NamedTuple

COLD = 0.002
FEW_CASES, MANY_CASES = 50, 300


@dataclass(frozen=True)
class Stage:
    """Moves for each case on samples of one size, while the temperature falls from hot to cold."""

    moves: float
    size: int
    hot: float
    cold: float
    nudge_share: float = 0.3
    samples: int = 1  # fresh samples, so that the plan does not fit one of them
    cycles: int = 1  # times to go from hot to cold on each sample, keeping the best outcome
    trials: float = 0  # changes of fixed costs to try afterwards, for each case
    thrifty: bool = False  # whether every other run tries to do with fewer calls
    stays_open: bool = False  # whether such a run, if nobody is called, leaves the rooms open
    fewer_rooms: bool = False  # whether every run tries to do with fewer rooms
    keeps_rooms: bool = False  # whether cases stay in their rooms, while order and people change
    restaffs: bool = False  # whether moves give people out anew, as if all cases ran long
    is_rough: bool = False  # whether the target's quicker stand-in will do
    is_timetable: bool = False  # whether this first stage plans the target's long day instead
    trust: float = inf  # exchanges that look dearer by this many temperatures are not tried


Stages = tuple[Stage, ...]
# A search begins afresh, from another model's plan, or from this model's for a like day.
Origin = Literal["afresh", "other model", "like day"]
# Durations are ordinary, tilted toward bad days, or at the ends of their ranges. Outlines misjudge
# sizes most on tilted ones, and good plans lie furthest apart on steep ones. Those are long
# where the day on which all cases run long decides the cost, and can be timetabled.
Terrain = Literal["even", "tilted", "steep", "long"]


class Heat(NamedTuple):
    """A round among the best outlines, or among the best plans of the round before.

    Plans with more rooms than people improve slowly. For each person that they are short, they
    enter as if they were cheaper by `credit` cost units. Up to `fresh` runs try other rooms.
    """

    runs: int
    stages: Stages
    credit: float = 0
    fresh: int = 0


class Programme(NamedTuple):
    """Each of the survey's `phases` tries so many changes, and repacks so many sizes with care.

    `doubt` is how far outlines may misjudge a size, in cost units times the root of the cases.
    Over a day of `MANY_CASES` luck evens out, and the `few_heats` will do, if there are any.
    If it `needs_trust`, groups that outlines misjudge leave after the first heat.
    """

    phases: tuple[tuple[int, int], ...]
    doubt: float
    heats: tuple[Heat, ...]
    few_heats: tuple[Heat, ...] = ()
    needs_trust: bool = True

    def heats_for(self, cases: int) -> tuple[Heat, ...]:
        return self.few_heats if self.few_heats and cases >= MANY_CASES else self.heats


class Reworking(NamedTuple):
    """How to improve a given plan: its starts alone, anything, with few changes, or briefly."""

    retime: Stages
    rearrange: Stages
    mend: Stages
    refit: Stages


SETTLE = Stage(300, 128, 0.05, COLD, nudge_share=0.5, trials=0.12)
PILOT = (Stage(300, 64, 1.0, 0.02),)
SKETCH = (Stage(800, 32, 3.0, 0.6, samples=2, thrifty=True), Stage(800, 64, 0.6, 0.05), SETTLE)
EXPLORE = (
    Stage(3000, 32, 3.0, 0.8, nudge_share=0.15, samples=4, thrifty=True),
    Stage(1200, 32, 0.8, 0.35, nudge_share=0.2, samples=2, thrifty=True),
    Stage(1600, 64, 0.35, 0.06, nudge_share=0.2, samples=2),
    SETTLE,
)
_STAFF = Stage(400, 32, 0.8, 0.15, nudge_share=0.25, keeps_rooms=True, is_rough=True)
_FIT = Stage(1600, 64, 0.28, 0.05, nudge_share=0.2, samples=3, trust=1.5, is_rough=True)
_DEEPEN = Stage(4500, 128, 0.2, 0.04, nudge_share=0.18, samples=6, trust=1.5)
_COOL = Stage(200, 128, 0.04, 0.004, nudge_share=0.6, trust=1.5)
_FIRST = (_STAFF, _FIT, _COOL)
_SECOND = Heat(2, (_DEEPEN, replace(_COOL, size=256)))

# On steep terrain, choosing among the runs at each step down beats heating them up again.
_STEEP_STAFF = replace(_STAFF, moves=300, hot=1.0, nudge_share=0.1, restaffs=True)
_STEP = Stage(2000, 64, 0.25, 0.04, nudge_share=0.08, trust=1.5, restaffs=True, is_rough=True)
_TRUE_STEP = replace(_STEP, moves=900, hot=0.1, cold=0.02, nudge_share=0.2, is_rough=False)
_QUENCH = Stage(150, 128, 0.05, 0.004, nudge_share=0.4, trust=2.5, restaffs=True)
_TRIAL = (_STEEP_STAFF, replace(_STEP, moves=600, cold=0.05), _QUENCH)
_LADDER = (
    Heat(18, _TRIAL),
    Heat(6, (_STEP, _QUENCH), credit=3),
    Heat(4, (replace(_STEP, hot=0.17, cold=0.03), _QUENCH), credit=1.5),
    Heat(4, (_TRUE_STEP, _QUENCH)),
    Heat(2, (replace(_TRUE_STEP, hot=0.07, cold=0.015), _QUENCH)),
)
_SHORT_LADDER = (Heat(8, _TRIAL), Heat(4, (_STEP, _QUENCH), credit=3), _LADDER[-1])

# Plans from equally good timetables differ, so many of them race.
_TIMETABLE = Stage(7000, 1, 0.4, 0.02, is_timetable=True)
_DRAFT, _FAIR_COPY = (replace(_TIMETABLE, moves=3000), _QUENCH), (_TIMETABLE, _QUENCH)
_TIMETABLES = (
    Heat(8, _DRAFT),
    Heat(8, _FAIR_COPY, credit=2, fresh=2),
    Heat(6, (replace(_TIMETABLE, moves=14_000), _QUENCH), credit=2),
    Heat(4, (replace(_TRUE_STEP, moves=1200, hot=0.12), _QUENCH), credit=1.5),
    _LADDER[-1],
)
_FEW_TIMETABLES = (Heat(6, _DRAFT), Heat(4, _FAIR_COPY, credit=2), _LADDER[-1])

_SURVEY, _BRIEF_SURVEY = ((12, 0), (10, 1), (10, 0), (8, 2)), ((10, 1),)
_WIDE_SURVEY = ((18, 0), (16, 1), (16, 0), (12, 2))
_CLOSE_SURVEY = (*_SURVEY[:2], (10, 3), (8, 5))
_LIKE_DAY = Programme(
    _BRIEF_SURVEY, 0.2, (Heat(2, (_STAFF, replace(_FIT, moves=2000, hot=0.22), _COOL)),)
)

PROGRAMMES: dict[tuple[Terrain, Origin], Programme] = {
    ("even", "afresh"): Programme(_SURVEY, 0.2, (Heat(4, _FIRST), _SECOND)),
    ("tilted", "afresh"): Programme(
        _WIDE_SURVEY, 0.7, (Heat(10, _FIRST), _SECOND), (Heat(6, _FIRST), _SECOND)
    ),
    ("steep", "afresh"): Programme(_CLOSE_SURVEY, 0.3, _LADDER, _SHORT_LADDER),
    ("long", "afresh"): Programme(
        _CLOSE_SURVEY, 0.3, _TIMETABLES, _FEW_TIMETABLES, needs_trust=False
    ),
    ("even", "other model"): Programme(_SURVEY[:2], 0.2, (Heat(4, _FIRST),)),
    ("tilted", "other model"): Programme(_SURVEY[:2], 0.4, (Heat(4, _FIRST),)),
    ("steep", "other model"): Programme(_SURVEY[:2], 0.4, (Heat(4, _TRIAL),)),
    ("long", "other model"): Programme(_SURVEY[:2], 0.4, (Heat(4, _DRAFT),)),
    ("even", "like day"): _LIKE_DAY,
    ("tilted", "like day"): _LIKE_DAY,
    ("steep", "like day"): Programme(_BRIEF_SURVEY, 0.7, (Heat(2, _TRIAL),)),
    ("long", "like day"): Programme(_BRIEF_SURVEY, 0.7, (Heat(2, _DRAFT),)),
}
RESTARTS = (Stage(12_000, 256, 2.0, 0.01, cycles=40), SETTLE)
REHEAT = (Stage(1000, 32, 0.8, 0.35, nudge_share=0.2, samples=2, thrifty=True), *EXPLORE[2:])
CLOSE_A_ROOM = (replace(REHEAT[0], moves=2000, hot=1.5, fewer_rooms=True), *REHEAT[1:])
REFINE = (
    Stage(600, 256, 0.06, 0.005, nudge_share=0.4, samples=2),
    Stage(150, 1024, 0.005, COLD / 2, nudge_share=0.8),
)

# Teams are first formed with needless calls, so every other run must do with one fewer.
_FORM = Stage(700, 32, 0.7, 0.25, 0.2, samples=2, thrifty=True, stays_open=True, trust=1.5)
_REFORM = replace(_FORM, moves=1500, size=128, hot=0.25, cold=0.04, samples=3)
TEAMING = (
    Heat(4, (_FORM, Stage(600, 64, 0.25, 0.03, nudge_share=0.2, trust=1.5), _COOL)),
    Heat(2, (_REFORM, _COOL)),
)
LONG_TEAMING = (TEAMING[0], Heat(2, (replace(_REFORM, moves=2500, hot=0.4), _COOL)), TEAMING[1])

ORDINARY = (Stage(700, 48, 0.25, COLD, nudge_share=0.4, samples=2),)
JOIN = (replace(SETTLE, trials=0.1), *REFINE)
TAIL_SEARCH = (
    Stage(1200, 512, 2.5, 0.6, nudge_share=0.15, samples=4, thrifty=True),
    Stage(1200, 1024, 0.6, 0.08, samples=4, thrifty=True),
    Stage(300, 2048, 0.1, 0.02, nudge_share=0.5, trials=0.05),
)
TAIL_REFINE = (
    Stage(250, 2048, 0.08, 0.01, nudge_share=0.5, samples=2),
    Stage(80, 8192, 0.01, COLD, nudge_share=0.85),
)
REWORKING = Reworking(
    retime=(Stage(250, 1024, 0.02, COLD / 2, nudge_share=1.0),),
    rearrange=(
        Stage(700, 64, 1.5, 0.4, nudge_share=0.2, thrifty=True),
        Stage(900, 64, 0.4, 0.05, samples=2),
        SETTLE,
        Stage(200, 512, 0.02, COLD, nudge_share=0.7),
    ),
    mend=(Stage(1500, 128, 0.35, 0.01, nudge_share=0.25, cycles=6), replace(SETTLE, trials=0.1)),
    refit=(
        Stage(900, 32, 1.2, 0.35, nudge_share=0.2, thrifty=True),
        Stage(800, 64, 0.35, 0.05, nudge_share=0.2, samples=2),
        replace(SETTLE, moves=200, trials=0.05),
        Stage(200, 512, 0.03, COLD, nudge_share=0.6),
    ),
)
TAIL_REARRANGE = (
    Stage(500, 1024, 0.6, 0.05, samples=2, thrifty=True),
    Stage(150, 2048, 0.05, COLD, nudge_share=0.6, trials=0.1),
)
TAIL_REWORKING = Reworking(
    retime=(Stage(150, 4096, 0.02, COLD / 2, nudge_share=1.0),),
    rearrange=TAIL_REARRANGE,
    mend=(Stage(600, 1024, 0.35, 0.01, cycles=3, trials=0.05),),
    refit=TAIL_REARRANGE,
)
BRIEF_REFINE = (Stage(250, 512, 0.03, COLD / 2, nudge_share=0.7, trust=1.5),)
BRIEF_TAIL_REFINE = (Stage(150, 3072, 0.04, COLD, nudge_share=0.75, trust=1.5),)


def sized(stages: Stages, scenarios: int | None) -> Stages:
    """The stages, with the user's number of scenarios for the last."""
    return (*stages[:-1], replace(stages[-1], size=scenarios or stages[-1].size))

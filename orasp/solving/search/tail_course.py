"""The search's course for a CVaR: the mean, then a tilted or smooth form, then the CVaR."""

from orasp.solving.search import stages
from orasp.solving.search.course import (
    FINE_TUNING,
    FIRST_PLAN,
    MAX_SMALL_CASES,
    Course,
    Targets,
    explore,
    is_outlined,
    pilot,
    restart_small,
    varied,
    without,
)
from orasp.solving.search.heats import heats
from orasp.solving.search.race import Race
from orasp.solving.search.stages import sized
from orasp.solving.search.tail import DayTail
from orasp.solving.search.targets import mean_target

MAX_TAIL_SEARCH_CASES = 40  # up to here, there is time to search on the CVaR itself
MAX_TAIL_CASES = 150  # in a larger day, three moments tell the tail better than a sample does
GUARDING = "Guarding against bad days"


class TailCourse(Course):
    reworking, brief_refine = stages.TAIL_REWORKING, stages.BRIEF_TAIL_REFINE

    def __init__(self) -> None:
        super().__init__(lambda group, race: mean_target(group, race.rng))

    def targets(self, race: Race) -> Targets:
        return _targets(race, DayTail(race.groups, race.best, race.rng))

    def targets_and_guides(self, race: Race) -> tuple[Targets, Targets]:
        tail = DayTail(race.groups, race.best, race.rng)
        return _targets(race, tail), _guides(race, tail)

    def plan_districts(self, race: Race) -> None:
        _explore(race, DayTail(race.groups, race.best, race.rng), until=0.85, sketch=False)

    def plan_groups(self, race: Race) -> None:
        pilot(race)
        if race.watch.over():
            return
        tail, scenarios = DayTail(race.groups, race.best, race.rng), race.options.scenarios
        if race.num_cases <= MAX_TAIL_SEARCH_CASES:
            _search_tail(race, tail)
        else:
            done = _explore(race, tail, until=0.65)
            race.round(without(tail.smooth_targets(), done), stages.REFINE[:1], 0.75, GUARDING)
        last = stages.TAIL_REFINE if race.num_cases <= MAX_TAIL_CASES else stages.REFINE[1:]
        race.round(_targets(race, tail), sized(last, scenarios), 0.95, FINE_TUNING)


def _targets(race: Race, tail: DayTail) -> Targets:
    return tail.exact_targets() if race.num_cases <= MAX_TAIL_CASES else tail.smooth_targets()


def _guides(race: Race, tail: DayTail) -> Targets:
    return tail.tilted_targets([g for g, group in enumerate(race.groups) if is_outlined(group)])


def _explore(race: Race, tail: DayTail, until: float, sketch: bool = True) -> set[int]:
    return explore(race, tail.smooth_targets() | _guides(race, tail), until, sketch)


def _search_tail(race: Race, tail: DayTail) -> None:
    """Small groups of varied cases need the smooth form's longer search, and a second exact one."""
    guides = _guides(race, tail)
    done = heats(race, guides, until=0.6 if len(guides) == len(race.groups) else 0.1)
    smooth = without(tail.smooth_targets(), done)
    race.round(smooth, stages.SKETCH, 0.15, FIRST_PLAN)
    race.round(varied(race, smooth), stages.EXPLORE, 0.3, "Trying other plans", afresh=True)
    race.round(without(tail.exact_targets(), done), stages.TAIL_SEARCH, 0.65, GUARDING)
    exact = without(tail.exact_targets(), done)
    if race.num_cases <= MAX_SMALL_CASES:
        restart_small(race, exact, until=0.75)
    else:
        race.round(varied(race, exact), stages.TAIL_SEARCH[1:], 0.75, GUARDING)

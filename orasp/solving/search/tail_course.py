"""The search's course for a CVaR: the mean first, then a smooth form, then the CVaR itself."""

from orasp.solving.search import stages
from orasp.solving.search.course import (
    FINE_TUNING,
    MAX_SMALL_CASES,
    Course,
    Targets,
    explore,
    pilot,
    restart_small,
    varied,
)
from orasp.solving.search.race import Race
from orasp.solving.search.stages import sized
from orasp.solving.search.tail import DayTail
from orasp.solving.search.targets import mean_target

MAX_TAIL_SEARCH_CASES = 40  # up to here, there is time to search on the CVaR itself
MAX_TAIL_CASES = 150  # in a larger day, three moments tell the tail better than a sample does
GUARDING = "Guarding against bad days"


class TailCourse(Course):
    reworking, nearing = stages.TAIL_REWORKING, stages.TAIL_NEARING

    def __init__(self) -> None:
        super().__init__(lambda group, race: mean_target(group, race.rng))

    def targets(self, race: Race) -> Targets:
        return self.targets_and_guides(race)[0]

    def targets_and_guides(self, race: Race) -> tuple[Targets, Targets]:
        tail = DayTail(race.groups, race.best, race.rng)
        smooth = tail.smooth_targets()
        return tail.exact_targets() if race.num_cases <= MAX_TAIL_CASES else smooth, smooth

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
            _explore(race, tail, until=0.65)
            race.round(tail.smooth_targets(), stages.REFINE[:1], 0.75, GUARDING)
        if race.num_cases <= MAX_TAIL_CASES:
            race.round(
                tail.exact_targets(), sized(stages.TAIL_REFINE, scenarios), 0.95, FINE_TUNING
            )
        else:
            race.round(
                tail.smooth_targets(), sized(stages.REFINE[1:], scenarios), 0.95, FINE_TUNING
            )


def _explore(race: Race, tail: DayTail, until: float, sketch: bool = True) -> None:
    """Where cases differ, moments are noisy on small samples, so the mean shows the way."""
    explore(race, tail.smooth_targets() | varied(race, tail.mean_targets()), 0.77 * until, sketch)
    race.round(varied(race, tail.smooth_targets()), stages.TAIL_REHEAT, until, GUARDING)


def _search_tail(race: Race, tail: DayTail) -> None:
    """Groups of varied cases need the smooth form's longer search, and a second exact one."""
    race.round(tail.smooth_targets(), stages.SKETCH, 0.1, "Making a first plan")
    race.round(
        varied(race, tail.smooth_targets()), stages.EXPLORE, 0.2, "Trying other plans", afresh=True
    )
    race.round(
        varied(race, tail.smooth_targets()), stages.CLOSE_A_ROOM, 0.3, "Trying with fewer rooms"
    )
    race.round(tail.exact_targets(), stages.TAIL_SEARCH, 0.65, GUARDING)
    if race.num_cases <= MAX_SMALL_CASES:
        restart_small(race, tail.exact_targets(), until=0.75)
    else:
        race.round(varied(race, tail.exact_targets()), stages.TAIL_SEARCH[1:], 0.75, GUARDING)

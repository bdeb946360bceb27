"""A short search from the plan for the same day under other costs, or under another model."""

from orasp.model.instance import Instance
from orasp.model.plan import Plan
from orasp.runtime.progress import Watch
from orasp.solving.search.course import (
    FINE_TUNING,
    MAX_SMALL_CASES,
    Course,
    finish,
    is_varied,
    restart_small,
)
from orasp.solving.search.districts import districts
from orasp.solving.search.greedy import old_layout, repaired
from orasp.solving.search.race import open_race


def gains_by_a_start(groups: list[Instance]) -> bool:
    """Small groups and alike cases are planned quickly afresh; teams and districts by stages."""
    large = [group for group in groups if group.num_cases > MAX_SMALL_CASES]
    return (
        2 * sum(group.num_cases for group in large) > sum(group.num_cases for group in groups)
        and not any(group.teams for group in groups)
        and all(is_varied(group) and districts(group) == [group] for group in large)
    )


def search_near(
    groups: list[Instance], plan: Plan, watch: Watch, course: Course, far: bool
) -> Plan:
    """The best plan found from `plan`, which is `far` if it was made under another model."""
    stages = course.nearing
    with open_race(groups, watch) as race:
        race.best = {g: repaired(group, old_layout(group, plan)) for g, group in enumerate(groups)}
        targets, guides = course.targets_and_guides(race)
        race.round(guides, stages.retime, 0.1, FINE_TUNING)
        large = {g: guides[g] for g in restart_small(race, targets, until=0.2)}
        rounds = stages.far if far else stages.close
        for done, steps in enumerate(rounds, start=1):
            race.round(large, steps, 0.2 + 0.6 * done / len(rounds), "Improving the plan")
        finish(race, targets, stages.finish)
        course.break_ties(race)
        return race.plan()

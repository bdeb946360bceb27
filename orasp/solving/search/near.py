"""A short search from the plan for the same day under another model, costs or resources."""

from orasp.model.instance import Instance
from orasp.model.plan import Plan
from orasp.runtime.progress import Watch
from orasp.solving.search import stages
from orasp.solving.search.course import (
    MAX_SMALL_CASES,
    Course,
    finish,
    is_outlined,
    restart_small,
    without,
)
from orasp.solving.search.districts import districts
from orasp.solving.search.greedy import old_layout, repaired
from orasp.solving.search.heats import heats
from orasp.solving.search.race import open_race


def gains_by_a_start(groups: list[Instance]) -> bool:
    """Small groups and alike cases are planned quickly afresh; teams and districts by stages."""
    large = [group for group in groups if group.num_cases > MAX_SMALL_CASES]
    return (
        2 * sum(group.num_cases for group in large) > sum(group.num_cases for group in groups)
        and not any(group.teams for group in groups)
        and all(is_outlined(group) and districts(group) == [group] for group in large)
    )


def search_near(
    groups: list[Instance], plan: Plan, watch: Watch, course: Course, origin: stages.Origin
) -> Plan:
    with open_race(groups, watch) as race:
        race.best = {g: repaired(group, old_layout(group, plan)) for g, group in enumerate(groups)}
        targets, guides = course.targets_and_guides(race)
        restart_small(race, targets, until=0.1)
        done = heats(race, guides, until=0.8, origin=origin)
        race.round(without(guides, done), stages.REHEAT, 0.8, "Improving the plan")
        finish(race, targets, course.brief_refine)
        course.break_ties(race)
        return race.plan()

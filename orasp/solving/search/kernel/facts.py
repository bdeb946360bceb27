"""Write into the kernel's graph what no move changes."""

import numpy as np

from orasp.model.arrays.instance import Instance
from orasp.model.arrays.lanes import Teams
from orasp.model.eligibility import session_needs, session_owners
from orasp.model.order import rank
from orasp.solving.search.kernel.preferences import Preferences
from orasp.solving.search.kernel.state import (
    ALONE,
    LIST_TURN,
    NURSE,
    OTHERS,
    PERSON,
    PHYSICIAN,
    RANK,
    RESIDENT,
    ROOM,
    ROOM_TURN,
    SUPERVISOR,
    Graph,
)

LIST_SHARE = 0.6


def handover_fee(instance: Instance) -> float:
    """In tie fees. Teams offer many handovers that save next to nothing."""
    return min(1 + instance.num_cases / 3, 15) if instance.teams else 1


def describe(graph: Graph, instance: Instance) -> None:
    graph["handover_fee"] = handover_fee(instance)
    _cases(graph, instance)
    _lanes(graph, instance)
    _choices(graph, instance)
    if instance.has_order_rules:
        _turns(graph, instance)
    if instance.has_blocks:
        _blocks(graph, instance)
    if instance.teams:
        _teams(graph, instance, instance.teams)


def prefer(graph: Graph, instance: Instance, wishes: Preferences) -> None:
    cases, first = graph["facts"][: instance.num_cases], instance.num_cases + len(instance.rooms)
    staff = graph["facts"][first : first + len(instance.staff)]
    cases["mean"], cases["staffed_until"] = instance.mean, wishes.staffed_until
    cases["has_begun"] = wishes.has_begun
    staff["must_leave"], staff["is_nobody"] = instance.must_leave, wishes.is_nobody
    for name in ("after_shift_fee", "overstay_fee", "new_team_fee", "opens_on_time"):
        graph[name] = getattr(wishes, name)


def _cases(graph: Graph, instance: Instance) -> None:
    cases = graph["facts"][: instance.num_cases]
    cases["start"], cases["end"] = instance.earliest, instance.latest
    cases["delay_rate"] = instance.waiting_rate
    cases["start_by"], cases["late_rate"] = instance.start_by, instance.late_rate
    cases["old_lane"] = -1
    own_list = instance.needed_lanes == instance.spans["surgeon"].start + instance.lists[:, None]
    column = OTHERS + np.column_stack([own_list, np.ones(len(cases))]).argmax(axis=1)
    cases["list_column"] = np.where(own_list.any(axis=1), column, graph["num_columns"])


def _lanes(graph: Graph, instance: Instance) -> None:
    given = instance.lanes
    lanes = graph["facts"][instance.num_cases :][: len(given)]
    lanes["start"], lanes["end"], lanes["length"] = given.start, given.end, given.turnover
    lanes["delay_rate"] = given.overtime_rate + given.idle_rate
    for name in ("idle_rate", "gap_rate", "move_cost", "units", "overlap"):
        lanes[name] = getattr(given, name)
    graph["list_share"] = LIST_SHARE * bool(given.gap_rate.any() or given.move_cost.any())


def _choices(graph: Graph, instance: Instance) -> None:
    count = first = instance.num_cases
    for kind, resources in ((ROOM, instance.rooms), (PERSON, instance.staff)):
        span = slice(first, first := first + len(resources))
        tie = graph["tie_fee"] * (3 + np.linspace(0, 0.1, len(resources)))
        graph["facts"]["opening_cost"][span] = (resources.standing_cost + tie) * resources.optional
        graph["allowed"][span, :count] = resources.allowed.T
        graph["facts"]["num_choices"][:count, kind] = resources.allowed.sum(axis=1)
        allowed_first = np.argsort(~resources.allowed, axis=1, kind="stable")
        graph["choices"][kind, : len(resources), :count] = span.start + allowed_first.T


def _turns(graph: Graph, instance: Instance) -> None:
    cases, turns, graph["ordered"] = instance.day.cases, graph["facts"]["turns"], True
    turns[: len(cases), RANK] = [1 + rank(case) for case in cases]
    for which, name in ((ROOM_TURN, "room_order"), (LIST_TURN, "list_order")):
        numbers = [None if c.is_fixed_in_the_past else getattr(c, name) for c in cases]
        given = sorted({number for number in numbers if number is not None})
        places: dict[int | None, int] = {number: k for k, number in enumerate(given, start=1)}
        turns[: len(cases), which] = [places.get(number, 0) for number in numbers]
    turns[len(cases) :][instance.spans["surgeon"], LIST_TURN] = 1  # these lanes are lists


def _blocks(graph: Graph, instance: Instance) -> None:
    day, facts = instance.day, graph["facts"]
    owners = session_owners(day.rooms)
    needs = [None if c.is_fixed_in_the_past else session_needs(c, owners) for c in day.cases]
    samples = {own: case for own, case in zip(needs, day.cases, strict=True) if own}
    kinds = {own: k for k, own in enumerate(samples)}
    facts["kind"][: len(day.cases)] = [kinds[own] if own else -1 for own in needs]
    windows: list[tuple[int, int, int]] = [(-1, 0, 0)]
    for lane, room in enumerate(day.rooms, start=len(day.cases)):
        if instance.divided[lane - len(day.cases)]:
            own = [(kinds[name], *span) for name, c in samples.items() for span in room.windows(c)]
            facts["blocks"][lane] = len(windows), len(windows) + len(own)
            graph["split_blocks"] |= len({kind for kind, *_ in own}) < len(own)
            windows += own
    graph["windows"][: len(windows)] = windows


def _teams(graph: Graph, instance: Instance, teams: Teams) -> None:
    count, facts, graph["induction"] = instance.num_cases, graph["facts"], teams.induction
    graph["resident_limit"] = teams.resident_limit
    first = count + len(instance.rooms)
    staff = slice(first, first + len(instance.staff))
    roles = [teams.is_resident, teams.is_directed, teams.is_physician]
    facts["role"][staff] = np.select(roles, [RESIDENT, NURSE, PHYSICIAN], ALONE)
    facts["limit"][staff], facts["zone"][count:first] = teams.limit, teams.zone
    facts["binds_zone"][:count] = teams.binds_zone
    graph["may_direct"][staff, :count] = teams.may_direct.T
    facts["num_choices"][:count, SUPERVISOR] = teams.may_direct.sum(axis=1)
    able_first = np.argsort(~teams.may_direct, axis=1, kind="stable")
    graph["choices"][SUPERVISOR, : len(instance.staff), :count] = first + able_first.T

"""Python's handle on the compiled annealer: one plan for one group, improved in place."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from orasp.model.arrays import Floats, Ints
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.errors import Problem, refuse
from orasp.runtime.memory import blank_record
from orasp.runtime.packs import WIDTH, aligned_zeros
from orasp.solving.search.kernel import state
from orasp.solving.search.kernel.anneal import anneal
from orasp.solving.search.kernel.facts import describe, handover_fee, prefer
from orasp.solving.search.kernel.objective import Objective
from orasp.solving.search.kernel.preferences import Preferences
from orasp.solving.search.kernel.pricing import price_all
from orasp.solving.search.kernel.state import OTHERS, PERSON, ROOM
from orasp.solving.search.kernel.teams import LOAD_FEE

START_SLACK = 0.4
TIE_FEE = 0.01  # in cost units: for a change of room, a handover, or a lane that costs nothing
Snapshot = Any


def cost_unit(instance: Instance) -> float:
    """About what ten minutes of delay cost: the scale of temperatures and of tie-breaking fees."""
    rooms, staff = instance.rooms, instance.staff
    rate = (
        np.median(instance.waiting_rate[instance.latest > instance.earliest].tolist() or [0])
        + (rooms.overtime_rate + rooms.idle_rate).mean()
    )
    rate = max(rate, (staff.overtime_rate + staff.idle_rate).mean())
    return float(max(10 * rate, rooms.fixed_cost.mean() / 100, 0.01))


def tie_fees(instance: Instance, layout: Layout) -> float:
    """The small fees that the kernel charges for changes of room, handovers and uneven teams."""
    before = instance.predecessors(layout)
    handovers, moves = (
        np.count_nonzero((before[:, kind] >= 0) & (other[before[:, kind]] != other))
        for kind, other in ((ROOM, layout.person), (PERSON, layout.room))
    )
    supervisor, earlier = layout.supervisors, before[:, PERSON]
    splits = np.count_nonzero((earlier >= 0) & (supervisor[earlier] != supervisor))
    loads = np.bincount(supervisor[supervisor >= 0])
    teams = handover_fee(instance) * (handovers + splits) + LOAD_FEE * loads @ (loads - 1) / 2
    return TIE_FEE * cost_unit(instance) * float(moves + teams)


def preferences(instance: Instance, is_anchored: bool = False) -> Preferences:
    """One team a room guides the changes to a kept plan, but is no reason for any."""
    unit = cost_unit(instance)
    wishes = Preferences.of(instance, unit, (handover_fee(instance) + 3) * TIE_FEE * unit)
    most = instance.day.options.change_cost / 3 if is_anchored else np.inf
    return wishes._replace(new_team_fee=min(wishes.new_team_fee, most))


def steering_fees(instance: Instance, layout: Layout, is_anchored: bool) -> float:
    """All that the kernel adds to a plan's objective, but for changes to an old plan."""
    return tie_fees(instance, layout) + preferences(instance, is_anchored).fees(instance, layout)


def change_fees(instance: Instance, layout: Layout, old: Layout) -> float:
    changed = np.array(
        [new != was for new, was in zip(layout[1:4], old[1:4], strict=True)]
        + [layout.supervisors != old.supervisors]
    )
    return instance.day.options.change_cost * np.count_nonzero(changed & (old.start >= 0))


def _size_problems(nodes: int, columns: int) -> Iterator[Problem]:
    if nodes > state.MAX_NODES or columns >= state.MAX_COLUMNS:
        message = "The cases need more surgeons and equipment together than can be planned."
        yield Problem(message, "List only those that a case can have to wait for.")


class Annealer:
    """A plan in the kernel's form. The instance's lanes are numbered after the cases."""

    def __init__(self, instance: Instance, seed: tuple[int, ...]) -> None:
        self.instance = instance
        self.num_cases = count = instance.num_cases
        self.first_lane = (count, count + len(instance.rooms))
        self._graphs = blank_record(state.GRAPH)
        self.graph = self._graphs[0]
        size, width = count + len(instance.lanes) + 1, OTHERS + instance.needed_lanes.shape[1]
        self.graph["team"], width = width, width + bool(instance.teams)
        refuse(_size_problems(size, width))
        self.graph["nobody"], self.graph["num_columns"] = size - 1, width
        self.links = self.graph["links"][: width + 1, :size]  # with a column that is always spare
        self.nodes, self.facts = self.graph["nodes"][:size], self.graph["facts"][:size]
        self.rng = np.random.default_rng(seed)
        self.graph["random"] = self.rng.integers(2**63)
        self.graph["num_cases"] = count
        self.graph["tail"] = 1 - instance.day.options.gamma
        self.graph["step"] = instance.day.options.start_step
        self.unit = cost_unit(instance)
        self.graph["tie_fee"] = TIE_FEE * self.unit
        self.graph["margin"] = self.unit / 2
        self.choose_moves()
        describe(self.graph, instance)
        prefer(self.graph, instance, preferences(instance))

    def anchor(self, old: Layout) -> None:
        """Charge for each change to an old plan, in which -1 marks what it lacks."""
        cases, self.graph["anchored"] = self.facts[: self.num_cases], True
        cases["change_cost"] = self.instance.day.options.change_cost * (old.start >= 0)
        cases["old_start"] = old.start
        prefer(self.graph, self.instance, preferences(self.instance, is_anchored=True))
        for kind, lanes in enumerate((old.room, old.person, old.supervisors)):
            first = self.first_lane[min(kind, PERSON)]
            cases["old_lane"][:, kind] = np.where(lanes < 0, -1, first + lanes)

    def load(self, layout: Layout, objective: Objective, keep_starts: bool = False) -> None:
        """Begin from a plan. Its starts are planned anew unless they are to be kept."""
        nodes, count = self.nodes, self.num_cases
        nodes[:] = 0
        cases = nodes[:count]
        cases["row"] = state.BLOCK * (1 + np.arange(count))
        cases["key"][layout.order] = np.arange(count)
        cases["slack"], cases["start"] = START_SLACK, layout.start
        cases["hold"] = state.HELD_ONCE if keep_starts else state.FREE
        facts = self.facts[:count]
        cases["hold"][(facts["change_cost"] > 0) & (facts["old_start"] == layout.start)] = (
            state.HELD
        )
        self._link(layout)
        self.aim(objective)

    def _link(self, layout: Layout) -> None:
        count, nobody = self.num_cases, self.graph["nobody"]
        self.links["prev"] = self.links["next"] = np.arange(nobody + 1)
        self.links[:, :count] = nobody, nobody, nobody
        held, teams = self.instance.held(layout), self.instance.teams
        if teams:
            owner = np.where(teams.is_physician[layout.person], layout.person, layout.supervisors)
            held = np.column_stack(
                [held, np.where(owner < 0, -1, len(self.instance.rooms) + owner)]
            )
        for links, lanes in zip(self.links, held.T, strict=False):
            prev, following = links["prev"], links["next"]
            for case in layout.order[lanes[layout.order] >= 0]:
                lane = links["lane"][case] = count + lanes[case]
                prev[case], following[case] = prev[lane], lane
                following[prev[lane]], prev[lane] = case, case

    def aim(self, objective: Objective) -> None:
        """Change what is minimised, and price the plan under it."""
        count, self.objective = self.num_cases, objective
        base, scale, values = objective.table()
        size = values.shape[1]
        weights = np.full(size, 1 / size) if objective.weights is None else objective.weights
        self._blocks = aligned_zeros((count + 1, state.BLOCK, -(-size // WIDTH) * WIDTH))
        self._blocks[0, state.WEIGHTS, :size], self.graph["num_scenarios"] = weights, size
        draws = self._blocks[1 : len(values) + 1, state.DRAWS]
        draws[:, :size], draws[:, size:] = values, values[:, :1]
        self.sample = self._blocks.reshape(-1, self._blocks.shape[2])
        cases = self.facts[:count]
        cases["base"], cases["scale"], cases["idle_rate"] = base, scale, objective.rebates
        cases["length"], cases["longest"] = objective.typical, objective.durations.max(axis=1)
        cases["spread"] = objective.spread
        self.graph["risk"], self.graph["risk_weights"] = objective.risk, objective.risk_weights
        self.graph["merge_weight"] = objective.merge_weight
        self.reprice()

    def reprice(self) -> None:
        """Price the plan from scratch, after its facts or nodes were changed from outside."""
        self.nodes["cost"] = self.graph["total"] = self.graph["risk_cost"] = 0
        self.graph["measures"] = self.objective.rest_moments
        if self.objective.risk != state.MEAN:
            self._blocks[1:, [state.COSTS, state.COSTS + 1, state.SUM]] = 0
            self.graph["accounts"][: self.num_cases] = self.nodes["account"] = 0
        if (rest := self.objective.rest) is not None:
            self._blocks[1, state.SUM, : len(rest)] = rest
        price_all(self._graphs, self.sample)

    def charge(self, penalties: Floats | None) -> None:
        """From the next pricing on, charge each case the penalties of its room and its people."""
        first, group = self.first_lane[ROOM], self.instance
        lanes = self.facts[first : first + len(group.rooms) + len(group.staff)]
        lanes["penalty"] = 0 if penalties is None else penalties

    def choose_moves(self, keeps_rooms: bool = False, screen_limit: float = np.inf) -> None:
        """Say which moves are tried: see `Stage`."""
        self.graph["keeps_rooms"], self.graph["screen_limit"] = keeps_rooms, min(screen_limit, 1e9)

    def run(self, moves: int, hot: float, cold: float, nudge_share: float = 0.3) -> None:
        """Anneal, with temperatures in cost units."""
        self.graph["nudge_share"] = nudge_share
        anneal(self._graphs, self.sample, int(moves), hot * self.unit, cold * self.unit)

    @property
    def total(self) -> float:
        """The plan's score, which only compares plans under one objective."""
        return float(self.graph["total"])

    def lanes(self, kind: int) -> Ints:
        """Each case's room or person, as a node."""
        return self.links["lane"][kind, : self.num_cases]

    def snapshot(self) -> Snapshot:
        return self.nodes.copy(), self.links.copy()

    def restore(self, snapshot: Snapshot) -> None:
        self.nodes[:], self.links[:] = snapshot
        self.reprice()

    def layout(self) -> Layout:
        cases = self.nodes[: self.num_cases]
        room, person = (self.lanes(k).astype(int) - self.first_lane[k] for k in (ROOM, PERSON))
        order, supervisor = np.argsort(cases["key"], kind="stable"), None
        if teams := self.instance.teams:
            owner = self.lanes(self.graph["team"]) - self.first_lane[PERSON]
            supervisor = np.where(teams.is_directed[person], owner, -1)
        return Layout(order, room, person, cases["start"].astype(float), supervisor)

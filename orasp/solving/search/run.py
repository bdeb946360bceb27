"""One annealing run on one group: stages of falling temperature and growing samples."""

import threading
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.plan import Plan
from orasp.runtime.progress import Progress, Watch
from orasp.solving.search import params
from orasp.solving.search.construct.greedy import greedy_layout
from orasp.solving.search.kernel.annealer import Annealer
from orasp.solving.search.kernel.objective import Objective
from orasp.solving.search.objectives import Target
from orasp.solving.search.params import Stage

CHUNK = 20_000  # moves between looks at the clock, on a small sample


def variety(group: Instance) -> float:
    """The share of the usual effort that a group needs. Alike cases leave fewer plans to try."""
    kinds = np.unique(np.column_stack([group.mean, group.needed_lanes, group.earliest]), axis=0)
    return max(len(kinds) / group.num_cases, params.MIN_VARIETY)


class Start(NamedTuple):
    """A plan to begin from, or none for a greedy one.

    `penalties` keep cases from the rooms, and then the people, that it is to do without. Its
    starts are then planned anew.
    """

    layout: Layout | None
    penalties: Floats | None = None


class Meter:
    """Adds up the runs' work, and reports it as a share of the whole search."""

    def __init__(self, watch: Watch) -> None:
        self.watch = watch
        self._lock = threading.Lock()
        self.fraction = 0.0
        self.phase("", 0, 1)

    def phase(self, message: str, until: float, work: float) -> None:
        """Spread the coming work over the stretch from here to a fraction."""
        self._message, self._until = message, max(until, self.fraction)
        self._pace = (self._until - self.fraction) / max(work, 1)

    def show(self, plan: Plan) -> None:
        self.watch.report(Progress(self.fraction, self._message, plan=plan))

    def advance(self, work: float) -> None:
        with self._lock:
            self.fraction = min(self.fraction + work * self._pace, self._until)
            self.watch.report(Progress(self.fraction, self._message))


class Run:
    """Improves a group's plan. Its seed alone decides what happens."""

    def __init__(self, annealer: Annealer, number: int, meter: Meter) -> None:
        self.annealer, self.number, self.meter = annealer, number, meter
        self.group: Instance = annealer.instance
        self.rng, self.over = annealer.rng, meter.watch.over

    def improve(self, target: Target, stages: tuple[Stage, ...], start: Start) -> Layout:
        annealer, (layout, penalties) = self.annealer, start
        objective = self._objective(target, stages[0])
        has_rough_starts = layout is None or penalties is not None
        first = layout or greedy_layout(self.group, objective.typical, self.rng)
        annealer.load(first, objective, keep_starts=not has_rough_starts)
        for stage in stages:
            annealer.charge(penalties if stage.is_penalised else None)
            annealer.choose_moves(stage.keeps_rooms and penalties is not None, stage.screen_limit)
            self._stage(target, stage)
        if self.over() and has_rough_starts:  # a hot plan is far worse than the same plan cooled
            annealer.run(min(300 * self.group.num_cases, 2 * CHUNK), 0.1, 0.002)
        return annealer.layout()

    def _objective(self, target: Target, stage: Stage) -> Objective:
        if stage.is_exact:
            return target.objective(stage.scenarios * target.sample_factor, self.number, self.rng)
        return target.guide(stage.scenarios, self.number, self.rng)

    def _stage(self, target: Target, stage: Stage) -> None:
        work = stage.moves * self.group.num_cases / stage.samples / stage.cycles
        moves = work * self._share_of_moves(target, stage)
        for hot, cold in pairwise(np.geomspace(stage.hot, stage.cold, stage.samples + 1)):
            if not self.over():
                self.annealer.aim(self._objective(target, stage))
                self._anneal(stage, work, moves, hot, cold)

    def _share_of_moves(self, target: Target, stage: Stage) -> float:
        """Larger samples get fewer moves, and so do alike cases."""
        share = max(variety(self.group), min(params.MIN_MOVES / stage.moves, 1))
        return share * target.sample_factor ** (-0.5 * stage.is_exact)

    def _anneal(self, stage: Stage, work: float, moves: float, hot: float, cold: float) -> None:
        """Make the `moves` of each cycle, and report them as so much `work`."""
        annealer = self.annealer
        chunks = int(moves * (1 + annealer.objective.durations.shape[1] / 500) // CHUNK) + 1
        outcomes = []
        for _ in range(stage.cycles):
            for first, last in pairwise(np.geomspace(hot, cold, chunks + 1)):
                if not self.over():
                    annealer.run(int(moves / chunks), first, last, stage.nudge_share)
                    self.meter.advance(work / chunks)
            outcomes.append((annealer.total, annealer.snapshot()))
        if stage.cycles > 1:
            annealer.restore(min(outcomes, key=lambda outcome: outcome[0])[1])

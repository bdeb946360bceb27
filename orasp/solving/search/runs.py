"""One annealing run on one group: stages of falling temperature and growing samples."""

import threading
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Floats
from orasp.model.instance import Instance, Layout
from orasp.model.plan import Plan
from orasp.runtime.progress import Progress, Watch
from orasp.solving.search.annealer import Annealer
from orasp.solving.search.fixed_costs import search_fixed_costs, thrift_tolls
from orasp.solving.search.greedy import greedy_layout
from orasp.solving.search.objective import Objective
from orasp.solving.search.stages import COLD, Stage
from orasp.solving.search.targets import Target
from orasp.solving.search.timetable.timetabler import Timetabler

CHUNK = 20_000  # moves between looks at the clock, on a small sample
LIST_EFFORT = 0.8  # where whole lists move, there is less to explore


class Start(NamedTuple):
    """A plan to begin from. One from an outline has rough starts, and `tolls` to keep to it."""

    layout: Layout
    tolls: Floats | None = None


class Meter:
    """Adds up the runs' work, and reports it as a share of the whole search."""

    def __init__(self, watch: Watch) -> None:
        self.watch = watch
        self._lock = threading.Lock()
        self._fraction = 0.0
        self.phase("", 0, 1)

    def phase(self, message: str, until: float, work: float) -> None:
        """Spread the coming work over the stretch from here to a fraction."""
        self._message, self._until = message, max(until, self._fraction)
        self._pace = (self._until - self._fraction) / max(work, 1)

    def show(self, plan: Plan) -> None:
        self.watch.report(Progress(self._fraction, self._message, plan=plan))

    def advance(self, work: float) -> None:
        with self._lock:
            self._fraction = min(self._fraction + work * self._pace, self._until)
            self.watch.report(Progress(self._fraction, self._message))


class Run:
    """Improves a group's plan. Its seed alone decides what happens."""

    def __init__(self, annealer: Annealer, number: int, meter: Meter) -> None:
        self.annealer, self.number, self.meter = annealer, number, meter
        self.group: Instance = annealer.instance
        self.rng, self.over = annealer.rng, meter.watch.over

    def improve(self, target: Target, stages: tuple[Stage, ...], start: Start | None) -> Layout:
        """Go through the stages from a plan, or from a greedy one."""
        if stages[0].is_timetable:
            start, stages = start and self._timetable(target, stages[0], start), stages[1:]
        objective = target.objective(stages[0].size, self.number, self.rng)
        layout, outlined = start or (None, None)
        first = layout or greedy_layout(self.group, objective.typical, self.rng)
        is_rough = layout is None or outlined is not None
        self.annealer.load(first, objective, keep_starts=not is_rough)
        thrift = thrift_tolls(self.annealer, layout, stages[0])
        for stage in stages:
            tolls = thrift * (stage.fewer_rooms or (stage.thrifty and self.number % 2))
            if stage.keeps_rooms:
                if outlined is None:
                    continue  # only an outline needs staffing
                tolls = outlined
            self.annealer.charge(tolls)
            self.annealer.choose_moves(stage.keeps_rooms, stage.trust, stage.restaffs)
            self._stage(target, stage)
        if self.over() and is_rough:  # a hot plan is far worse than the same plan cooled
            self.annealer.run(min(300 * self.group.num_cases, 2 * CHUNK), 0.1, COLD)
        return self.annealer.layout()

    def _timetable(self, target: Target, stage: Stage, start: Start) -> Start:
        """The plan made anew for the long day, unless time runs out."""
        timetabler = target.long_day and Timetabler(self.group, target.long_day, *start, self.rng)
        if not timetabler or not timetabler.fits:
            return start
        for moves in timetabler.steps(stage.moves * self.group.num_cases, stage.hot, stage.cold):
            self.meter.advance(moves)
            if self.over():
                return start
        return Start(timetabler.layout())

    def _stage(self, target: Target, stage: Stage) -> None:
        for hot, cold in pairwise(np.geomspace(stage.hot, stage.cold, stage.samples + 1)):
            if not self.over():
                rough = target.rough if stage.is_rough else None
                objective = rough or target.objective(stage.size, self.number, self.rng)
                self._anneal(objective, stage, hot, cold)
        if stage.trials and not self.over():
            trials = 5 + round(stage.trials * self.group.num_cases)
            search_fixed_costs(self.annealer, trials, self.over)

    def _anneal(self, objective: Objective, stage: Stage, hot: float, cold: float) -> None:
        annealer = self.annealer
        annealer.aim(objective)
        moves = stage.moves * self.group.num_cases / stage.samples / stage.cycles
        moves *= LIST_EFFORT if annealer.graph["list_share"] and stage.hot > 0.3 else 1
        chunks = int(moves * (1 + objective.durations.shape[1] / 500) // CHUNK) + 1
        outcomes = []
        for _ in range(stage.cycles):
            for first, last in pairwise(np.geomspace(hot, cold, chunks + 1)):
                if not self.over():
                    annealer.run(int(moves / chunks), first, last, stage.nudge_share)
                    self.meter.advance(moves / chunks)
            outcomes.append((annealer.total, annealer.snapshot()))
        if stage.cycles > 1:
            annealer.restore(min(outcomes, key=lambda outcome: outcome[0])[1])

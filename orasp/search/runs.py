"""One annealing run on one group, from a first plan to a polished one."""

import threading
from dataclasses import dataclass

import numpy as np

from orasp.instance import Instance, Layout
from orasp.progress import Progress, Watch
from orasp.search.annealer import Annealer
from orasp.search.fixed_costs import search_fixed_costs
from orasp.search.greedy import greedy_layout
from orasp.search.objective import Objective
from orasp.search.targets import Target

CHUNK = 20_000  # moves between looks at the clock, at the smallest sample
COLD = 0.002


@dataclass(frozen=True)
class Stage:
    """Moves a case on samples of one size, while the temperature falls from hot to cold."""

    moves: int
    size: int
    hot: float
    cold: float
    nudge_share: float = 0.3
    samples: int = 1
    trials: float = 0  # changes of fixed costs to try afterwards, for each case


class Meter:
    """Adds up the runs' work, and reports it as a share of the whole search."""

    def __init__(self, watch: Watch) -> None:
        self.watch = watch
        self._lock = threading.Lock()
        self.phase("", 0, 0, 1)

    def phase(self, message: str, first: float, last: float, work: float) -> None:
        self._message, self._first, self._last = message, first, last
        self._work, self._done = work, 0.0

    def advance(self, work: float) -> None:
        with self._lock:
            self._done += work
            share = min(self._done / self._work, 1)
            fraction = self._first + share * (self._last - self._first)
            self.watch.report(Progress(fraction, self._message))


class Run:
    """A plan for a group that stages improve. Its seed alone decides what happens."""

    def __init__(self, group: Instance, seed: tuple[int, ...], meter: Meter) -> None:
        self.group, self.meter, self.number = group, meter, seed[-1]
        self.rng = np.random.default_rng(seed)
        self.annealer = Annealer(group, seed)

    def begin(self, target: Target, layout: Layout | None = None) -> None:
        objective = target.objective(64, self.number, self.rng)
        first = layout or greedy_layout(self.group, objective.typical, self.rng)
        self.annealer.load(first, objective, keep_starts=layout is not None)

    def improve(self, target: Target, stages: tuple[Stage, ...]) -> Layout:
        for stage in stages:
            temperatures = np.geomspace(stage.hot, stage.cold, stage.samples + 1)
            for hot, cold in zip(temperatures, temperatures[1:], strict=False):
                if not self.meter.watch.over():
                    self.anneal(
                        target.objective(stage.size, self.number, self.rng), stage, hot, cold
                    )
            if stage.trials and not self.meter.watch.over():
                trials = 4 + round(stage.trials * self.group.num_cases)
                search_fixed_costs(self.annealer, trials, self.rng, self.meter.watch.over)
        if self.meter.watch.over():  # a hot plan is far worse than the same plan cooled
            self.annealer.run(min(200 * self.group.num_cases, CHUNK), 0.1, COLD)
        return self.annealer.layout()

    def anneal(self, objective: Objective, stage: Stage, hot: float, cold: float) -> None:
        self.annealer.aim(objective)
        moves = stage.moves * self.group.num_cases / stage.samples
        chunks = int(moves * (1 + objective.durations.shape[1] / 500) // CHUNK) + 1
        temperatures = np.geomspace(hot, cold, chunks + 1)
        for first, last in zip(temperatures, temperatures[1:], strict=False):
            if self.meter.watch.over():
                break
            self.annealer.run(int(moves / chunks), first, last, stage.nudge_share)
            self.meter.advance(moves / chunks)

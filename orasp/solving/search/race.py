"""Rounds in which runs race on two threads, and each group keeps its best plan."""

from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from itertools import chain

import numpy as np

from orasp.durations.sampling import PLANNING
from orasp.model.instance import Instance, Layout
from orasp.model.plan import Plan
from orasp.runtime.progress import Watch
from orasp.solving.groups import join_plans
from orasp.solving.search.annealer import Annealer, change_fees, tie_fees
from orasp.solving.search.greedy import old_layout, repaired
from orasp.solving.search.runs import Meter, Run, Start
from orasp.solving.search.stages import Stage
from orasp.solving.search.targets import Target

RUNS = 2  # not the number of cores, so that a seed gives the same plan on any machine


class Race:
    """`best[g]` is the best plan so far for group g."""

    def __init__(self, groups: list[Instance], watch: Watch, pool: Executor) -> None:
        self.groups, self.watch, self.pool = groups, watch, pool
        self.num_cases = sum(group.num_cases for group in groups)
        self.options = groups[0].day.options
        self.rng = np.random.default_rng([self.options.seed, PLANNING])
        self.best: dict[int, Layout] = {}
        self.standings: dict[int, list[tuple[float, Layout]]] = {}  # of the last round, best first
        self.anchors: dict[int, Layout] = {}  # old plans, from which every change costs
        self._meter, self._rounds = Meter(watch), 0

    def plan(self) -> Plan:
        return join_plans(group.plan(self.best[g]) for g, group in enumerate(self.groups))

    def regroup(self, groups: list[Instance]) -> None:
        """Go on with the day cut another way, from the plan so far if there is one."""
        if self.best:
            plan = self.plan()
            self.best = {g: repaired(part, old_layout(part, plan)) for g, part in enumerate(groups)}
        self.groups = groups

    def round(
        self,
        targets: Mapping[int, Target],
        stages: tuple[Stage, ...],
        until: float,
        message: str,
        afresh: bool = False,
        loyalty: float = 0.0,
        starts: Mapping[int, list[Start]] | None = None,
    ) -> dict[int, list[float]]:
        """Race on the groups that have a target; return the scores of each group's runs.

        There is a run from each of the `starts`. Without them, two begin from the group's best
        plan, unless there is none or they are to start afresh. A new plan must beat it by the
        fraction `loyalty`. Once time is up, only groups without a plan are run.
        """
        self._rounds += 1
        racing = [g for g in targets if g not in self.best or not self.watch.over()]
        entrants = {g: starts[g] if starts else [self._start(g, afresh)] * RUNS for g in racing}
        cases = sum(self.groups[g].num_cases * len(entrants[g]) for g in racing)
        self._meter.phase(message, until, cases * sum(stage.moves for stage in stages))
        futures = {
            g: [
                self.pool.submit(self._run, g, number, targets[g], stages, start)
                for number, start in enumerate(entrants[g])
            ]
            for g in racing
        }
        scores = {
            g: self._keep_best(g, targets[g], (future.result() for future in runs), loyalty)
            for g, runs in futures.items()
        }
        if scores and len(self.best) == len(self.groups) and self.watch.is_heard:
            self._meter.show(self.plan())
        return scores

    def _start(self, g: int, afresh: bool) -> Start | None:
        return None if afresh or g not in self.best else Start(self.best[g])

    def _run(
        self, g: int, number: int, target: Target, stages: tuple[Stage, ...], start: Start | None
    ) -> Layout:
        group = self.groups[g]
        annealer = Annealer(group, (group.day.options.seed, g, self._rounds, number))
        if g in self.anchors:
            annealer.anchor(self.anchors[g])
        return Run(annealer, number + self._rounds, self._meter).improve(target, stages, start)

    def _fees(self, g: int, layout: Layout) -> float:
        group, old = self.groups[g], self.anchors.get(g)
        return tie_fees(group, layout) + (0 if old is None else change_fees(group, layout, old))

    def _keep_best(
        self, g: int, target: Target, layouts: Iterable[Layout], loyalty: float
    ) -> list[float]:
        """Each plan is judged as it comes, while the later runs go on."""
        held = [self.best[g]] if g in self.best else []
        judged = [(target.judge(layout), layout) for layout in chain(layouts, held)]
        (scores, entrants), runs = zip(*judged, strict=True), len(judged) - len(held)
        ranks = [score + self._fees(g, layout) for score, layout in judged]
        ranks[runs:] = [rank * (1 - loyalty) for rank in ranks[runs:]]
        self.standings[g] = [(ranks[k], entrants[k]) for k in np.argsort(ranks, kind="stable")]
        self.best[g] = self.standings[g][0][1]
        return list(scores[:runs])


@contextmanager
def open_race(groups: list[Instance], watch: Watch) -> Iterator[Race]:
    with ThreadPoolExecutor(RUNS) as pool:
        yield Race(groups, watch, pool)

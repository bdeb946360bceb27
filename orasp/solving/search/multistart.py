"""Multi-start annealing: rounds of runs on two threads, in which each group keeps its best plan."""

from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from itertools import chain, cycle, islice

import numpy as np

from orasp.durations.sampling import PLANNING
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.plan import Plan
from orasp.runtime.progress import Watch
from orasp.solving.groups import join_plans
from orasp.solving.search import params
from orasp.solving.search.construct.greedy import old_layout, repaired
from orasp.solving.search.kernel.annealer import Annealer, change_fees, cost_unit, steering_fees
from orasp.solving.search.objectives import Target
from orasp.solving.search.params import Round, Stage
from orasp.solving.search.run import Meter, Run, Start

Targets = Mapping[int, Target]  # by the number of the group
Starts = Mapping[int, list[Start]]


def doubt(group: Instance) -> float:
    """By how much a rough price of a plan may be off."""
    return params.DOUBT * cost_unit(group) * group.num_cases**0.5


class MultiStart:
    """`best[g]` is the best plan so far for group g. A new one must beat it by `min_gain`."""

    def __init__(self, groups: list[Instance], watch: Watch, pool: Executor) -> None:
        self.groups, self.watch, self.pool = groups, watch, pool
        self.options = groups[0].day.options
        self.rng = np.random.default_rng([self.options.seed, PLANNING])
        self.best: dict[int, Layout] = {}
        self.anchors: dict[int, Layout] = {}  # old plans, from which every change costs
        self.min_gain = 0.0
        self._meter, self._rounds = Meter(watch), 0

    def plan(self) -> Plan:
        return join_plans(group.plan(self.best[g]) for g, group in enumerate(self.groups))

    def begin_from(self, plan: Plan, charge_changes: bool) -> None:
        """Take a given plan as the best so far, once it is repaired to fit the day."""
        olds = {g: old_layout(group, plan) for g, group in enumerate(self.groups)}
        self.best = {g: repaired(self.groups[g], old) for g, old in olds.items()}
        if charge_changes:
            self.anchors = olds
        else:
            self.min_gain = params.MIN_GAIN

    def regroup(self, groups: list[Instance]) -> None:
        """Go on from the plan so far, with the day cut into other groups."""
        plan, self.groups = self.plan(), groups
        self.best = {g: repaired(group, old_layout(group, plan)) for g, group in enumerate(groups)}

    def halve(
        self,
        targets: Targets,
        rounds: tuple[Round, ...],
        until: float,
        starts: Starts | None = None,
    ) -> None:
        """Successive halving: each round goes on from the leading plans of the round before."""
        began = self._meter.fraction
        for number, own in enumerate(rounds, start=1):
            share = began + (until - began) * number / len(rounds)
            starts = self.round(targets, own, share, starts)

    def round(
        self, targets: Targets, round: Round, until: float, starts: Starts | None = None
    ) -> Starts:
        """Run on the groups that have a target, and return the plans that could yet win.

        The runs take the `starts` in turn. By default they begin from the group's best plan, or
        a greedy one. Progress reaches the fraction `until`. Once time is up, only groups without
        a plan are run.
        """
        self._rounds += 1
        due = [g for g in targets if g not in self.best or not self.watch.over()]
        moves = round.runs * sum(stage.moves for stage in round.stages)
        self._meter.phase(round.message, until, moves * sum(self.groups[g].num_cases for g in due))
        futures = {}
        for g in due:
            own = starts[g] if starts else [Start(self.best.get(g))]
            futures[g] = [
                self.pool.submit(self._run, g, number, targets[g], round.stages, start)
                for number, start in enumerate(islice(cycle(own), round.runs))
            ]
        leaders = {
            g: self._keep_best(g, targets[g], (future.result() for future in runs))
            for g, runs in futures.items()
        }
        if leaders and self.watch.is_heard:
            self._meter.show(self.plan())
        return leaders

    def _run(
        self, g: int, number: int, target: Target, stages: tuple[Stage, ...], start: Start
    ) -> Layout:
        group = self.groups[g]
        annealer = Annealer(group, (group.day.options.seed, g, self._rounds, number))
        if g in self.anchors:
            annealer.anchor(self.anchors[g])
        return Run(annealer, number + self._rounds, self._meter).improve(target, stages, start)

    def _score(self, g: int, target: Target, layout: Layout) -> float:
        group, old = self.groups[g], self.anchors.get(g)
        changes = 0 if old is None else change_fees(group, layout, old)
        score = target.judge(layout) + steering_fees(group, layout, old is not None) + changes
        return score * (1 - self.min_gain * (layout is self.best.get(g)))

    def _keep_best(self, g: int, target: Target, layouts: Iterable[Layout]) -> list[Start]:
        """Each plan is judged as it comes, while the later runs go on."""
        held = [self.best[g]] if g in self.best else []
        scored = [(self._score(g, target, layout), layout) for layout in chain(layouts, held)]
        scored.sort(key=lambda pair: pair[0])
        least, self.best[g] = scored[0]
        limit = least + doubt(self.groups[g]) / 2
        return [Start(layout) for score, layout in scored if score <= limit]


@contextmanager
def multi_start(groups: list[Instance], watch: Watch) -> Iterator[MultiStart]:
    with ThreadPoolExecutor(params.THREADS) as pool:
        yield MultiStart(groups, watch, pool)

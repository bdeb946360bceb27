"""Search a whole day: several runs on each independent group, on two threads."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from orasp.durations.sampling import PLANNING
from orasp.durations.scenarios import Scenarios
from orasp.evaluation.replay import replay
from orasp.evaluation.risk import cvar
from orasp.groups import join_plans, split_day
from orasp.instance import Floats, Instance, Layout
from orasp.plan import Plan
from orasp.progress import Watch
from orasp.search.annealer import cost_unit
from orasp.search.kernel.state import TAIL
from orasp.search.objective import Objective
from orasp.search.runs import COLD, Meter, Run, Stage
from orasp.search.targets import Target, robust_target, sampled_target, variance_aversion

THREADS = 2
RUNS = 2

PILOT = (Stage(300, 64, 1.0, 0.02),)
EXPLORE = (
    Stage(2500, 64, 1.5, 0.05, samples=4),
    Stage(300, 128, 0.05, COLD, nudge_share=0.5, trials=0.3),
)
REFINE = (
    Stage(1000, 256, 0.08, 0.005, nudge_share=0.4, samples=2),
    Stage(200, 1024, 0.005, COLD / 2, nudge_share=0.8),
)
TAIL_ROUNDS = (
    Stage(400, 1024, 0.3, 0.02, nudge_share=0.5, trials=0.1),
    Stage(200, 4096, 0.02, COLD, nudge_share=0.7),
    Stage(60, 8192, 0.005, COLD, nudge_share=0.9),
)
TAIL_WEIGHT = 0.98  # the rest goes to the mean, which orders plans that are alike on bad days


def search(instance: Instance, watch: Watch) -> Plan:
    """The best plan found for the day under its model."""
    with ThreadPoolExecutor(THREADS) as pool:
        return _DaySearch(instance, watch, pool).plan()


class _DaySearch:
    def __init__(self, instance: Instance, watch: Watch, pool: ThreadPoolExecutor) -> None:
        self.options, self.watch, self.pool = instance.day.options, watch, pool
        self.unit, self.meter = cost_unit(instance), Meter(watch)
        self.groups = split_day(instance)
        self.rng = np.random.default_rng([self.options.seed, PLANNING])
        self.runs = [
            [Run(group, (self.options.seed, g, run), self.meter) for run in range(RUNS)]
            for g, group in enumerate(self.groups)
        ]

    def plan(self) -> Plan:
        model, gamma = self.options.model, self.options.gamma
        if model == "sp-cvar":
            layouts = self._minimise_tail()
        else:
            if model == "sp-e":
                targets = [sampled_target(group, self.rng) for group in self.groups]
            else:
                level = gamma if model == "dro-cvar" else 0.0
                targets = [robust_target(group, level, self.watch.over) for group in self.groups]
            layouts = self._round(targets, EXPLORE + REFINE, 0.0, 0.95, fresh=True)
        return join_plans(map(Instance.plan, self.groups, layouts))

    def _round(
        self,
        targets: Sequence[Target],
        stages: tuple[Stage, ...],
        first: float,
        last: float,
        fresh: bool = False,
    ) -> list[Layout]:
        """Take every run through the stages; return each group's best plan."""
        cases = sum(group.num_cases * len(runs) for group, runs in zip(self.groups, self.runs))
        self.meter.phase(
            "Searching for the best plan", first, last, cases * sum(s.moves for s in stages)
        )

        def work(run: Run, target: Target) -> Layout:
            if fresh:
                run.begin(target)
            return run.improve(target, stages)

        futures = [
            [self.pool.submit(work, run, target) for run in runs]
            for runs, target in zip(self.runs, targets, strict=True)
        ]
        best = []
        for runs, target, group_futures in zip(self.runs, targets, futures, strict=True):
            layouts = [future.result() for future in group_futures]
            scores = [target.judge(layout) for layout in layouts]
            best.append(layouts[int(np.argmin(scores))])
        return best

    def _minimise_tail(self) -> list[Layout]:
        """Minimise mean plus variance, group by group; then the whole day's CVaR itself."""
        scenarios = [Scenarios(group.day) for group in self.groups]
        aversion, layouts = 0.0, []
        for k, (stages, first, last) in enumerate(
            ((PILOT, 0, 0.03), (PILOT, 0.03, 0.06), (EXPLORE + REFINE[:1], 0.06, 0.5))
        ):
            targets = [sampled_target(group, self.rng, aversion) for group in self.groups]
            layouts = self._round(targets, stages, first, last, fresh=k == 0)
            costs = self._costs(layouts, [s.sample(4096, self.rng) for s in scenarios])
            aversion = variance_aversion(costs.sum(axis=0), self.options.gamma, self.unit)
        for k, stage in enumerate(TAIL_ROUNDS):
            if self.watch.over():
                break
            layouts = self._tail_round(layouts, scenarios, stage, 0.5 + 0.15 * k)
        return layouts

    def _costs(self, layouts: list[Layout], samples: list[Floats]) -> Floats:
        days = map(replay, self.groups, layouts, samples)
        return np.array([day.operating_cost for day in days])

    def _tail_round(self, layouts, scenarios, stage, first):
        samples = [[s.sample(stage.size, self.rng) for s in scenarios] for _ in range(RUNS)]
        costs = [self._costs(layouts, sample) for sample in samples]
        judging = [s.sample(16384, self.rng) for s in scenarios]
        judged = self._costs(layouts, judging)
        targets = []
        for g, group in enumerate(self.groups):

            def objective(size, run, rng, g=g):
                rest = costs[run].sum(axis=0) - costs[run][g]
                return Objective(
                    samples[run][g], risk=TAIL, risk_weight=TAIL_WEIGHT, rest=rest - rest.mean()
                )

            def judge(layout, g=g, group=group):
                own = replay(group, layout, judging[g]).operating_cost
                return group.fixed_cost(layout) + cvar(
                    judged.sum(axis=0) - judged[g] + own, self.options.gamma
                )

            targets.append(Target(objective, judge))
            for run in self.runs[g]:
                run.annealer.load(layouts[g], objective(0, run.number, None), keep_starts=True)
        new = self._round(targets, (stage,), first, first + 0.15)
        return [min((a, b), key=t.judge) for a, b, t in zip(new, layouts, targets)]

"""Raise a lower bound on the whole day, group by group, towards a plan's value."""

import numpy as np

from orasp.durations.sampling import BOUNDING, draw
from orasp.durations.scenarios import Scenarios
from orasp.evaluation.objective import price
from orasp.evaluation.replay import total_costs
from orasp.model.errors import InputError
from orasp.model.instance import Instance
from orasp.model.plan import Plan
from orasp.runtime.progress import Progress, Watch
from orasp.solving.bounds.group_bound import GroupBound
from orasp.solving.bounds.laws import SAMPLING_MARGIN
from orasp.solving.groups import join_plans, split_day, unusable_cost
from orasp.solving.milp.method import Switches, solve_milp

QUICK_WORK = 1.0  # for each case: steps, and orders priced, that a quick bound may take
QUICK_GAP = 0.005
CEILING_DAYS = 4_000
SWITCHES = Switches(comonotone_start=True)
MILP_SCENARIOS = 100
MAX_MILP_CASES = 30  # on a larger group the MILP's bound stays below the others


class Proof:
    """A plan, its objective, and a lower bound on the objective of every plan."""

    def __init__(self, instance: Instance, plan: Plan, objective: float, watch: Watch) -> None:
        self.plan, self.objective, self._watch = plan, objective, watch
        self._instance, self._options = instance, instance.day.options
        self._bounds = [GroupBound(group, self._value(group)) for group in split_day(instance)]

    @property
    def lower_bound(self) -> float:
        total = unusable_cost(self._instance) + sum(bound.best()[0] for bound in self._bounds)
        return min(total, self.objective)

    @property
    def statistical(self) -> bool:
        return any(bound.best()[1] for bound in self._bounds)

    def raise_quickly(self) -> None:
        """Do the little work that is worth it for any solve."""
        self._raise_patterns(QUICK_WORK * self._instance.num_cases + 10, QUICK_GAP)

    def raise_fully(self) -> None:
        """Go on until the gap is small enough or time is up: patterns first, then the MILP."""
        self.report()
        self._raise_patterns(np.inf, self._options.gap)
        if self._options.family == "ldr" or self._options.model == "sequential":
            return  # the MILP would find another model's plan
        small = [b for b in self._bounds if b.group.num_cases <= MAX_MILP_CASES]
        pending = sorted((b for b in small if b.slack > 1e-4 * b.ceiling), key=lambda b: b.slack)
        while pending and not self._done(self._options.gap):
            share = pending[-1].slack / sum(bound.slack for bound in pending)
            self._run_milp(pending.pop(), share * self._watch.seconds_left)

    def _done(self, gap: float) -> bool:
        return self.lower_bound >= (1 - gap) * self.objective or self._watch.over()

    def _raise_patterns(self, work: float, gap: float) -> None:
        while not self._done(gap):
            ready = [b for b in self._bounds if 0 < b.next_work <= work and b.slack > 0]
            if not ready:
                return
            bound = max(ready, key=lambda b: b.slack / b.next_work)
            work -= bound.next_work
            bound.step(self._watch.over)
            if work == np.inf:
                self.report()

    def report(self) -> None:
        watch = self._watch
        fraction = min(watch.seconds / watch.time_limit, 1)
        watch.report(Progress(fraction, "Raising the bound", self.objective, self.lower_bound))

    def _value(self, group: Instance) -> float:
        """No less than the plan's cost in a group. For SP-CVaR the mean, which is what adds up."""
        layout = group.layout(self.plan)
        if self._options.family == "sp":
            days = draw(group.day, self._options.setting, CEILING_DAYS, BOUNDING)
            costs = total_costs(group, layout, days)
            error = 3 * costs.std() / np.sqrt(CEILING_DAYS)
            return float(costs.mean() + error)
        if group.num_cases == self._instance.num_cases:
            return self.objective - unusable_cost(self._instance)
        return price(group, layout, self._watch.over).objective

    def _run_milp(self, bound: GroupBound, seconds: float) -> None:
        model, scenarios = self._options.model.replace("sp-cvar", "sp-e"), None
        group = Instance.of(bound.group.day.with_options(model=model, gap=self._options.gap / 4))
        if model == "sp-e":
            rng = np.random.default_rng([self._options.seed, BOUNDING])
            scenarios = Scenarios(group.day).sample(self._options.scenarios or MILP_SCENARIOS, rng)

        def follow(progress: Progress) -> None:
            if progress.lower_bound is not None:
                bound.offer(progress.lower_bound * trust, sampled)
            self.report()

        sampled = scenarios is not None
        trust = 1 - SAMPLING_MARGIN * sampled
        start, watch = group.plan(group.layout(self.plan)), Watch(seconds, follow, self._watch.over)
        try:
            outcome = solve_milp(group, watch, switches=SWITCHES, start=start, scenarios=scenarios)
        except InputError:  # too large to build
            return
        follow(Progress(0, "", lower_bound=outcome.lower_bound))
        if outcome.plan is not None:
            self._consider(bound, outcome.plan)

    def _consider(self, bound: GroupBound, part: Plan) -> None:
        """Take a group's new plan if it makes the day's objective lower."""
        others = (b for b in self.plan.bookings if b.case_id not in bound.group.day.case_by_id)
        plan = join_plans([part, Plan(tuple(others))])
        value = price(self._instance, self._instance.layout(plan), self._watch.over).objective
        if value < self.objective * (1 - 1e-4):
            self.plan, self.objective = plan, value
            bound.ceiling = self._value(bound.group)

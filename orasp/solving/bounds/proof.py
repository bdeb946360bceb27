"""Raise a lower bound on the whole day, group by group, towards a plan's value."""

from functools import partial
from typing import Protocol

import numpy as np

from orasp.evaluation.objective import Value
from orasp.model.arrays import Floats
from orasp.model.arrays.direction import with_supervisors
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.checks.plan_check import plan_problems
from orasp.model.errors import InputError
from orasp.model.plan import Plan
from orasp.runtime.progress import Progress, ShouldStop, Watch
from orasp.solving.bounds.distributions import SAMPLING_MARGIN, Distribution
from orasp.solving.bounds.group_bound import GroupBound
from orasp.solving.groups import join_plans, unusable_cost
from orasp.solving.milp.job import Formulation
from orasp.solving.milp.method import Switches, solve_milp
from orasp.solving.milp.scope import within_the_milp
from orasp.solving.search.kernel.annealer import preferences

QUICK_WORK = 1.0  # for each case: steps, and orders priced, that a quick bound may take
QUICK_GAP = 0.005
SWITCHES = Switches(comonotone_start=True)
MAX_MILP_CASES = 30  # on a larger group the MILP's bound stays below the others


class Bounded(Protocol):
    """What a proof asks of a model."""

    def bounded_groups(self, instance: Instance) -> list[Instance]: ...
    def marginals(self, group: Instance) -> Floats | None: ...
    def price(self, instance: Instance, layout: Layout, hurry: ShouldStop) -> Value: ...
    def distributions(self, group: Instance) -> list[Distribution]: ...
    def relaxation(self, group: Instance) -> Formulation | None: ...
    def upper_bound(
        self, group: Instance, layout: Layout, whole: float | None, hurry: ShouldStop
    ) -> float: ...


class Proof:
    """A plan, its objective, and a lower bound on the objective of every plan."""

    def __init__(
        self, model: Bounded, instance: Instance, plan: Plan, objective: float, watch: Watch
    ) -> None:
        self.plan, self.objective, self._watch = plan, objective, watch
        self._instance, self._options = instance, instance.day.options
        self._model, groups = model, model.bounded_groups(instance)
        self._outside = unusable_cost(instance, groups)
        self._bounds = [
            GroupBound(g, model.distributions(g), partial(model.marginals, g), self._upper_bound(g))
            for g in groups
        ]

    @property
    def lower_bound(self) -> float:
        total = self._outside + sum(bound.best()[0] for bound in self._bounds)
        return min(total, self.objective)

    @property
    def statistical(self) -> bool:
        return any(bound.best()[1] for bound in self._bounds)

    def raise_quickly(self) -> None:
        """Do the little work that is worth it for any solve."""
        self._raise_patterns(QUICK_WORK * self._instance.num_cases + 10, QUICK_GAP)

    def raise_fully(self) -> None:
        """Go on until the gap is small enough or time is up: rooms, patterns, then the MILP."""
        self.report()
        self._pack_rooms()
        self._raise_patterns(np.inf, self._options.gap)
        small = [b for b in self._bounds if b.group.num_cases <= MAX_MILP_CASES]
        pending = sorted(
            (b for b in small if b.slack > 1e-4 * b.upper_bound), key=lambda b: b.slack
        )
        while pending and not self._done(self._options.gap):
            share = pending[-1].slack / sum(bound.slack for bound in pending)
            self._run_milp(pending.pop(), share * self._watch.seconds_left)

    def _done(self, gap: float) -> bool:
        return self.lower_bound >= (1 - gap) * self.objective or self._watch.over()

    def _pack_rooms(self) -> None:
        """It may take half of the time, unless nothing else could use the rest."""
        watch = self._watch
        has_more = any(b.next_work or b.group.num_cases <= MAX_MILP_CASES for b in self._bounds)
        over = Watch(watch.seconds_left / (1 + has_more), stop=watch.over).over
        while not (self._done(self._options.gap) or over()):
            ready = [b.additive for b in self._bounds if b.additive and not b.additive.is_done]
            if not ready:
                return
            for additive in ready:
                additive.step(over)
            self.report()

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

    def _upper_bound(self, group: Instance) -> float:
        is_all = group.num_cases == self._instance.num_cases
        whole = self.objective - self._outside if is_all else None
        return self._model.upper_bound(group, group.layout(self.plan), whole, self._watch.over)

    def _run_milp(self, bound: GroupBound, seconds: float) -> None:
        if (formulation := self._model.relaxation(bound.group)) is None:
            return
        day = within_the_milp(bound.group.day)
        group = Instance.of(day.with_options(gap=self._options.gap / 4))

        def follow(progress: Progress) -> None:
            if progress.lower_bound is not None:
                bound.offer(progress.lower_bound * discount, sampled)
            self.report()

        sampled = formulation.statistical
        discount = 1 - SAMPLING_MARGIN * sampled
        start, watch = group.plan(group.layout(self.plan)), Watch(seconds, follow, self._watch.over)
        try:
            outcome = solve_milp(group, watch, formulation, switches=SWITCHES, start=start)
        except InputError:  # too large to build
            return
        follow(Progress(0, "", lower_bound=outcome.lower_bound))
        if outcome.plan is not None:
            self._consider(bound, outcome.plan)

    def _fees(self, plan: Plan) -> float:
        return preferences(self._instance).fees(self._instance, self._instance.layout(plan))

    def _consider(self, bound: GroupBound, part: Plan) -> None:
        """Take a group's new plan if it keeps the rules and preferences, and is cheaper."""
        if (group := bound.group).teams:  # the MILP names no supervisors
            part = group.plan(group.on_step(with_supervisors(group, group.layout(part))))
        others = (b for b in self.plan.bookings if b.case_id not in bound.group.day.case_by_id)
        plan = join_plans([part, Plan(tuple(others))])
        if any(plan_problems(self._instance.day, plan)):
            return
        if self._options.has_preferences and self._fees(plan) > self._fees(self.plan):
            return
        value = self._model.price(
            self._instance, self._instance.layout(plan), self._watch.over
        ).objective
        if value < self.objective * (1 - 1e-4):
            self.plan, self.objective = plan, value
            bound.upper_bound = self._upper_bound(bound.group)

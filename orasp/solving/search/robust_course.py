"""The search's course for a worst case over ranges, under which many plans tie."""

from dataclasses import replace

import numpy as np

from orasp.durations.scenarios import Scenarios
from orasp.evaluation.replay import total_costs
from orasp.model.instance import Instance, Layout
from orasp.solving.search import stages
from orasp.solving.search.course import Course
from orasp.solving.search.objective import Objective
from orasp.solving.search.race import Race
from orasp.solving.search.targets import Target, together_objective

TIE = 0.0024  # of the worst case, which a plan may give up for better ordinary days
ORDINARY_WEIGHTS = (0.04, 0.2)  # one for each run
JUDGING_DAYS = 1024


class RobustCourse(Course):
    def break_ties(self, race: Race) -> None:
        """Clipped durations stay in their ranges, so plans that tie hardly differ on them."""
        if race.options.durations != "clipped" and not race.watch.over():
            targets = {
                g: _ordinary_target(race.groups[g], target, race.best[g], race.rng)
                for g, target in self.targets(race).items()
            }
            race.round(targets, stages.ORDINARY, 0.96, "Choosing the best plan for ordinary days")


def _ordinary_target(
    group: Instance, robust: Target, best: Layout, rng: np.random.Generator
) -> Target:
    """The mean on ordinary days, among plans whose worst case ties with the best one's."""
    scenarios, worst = Scenarios(group.day), together_objective(group)
    judging, limit = scenarios.sample(JUDGING_DAYS, rng), (1 + TIE) * robust.judge(best)

    def objective(size: int, run: int, rng: np.random.Generator) -> Objective:
        weight, weights = ORDINARY_WEIGHTS[run % 2], np.asarray(worst.weights)
        durations = np.hstack([worst.durations, scenarios.sample(size, rng)])
        weights = np.append((1 - weight) * weights, np.full(size, weight / size))
        return replace(worst, durations=durations, weights=weights)

    def judge(layout: Layout) -> float:
        if layout is not best and robust.judge(layout) > limit:
            return np.inf
        return float(total_costs(group, layout, judging).mean())

    return Target(objective, judge)

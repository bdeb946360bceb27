"""Independent answers. Nothing here uses the package's arrays, checks, simulator or solvers."""

from tests.oracle.linear import (
    operating_cost,
    robust_risk,
    sampled_risk,
    second_stage,
    value_of,
    worst_on_grid,
)
from tests.oracle.plans import brute_force, keeps_rules, must_precede, placements, structures
from tests.oracle.simulation import (
    fixed_cost,
    hours_of,
    lanes_of,
    limit_of,
    moves,
    overlap_of,
    real_starts,
    released_early,
    simulate,
    surgeons_of,
    teams_in,
)

__all__ = [
    "brute_force",
    "fixed_cost",
    "hours_of",
    "keeps_rules",
    "lanes_of",
    "limit_of",
    "moves",
    "must_precede",
    "operating_cost",
    "overlap_of",
    "placements",
    "real_starts",
    "released_early",
    "robust_risk",
    "sampled_risk",
    "second_stage",
    "simulate",
    "structures",
    "surgeons_of",
    "teams_in",
    "value_of",
    "worst_on_grid",
]

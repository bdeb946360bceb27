"""Random numbers from a seed kept in the graph, so that threads do not affect each other."""

import numpy as np

from orasp.runtime.compiling import inner
from orasp.solving.search.kernel.state import Graph


@inner
def uniform(g: Graph) -> float:
    """A number from 0 up to 1, by Knuth's 64-bit linear congruence."""
    state = g.random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    g.random = state
    return np.int64(state >> np.uint64(11)) * 2.0**-53


@inner
def below(g: Graph, count: int) -> int:
    return int(uniform(g) * count)


@inner
def any_lane(g: Graph, case: int, column: int) -> int:
    """A room or person that the case may take."""
    return g.choices[column, below(g, g.facts[case].num_choices[column]), case] + 0

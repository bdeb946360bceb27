"""Find the corner of a network's box of durations where cost minus prices is highest."""

from collections.abc import Callable

import numpy as np

from orasp.evaluation.flips import climb
from orasp.evaluation.network import Network
from orasp.model.arrays import Floats
from orasp.runtime.highs import Program

MAX_LISTED = 14  # up to this many cases, every corner is priced
MAX_NODES = 300  # a limit that, unlike a clock, gives the same answer on every run

NO_HEURISTICS = {  # the climb finds good corners; the MILP is only there to prove them
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
}


class Corners:
    """A corner is a row with 1 for each case that is high; prices are per case that is high."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.size = size = len(network.cases)
        self._rng = np.random.default_rng(0)
        if size <= MAX_LISTED:
            self._all = (np.arange(2**size)[:, None] >> np.arange(size) & 1).astype(float)
            self._costs = network.cost_at(self._all.T)

    def good(self, prices: Floats, seeds: Floats, tries: int = 8) -> Floats:
        """Corners that are likely to be among the best."""
        if self.size <= MAX_LISTED:
            return self._all[np.argsort(-self._gains(prices))[: 2 * self.size]]
        corners = np.vstack([seeds, self._rng.integers(0, 2, (tries, self.size))]).astype(float)
        climb(self.network, prices, corners, np.zeros((2, self.size)))
        return np.unique(corners, axis=0)

    def best(self, prices: Floats, hurry: Callable[[], bool]) -> tuple[Floats, float]:
        """The best corner found, and a proven bound on its gain and on every other's."""
        if self.size <= MAX_LISTED:
            gains = self._gains(prices)
            return self._all[gains.argmax()], float(gains.max())
        values, ceiling = run_adversary(adversary(self.network, prices), hurry)
        return np.round(values[: self.size]), ceiling

    def _gains(self, prices: Floats) -> Floats:
        return self._costs - np.einsum("ij,j", self._all, prices)


def run_adversary(model: Program, hurry: Callable[[], bool]) -> tuple[Floats, float]:
    """The best values found (zeros if none), and a proven ceiling on cost minus prices."""
    model.stop_when(hurry)
    answer = model.solve()
    return np.zeros(model.num_variables) if answer.found is None else answer.found, -answer.bound


def adversary(network: Network, prices: Floats, corners_only: bool = True) -> Program:
    """A MILP that minimises prices minus cost. Its first variables say which cases are high."""
    model = Program(mip_rel_gap=0.0, mip_abs_gap=1e-4, mip_max_nodes=MAX_NODES, **NO_HEURISTICS)
    low, span, count = network.low, network.high - network.low, len(network.cases)
    soonest, latest = network.times(np.column_stack([low, network.high]))[1].T
    for case in range(count):
        model.variable(prices[case] + network.idle_rate[case] * span[case], 0, 1, corners_only)
    for case in range(count):  # variable count + case is the real start
        begins = soonest[case] - low[case], latest[case] - network.high[case]
        model.variable(-network.waiting_rate[case], *begins)
    model.set_offset(float(network.waiting_rate @ network.start + network.idle_rate @ low))

    def cap(variable: int, top: float, floor: float, sources: list[tuple[int, float]]) -> None:
        """Hold a variable at or under the floor, or under one case's end plus a shift."""
        picks = [model.variable(0, 0, 1, whole=True) for _ in sources]
        model.row(dict.fromkeys(picks, 1), high=1)
        reach = {p: floor - latest[c] - shift for p, (c, shift) in zip(picks, sources, strict=True)}
        model.row({variable: 1, **reach}, high=floor)
        for pick, (case, shift) in zip(picks, sources, strict=True):
            terms = {variable: 1.0, count + case: -1.0, case: -span[case]}
            # Unpicked, the variable is at the floor unless another source is picked.
            slack = max(floor - soonest[case] - shift, 0)
            rivals = {other: min(floor - top, 0) for other in picks if other != pick}
            model.row(terms | rivals | {pick: slack}, high=low[case] + shift + slack)

    for case, link in enumerate(network.links()):
        if link:
            top, floor = latest[case] - network.high[case], soonest[case] - low[case]
            cap(count + case, top, floor, list(link.items()))
    for case, deadline, rate in network.dues():
        if (most := latest[case] - deadline) > 0:
            least = max(soonest[case] - deadline, 0)
            cap(model.variable(-rate, 0, most), most, least, [(case, -deadline)])
    return model

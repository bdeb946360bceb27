"""A compiled search for the load of a room whose bound lies furthest below its cases' prices."""

from typing import NamedTuple

from orasp.model.arrays import Bools, Floats, Ints
from orasp.runtime.compiling import inner, kernel


class Pricing(NamedTuple):
    """`[case, level]`, with the cases of a list side by side.

    A load costs the most, over the levels, of `base`, what its cases `add`, the least `leave` of
    each list in it, and its least `last`. The `later` ones are the best that cases after it offer.
    """

    lists: Ints
    base: Floats
    add: Floats
    leave: Floats
    last: Floats
    later_add: Floats
    later_leave: Floats
    later_last: Floats


@kernel
def best_loads(p: Pricing, path: Ints, sums: Floats, found: Bools, max_steps: int) -> tuple:
    """The least cost, or 0, and whether it is proven. The rows of `found` get the best loads."""
    count, best, depth, kept = len(p.lists), -1e-6, 0, 0
    path[0] = -1
    for _ in range(max_steps):
        path[depth] += 1
        if path[depth] == count:
            depth -= 1
            if depth < 0:
                return best, True
            continue
        cost, hope = _take(p, path, sums, depth)
        if cost < best:
            best, row, kept = cost, kept % len(found), kept + 1
            for case in range(count):
                found[row, case] = False
            for k in range(depth + 1):
                found[row, path[k]] = True
        if hope < best:
            depth += 1
            path[depth] = path[depth - 1]
    return best, False


@inner
def _take(p: Pricing, path: Ints, sums: Floats, depth: int) -> tuple:
    """Add the path's last case. Return the load's cost, and a lower bound for any larger one."""
    case, cost, hope = path[depth], -1e30, -1e30
    goes_on = depth > 0 and p.lists[path[depth - 1]] == p.lists[case]
    for k in range(len(p.base)):
        total, leave, last = p.base[k] + p.add[case, k], p.leave[case, k], p.last[case, k]
        if depth > 0:
            total += sums[depth - 1, 0, k] - p.base[k] + (0 if goes_on else sums[depth - 1, 1, k])
            leave = min(leave, sums[depth - 1, 1, k]) if goes_on else leave
            last = min(last, sums[depth - 1, 2, k])
        sums[depth, 0, k], sums[depth, 1, k], sums[depth, 2, k] = total, leave, last
        cost = max(cost, total + leave + last)
        later = min(leave, p.later_leave[case, k]) + min(last, p.later_last[case, k])
        hope = max(hope, total + p.later_add[case, k] + later)
    return cost, hope

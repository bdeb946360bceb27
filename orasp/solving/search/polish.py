"""Move start times against a model's own value, where the annealer could only approximate it."""

from collections.abc import Callable

import numpy as np

from orasp.model.arrays.instance import Instance, Layout

STRIDES = (16, 4, 1)  # minutes


def polish_starts(
    group: Instance, layout: Layout, judge: Callable[[Layout], float], over: Callable[[], bool]
) -> Layout:
    """Shift each case, alone or with all that follow it, for as long as that helps."""
    step, best = group.day.options.start_step, judge(layout)
    first, last = group.start_window(layout)
    shifts = _shifts(group, layout)
    for stride in sorted({step * max(stride // step, 1) for stride in STRIDES}, reverse=True):
        improved = True
        while improved and not over():
            improved = False
            for shift in shifts:
                start = layout.start + stride * shift
                if ((first <= start) & (start <= last)).all():
                    score = judge(layout._replace(start=start))
                    if score < best - 0.01:
                        layout, best, improved = layout._replace(start=start), score, True
    return layout


def _shifts(group: Instance, layout: Layout) -> np.ndarray:
    before, alone = group.predecessors(layout), np.eye(group.num_cases)
    followers = alone.copy()
    for case in layout.order:
        for previous in before[case][before[case] >= 0]:
            followers[:, case] = np.maximum(followers[:, case], followers[:, previous])
    movable = (before >= 0).any(axis=1)
    shifts = np.unique(np.vstack([alone[movable], followers[movable]]), axis=0)
    return np.vstack([shifts, -shifts])

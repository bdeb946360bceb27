"""What nobody has planned on a simulated day: cancellations, and calls for urgent cases."""

from typing import NamedTuple

import numpy as np

from orasp.durations.sampling import SIMULATION, name_key
from orasp.model.arrays import Bools, Floats
from orasp.model.day import Day
from orasp.model.options import DOUBTS
from orasp.model.records import Urgent

_EVENTS = 1  # keeps these generators apart from those of the durations


class Events(NamedTuple):
    """`cancelled[day, case]`, and `called[day, kind, k]` with the `minutes` that the case takes.

    A kind's calls are in rising order, and end with at least one that is infinite.
    """

    cancelled: Bools
    kinds: tuple[Urgent, ...]
    called: Floats
    minutes: Floats

    def on(self, days: slice) -> "Events":
        return Events(self.cancelled[days], self.kinds, self.called[days], self.minutes[days])


def no_events(cases: int, count: int) -> Events:
    calls = np.empty((count, 0, 1))
    return Events(np.zeros((count, cases), bool), (), calls, calls)


def draw_events(
    day: Day, setting: str, count: int, stream: int = SIMULATION, batch: int = 0
) -> Events | None:
    """The events that go with `draw`'s durations, unless the day expects none.

    Each case and kind has its own generator, so that variants of a day meet the same luck.
    """
    if not day.expects_unplanned:
        return None

    def generator(name: str) -> np.random.Generator:
        return np.random.default_rng([day.options.seed, stream, batch, name_key(name), _EVENTS])

    chances = zip(day.case_by_id, day.cancel_chances, strict=True)
    cancelled = np.column_stack([generator(name).random(count) < p for name, p in chances])
    kinds = day.expected_urgent
    generators = [generator(f"urgent {k}") for k in range(len(kinds))]
    numbers = [rng.poisson(k.per_day, count) for k, rng in zip(kinds, generators, strict=True)]
    shape = count, len(kinds), 1 + max((own.max() for own in numbers), default=0)
    called, minutes = np.full(shape, np.inf), np.zeros(shape)
    longer, wider = DOUBTS.get(setting, (0, 0))
    factor = 1 + longer * day.options.mean_doubt
    for k, (kind, rng, number) in enumerate(zip(kinds, generators, numbers, strict=True)):
        comes = np.arange(shape[2]) < number[:, None]
        called[:, k][comes] = rng.uniform(kind.since, kind.until, comes.sum())
        spread = (1 + wider * day.options.spread_doubt) * kind.sd_min / kind.mean_min
        variance = np.log1p(spread**2)
        shares = rng.lognormal(-variance / 2, np.sqrt(variance), comes.sum())
        minutes[:, k][comes] = factor * kind.mean_min * shares
    return Events(cancelled, kinds, np.sort(called), minutes)

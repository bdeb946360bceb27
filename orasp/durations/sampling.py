"""Random durations, in each of the simulation settings."""

import hashlib

import numpy as np
from scipy.special import ndtr, ndtri

from orasp.durations.doubts import doubted
from orasp.model.arrays import Floats
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.options import DOUBTS, SETTINGS
from orasp.model.records import Case
from orasp.model.words import counted

# Separate streams keep the days that judge a plan apart from those that made it.
SIMULATION, PRICING, PLANNING, BOUNDING = range(4)

_WIDENING = {"a": 0.0, "b": 0.25, "c": 0.5}
_SHORTEST_BETA = 0.01  # smallest sum of the beta's two shapes


def draw(day: Day, setting: str, count: int, stream: int = SIMULATION, batch: int = 0) -> Floats:
    """Independent durations, one row a case and one column a simulated day.

    Each case has its own generator, keyed by its id, so adding or reordering cases leaves the
    others' durations as they were and variants of a day meet the same luck.
    """
    if setting not in SETTINGS:
        remedy = f"Choose one of {', '.join(SETTINGS)}."
        raise InputError([Problem(f"setting is '{setting}'.", remedy)])
    if setting in DOUBTS:
        day, setting = doubted(day, setting), day.options.setting
    durations = np.empty((len(day.cases), count))
    for row, case in zip(durations, day.cases, strict=True):
        rng = np.random.default_rng([day.options.seed, stream, batch, name_key(case.case_id)])
        row[:] = _draw_case(case, case.support(day.options.support_percentile), setting, rng, count)
    return durations


def name_key(name: str) -> int:
    """A seed for a name, which is the same in every process."""
    return int.from_bytes(hashlib.sha256(name.encode()).digest()[:8])


def from_normal(case: Case, support: tuple[float, float], setting: str, scores: Floats) -> Floats:
    """The durations at these standard normal scores, in a setting that planning can assume."""
    if case.samples and (setting == "history" or case.is_fixed_in_the_past):
        count = len(case.samples)
        return np.array(case.samples)[np.minimum(ndtr(scores) * count, count - 1).astype(int)]
    mu, sigma = case.lognormal()
    durations = np.exp(mu + sigma * scores) if sigma else np.full(scores.shape, case.mean_min)
    return np.clip(durations, *support) if setting == "I" else durations


def setting_notes(day: Day, setting: str) -> tuple[str, ...]:
    """What had to be adjusted to draw this day in this setting."""
    bare = sum(not (case.samples or case.is_fixed_in_the_past) for case in day.cases)
    if setting == "history" and bare:
        return (f"Lognormal durations stand in for {counted(bare, 'case')} with little history.",)
    if setting != "IV":
        return ()
    percentile = day.options.support_percentile
    capped = sum(
        case.sd_min > 0 and _beta_size(case, case.support(percentile)) < _SHORTEST_BETA
        for case in day.cases
    )
    note = f"The spread of {counted(capped, 'case')} was cut to fit setting IV's range."
    return (note,) if capped else ()


def _draw_case(
    case: Case, support: tuple[float, float], setting: str, rng: np.random.Generator, count: int
) -> Floats:
    if case.is_fixed_in_the_past or not setting.startswith(("II", "IV")):
        return from_normal(case, support, setting, rng.standard_normal(count))
    if setting == "IV":
        return _beta(case, support, rng, count)
    widening = _WIDENING[setting[-1]]
    low, high = support[0] * (1 - widening), support[1] * (1 + widening)
    if setting.startswith("III"):
        return rng.uniform(low, high, count)
    if case.sd_min == 0:
        return np.full(count, float(case.mean_min))
    first, last = ndtr((np.array([low, high]) - case.mean_min) / case.sd_min)
    return np.clip(case.mean_min + case.sd_min * ndtri(rng.uniform(first, last, count)), low, high)


def _beta_size(case: Case, support: tuple[float, float]) -> float:
    """The sum of the shapes of the beta with the case's moments; not positive if none exists."""
    room_below, room_above = case.mean_min - 0.5 * support[0], 1.5 * support[1] - case.mean_min
    return room_below * room_above / case.sd_min**2 - 1


def _beta(case: Case, support: tuple[float, float], rng: np.random.Generator, count: int) -> Floats:
    if case.sd_min == 0:
        return np.full(count, float(case.mean_min))
    low, high = 0.5 * support[0], 1.5 * support[1]
    size = max(_beta_size(case, support), _SHORTEST_BETA)
    share = (case.mean_min - low) / (high - low)
    return low + (high - low) * rng.beta(share * size, (1 - share) * size, count)

"""Seeded synthetic logs whose true durations are known."""

import numpy as np
import pandas as pd

from orasp.durations.history import NUMBER_COLUMNS, TEXT_COLUMNS, History


def history_of(**columns):
    blank = dict.fromkeys(TEXT_COLUMNS, "") | dict.fromkeys(NUMBER_COLUMNS, np.nan)
    return History(pd.DataFrame(blank | {"date": pd.NaT} | columns))


def weekdays(cases, days):
    return pd.bdate_range("2024-01-01", periods=days)[np.arange(cases) * days // cases]


def many_rare_procedures(seed, slope=-0.25, cases=26_000, procedures=3_000):
    """From minutes to hours long. Rare ones are longer; the relative spread goes by `slope`."""
    rng = np.random.default_rng(seed)
    rank = np.arange(1, procedures + 1)
    specialty = rng.integers(10, size=procedures)
    means = 45 * rank**0.1 * rng.lognormal(0, 0.3, 10)[specialty]
    means *= rng.lognormal(0, 0.65, procedures)
    sigmas = 0.33 * (means / 90) ** slope * rng.lognormal(0, 0.2, procedures)
    kind = rng.choice(procedures, cases, p=(1 / rank) / (1 / rank).sum())
    return history_of(
        specialty=specialty[kind].astype(str),
        procedure=kind.astype(str),
        actual_min=means[kind] * rng.lognormal(-(sigmas[kind] ** 2) / 2, sigmas[kind]),
        date=weekdays(cases, 500),
    )


def drifting(seed, growth, cases=6_000):
    """Two years in which A goes from 100 minutes to `growth` times that, and B stays at 60."""
    rng = np.random.default_rng(seed)
    is_a = rng.random(cases) < 0.5
    means = np.where(is_a, np.linspace(100, 100 * growth, cases), 60)
    return history_of(
        specialty=np.where(is_a, "A", "B"),
        actual_min=means * rng.lognormal(-0.045, 0.3, cases),
        booked_min=np.where(is_a, 80.0, 50.0),
        date=weekdays(cases, 520),
    )

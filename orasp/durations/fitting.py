"""Estimate a case's duration from a log: by specialty, procedure, surgeon and booked time."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from orasp.durations.drift import Drift, find_drift
from orasp.durations.history import History
from orasp.durations.new_procedures import new_procedures
from orasp.durations.shrinkage import Group, Key, fit_groups, mean_prior
from orasp.durations.unplanned import Unplanned
from orasp.model.arrays import Floats
from orasp.model.records import ANY_SPECIALTY, Case

MIN_BOOKED_CASES = 20
MIN_SURGEON_CASES = 3
ELASTICITY_PRIOR = 0.5  # pulls toward durations in proportion to the booked time
SHORT_MINUTES = (30, 35)  # a short case's widening holds in full up to the first, and then fades
WIDENING_PRIOR = 5  # no widening counts as this many short cases
_LEVELS = ["specialty", "procedure"]
_PAST_CASE = "past case"  # in every estimate's source


class Estimate(NamedTuple):
    """`samples` are equally likely durations; there are none where the log is too thin."""

    mean_min: float
    sd_min: float
    samples: tuple[float, ...]
    observations: int
    source: str


def is_learnt(case: Case) -> bool:
    """Whether a log gave the case its estimate."""
    return _PAST_CASE in case.source


class _Predictor:
    """Groups of durations over a baseline, with factors for each surgeon and for drift."""

    def __init__(self, cases: pd.DataFrame, baseline: Floats | float) -> None:
        minutes = cases["actual_min"].to_numpy()
        values = minutes / baseline
        self.groups = fit_groups(values, minutes, cases[_LEVELS], alike=np.ndim(baseline) > 0)
        fitted = np.empty(len(values))
        for key, rows in cases.groupby(_LEVELS).indices.items():
            fitted[rows] = self.groups[self.nearest(key)].mean  # type: ignore[arg-type]
        lists = cases.groupby(["specialty", "surgeon"]).indices
        ratios = {key: values[rows] / fitted[rows] for key, rows in lists.items() if key[1]}  # type: ignore[index]
        prior = max(mean_prior(list(ratios.values())), MIN_SURGEON_CASES)
        self.surgeons = {
            key: (sample.sum() + prior) / (len(sample) + prior)
            for key, sample in ratios.items()
            if len(sample) >= MIN_SURGEON_CASES
        }
        for key, factor in self.surgeons.items():
            fitted[lists[key]] *= factor
        self.drift = find_drift(cases["date"], cases["specialty"], values / fitted)
        self.unseen = new_procedures(self.groups)

    def nearest(self, key: Key) -> Key:
        while key not in self.groups:
            key = key[:-1]
        return key


class Fit:
    """What a log says about durations. Names are compared without letter case."""

    def __init__(self, history: History) -> None:
        self.history = history
        names = [*_LEVELS, "surgeon"]
        self._cases = history.cases.assign(**{n: history.cases[n].str.casefold() for n in names})
        self._plain = _Predictor(self._cases, 1.0)
        self._widenings: dict[bool, float] = {}

    @cached_property
    def _booked(self) -> tuple[_Predictor, float] | None:
        """The fit to duration over a power of the booked time, and that power."""
        cases = self._cases[self._cases["booked_min"] > 0]
        if len(cases) < MIN_BOOKED_CASES:
            return None
        logs = np.log(cases[["booked_min", "actual_min"]])
        x, y = (logs - logs.groupby(cases["specialty"]).transform("mean")).to_numpy().T  # type: ignore[attr-defined]
        power = float(
            np.clip(((x * y).sum() + ELASTICITY_PRIOR) / ((x * x).sum() + ELASTICITY_PRIOR), 0, 1.2)
        )
        return _Predictor(cases, cases["booked_min"].to_numpy() ** power), power

    @cached_property
    def unplanned(self) -> Unplanned:
        return Unplanned(self.history)

    @property
    def drift(self) -> Drift | None:
        return self._plain.drift

    def knows(self, specialty: str, procedure: str = "") -> bool:
        key = self._specialty(specialty), procedure.casefold()
        return key[: 2 if procedure else 1] in self._plain.groups

    def knows_procedure(self, procedure: str) -> bool:
        """Whether the log has it under any specialty."""
        return procedure.casefold() in self._homes

    @cached_property
    def _homes(self) -> dict[str, str]:
        """Each procedure's commonest specialty, as the log spells it."""
        named = self.history.cases[self._cases[_LEVELS].ne("").all(axis=1)]
        sizes = named.groupby([named["procedure"].str.casefold(), "specialty"]).size()
        return dict(sizes.sort_values(kind="stable").index)

    def _key(self, specialty: str, procedure: str) -> tuple[str, str]:
        """A procedure that its specialty has never done is looked up where it was done most."""
        if not self.knows(specialty, procedure):
            specialty = self._homes.get(procedure.casefold(), specialty)
        return self._specialty(specialty), procedure.casefold()

    def _specialty(self, name: str) -> str:
        """A log without specialties speaks for them all."""
        own, common = name.casefold(), ANY_SPECIALTY.casefold()
        return (
            common if (own,) not in self._plain.groups and (common,) in self._plain.groups else own
        )

    def estimate(
        self,
        specialty: str,
        procedure: str = "",
        surgeon: str = "",
        booked: float | None = None,
        recent: bool = True,
    ) -> Estimate:
        """From the narrowest group that the log has. Without booked times, `booked` is the mean.

        With `recent`, the mean follows the log's drift, if it has one.
        """
        group, mean, source = self.basis(specialty, procedure, surgeon, booked, recent)
        spread = self.spread(group, mean, booked)
        if (change := spread / group.spread - 1) >= 0.005:
            source += f"; spread {change:+.0%} for a short case"
        mean, sd = round(mean, 2), round(mean * spread, 2)
        return Estimate(mean, sd, _stretched(group.shape, mean, sd), len(group.values), source)

    def spread(self, group: Group, mean: float, booked: float | None) -> float:
        """As a share of the mean: the group's, widened for a short case."""
        if mean >= SHORT_MINUTES[1]:
            return group.spread
        if (is_booked := bool(booked and self._booked)) not in self._widenings:
            self._widenings[is_booked] = _short_case_widening(self.history, is_booked)
        return group.spread * float(np.interp(mean, SHORT_MINUTES, (self._widenings[is_booked], 1)))

    def basis(
        self, specialty: str, procedure: str, surgeon: str, booked: float | None, recent: bool
    ) -> tuple[Group, float, str]:
        """The group behind an estimate, the estimate's mean, and its source in words."""
        key = self._key(specialty, procedure)
        predictor, scale = self._plain, 1.0
        if booked and self._booked:
            predictor, scale = self._booked[0], booked ** self._booked[1]
        nearest = predictor.groups[path := predictor.nearest(key)]
        group = predictor.unseen.get(path, nearest) if procedure else nearest
        scope = ("in all", "of the specialty", "of the procedure")[len(path)]
        basis = f"{len(group.values):,} {_PAST_CASE}{'s' * (len(group.values) > 1)} {scope}"
        if path and key[0] != self._specialty(specialty):
            basis += f", under {self._homes[key[1]]}"
        if booked and not self._booked:
            return group, booked, f"Booked time, with the spread of {basis}"
        factor = predictor.surgeons.get((key[0], surgeon.casefold()), 1.0)
        source = f"Booked time, corrected by {basis}" if booked else basis
        lately = predictor.drift.factors.get(key[0], 1.0) if recent and predictor.drift else 1.0
        reasons = {
            "a new procedure": group.mean / nearest.mean,
            "the surgeon": factor,
            "recent cases": lately,
        }
        for reason, change in reasons.items():
            if abs(change - 1) >= 0.005:
                source += f"; {change - 1:+.0%} for {reason}"
        return group, group.mean * scale * factor * lately, source

    def samples(self, specialty: str, procedure: str, mean: float, sd: float) -> tuple[float, ...]:
        """The log's shape for a case that has its own mean and spread."""
        key = self._plain.nearest(self._key(specialty, procedure))
        return _stretched(self._plain.groups[key].shape, mean, sd)

    def table(
        self, percentile: float = 20, by_surgeon: bool = False, recent: bool = True
    ) -> pd.DataFrame:
        """The durations table: each specialty, then its procedures, and perhaps their surgeons."""
        columns = [*_LEVELS, "surgeon"][: 3 if by_surgeon else 2]
        names = self.history.cases[columns]
        kinds = [
            names.assign(**dict.fromkeys(columns[depth:], ""))
            for depth in range(1, len(columns) + 1)
        ]
        counts = pd.concat(kinds).drop_duplicates().sort_values(columns)
        rows = []
        for kind in counts.to_dict("records"):
            estimate = self.estimate(**{name: kind[name] for name in columns}, recent=recent)
            low, high = support(estimate, percentile)
            figures = {
                "mean_min": estimate.mean_min,
                "sd_min": estimate.sd_min,
                "low_min": low,
                "high_min": high,
            }
            rows.append(kind | figures | {"observations": estimate.observations})
        return pd.DataFrame(rows).round(1)


def support(estimate: Estimate, percentile: float) -> tuple[float, float]:
    case = Case(
        case_id="",
        specialty="",
        mean_min=estimate.mean_min,
        sd_min=estimate.sd_min,
        samples=estimate.samples,
    )
    return case.support(percentile)


def range_shares(shape: Floats | None, spread: float, percentile: float) -> tuple[float, float]:
    """The range of a case with this shape and spread, as shares of its mean."""
    mean, sd = 100, 100 * spread
    low, high = support(Estimate(mean, sd, _stretched(shape, mean, sd), 0, ""), percentile)
    return low / mean, high / mean


def _short_case_widening(history: History, is_booked: bool) -> float:
    """Real error over stated spread for the cases that look short, and at least 1.

    A group may look short only because it has not yet overrun, which its own cases cannot show.
    So each half of the log is forecast from the other half (two-fold cross-validation).
    """
    cases = history.cases if is_booked else history.cases.assign(booked_min=0.0)
    cases = cases[cases["booked_min"] > 0] if is_booked else cases
    half = np.random.default_rng(0).permutation(len(cases)) % 2 == 0
    stated, real = [], []
    for seen in (half, ~half) if len(cases) > 1 else ():
        fit, unseen = Fit(replace(history, cases=cases[seen])), cases[~seen]
        kinds = unseen[[*_LEVELS, "surgeon", "booked_min", "actual_min"]].itertuples(index=False)
        for specialty, procedure, surgeon, booked, minutes in kinds:
            group, mean, _ = fit.basis(specialty, procedure, surgeon, booked, recent=False)
            if mean <= SHORT_MINUTES[0]:
                stated.append((mean * group.spread) ** 2)
                real.append((minutes - mean) ** 2)
    excess = max(sum(real) / sum(stated) - 1, 0) if stated else 0
    return float(np.sqrt(1 + excess * len(stated) / (len(stated) + WIDENING_PRIOR)))


def _stretched(logs: Floats | None, mean: float, sd: float) -> tuple[float, ...]:
    """A shape raised to the power that gives it this mean and spread, which keeps it positive."""
    if logs is None or mean <= 0 or sd <= 0:
        return ()

    def shares(power: float) -> Floats:
        values = np.exp(power * (logs - logs.max()))
        return values / values.mean()

    if shares(20).std() < sd / mean:
        return ()
    low, high = 0.0, 20.0
    for _ in range(24):
        power = (low + high) / 2
        low, high = (power, high) if shares(power).std() < sd / mean else (low, power)
    return tuple(np.maximum(mean * shares(power), 0.1).round(2).tolist())

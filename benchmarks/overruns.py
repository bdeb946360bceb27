"""`python -m benchmarks.overruns LOG DATE`: how often filled sessions really overrun.

Estimates come from the cases before DATE. Each later month's cases wait in the order in which
they were done, and fill sessions of four and eight hours. Their real durations are then added up.
"""

from datetime import date, datetime
from itertools import cycle

import click
import numpy as np
import pandas as pd

import orasp
from orasp.booking.filling import USUAL_CHANCE, fill
from orasp.booking.waiting_list import Patient, Session, WaitingList
from orasp.durations.fitting import Fit

TURNOVER, SHARE = 25, 0.8  # the sessions have this share of the waiting minutes


def month_of(fit: Fit, cases: pd.DataFrame) -> WaitingList:
    patients, sessions = [], []
    for specialty, own in cases.groupby("specialty"):
        found = fit.estimate(str(specialty))
        for name, day in zip(own.index, own["date"], strict=True):
            case = orasp.Case(
                case_id=str(name),
                specialty=str(specialty),
                mean_min=found.mean_min,
                sd_min=found.sd_min,
                samples=found.samples,
            )
            patients.append(Patient(case=case, listed=day.date()))
        count = int(SHARE * len(own) * found.mean_min / 360)
        sessions += [
            Session(
                date=date.min,
                room=f"{specialty} {k}",
                opens=0,
                closes=minutes,
                specialty=str(specialty),
                turnover_min=TURNOVER,
            )
            for k, minutes in zip(range(count), cycle((240, 480)))
        ]
    options = orasp.Options(durations="history")
    return WaitingList(patients=tuple(patients), sessions=tuple(sessions), options=options)


@click.command()
@click.argument("log")
@click.argument("first", metavar="DATE", type=click.DateTime())
def main(log: str, first: datetime) -> None:
    history = orasp.read_history(log)
    fit, later = Fit(history.before(first.date())), history.cases[history.cases["date"] >= first]
    real, rows = {str(name): minutes for name, minutes in later["actual_min"].items()}, []
    for _, cases in later.groupby(later["date"].dt.to_period("M")):
        for own in (own for own in fill(month_of(fit, cases)).sessions if own.patients):
            minutes = sum(real[p.case_id] + TURNOVER for p in own.patients) - TURNOVER
            rows.append((own.chance_overrun, minutes > own.session.minutes))
    stated, overran = np.mean(rows, axis=0)
    margin = 1.96 * np.sqrt(overran * (1 - overran) / len(rows))
    print(f"{len(rows)} sessions filled to {USUAL_CHANCE:.0%}: stated {stated:.1%} on average,")
    print(f"and {overran:.1%} ± {margin:.1%} really overran.")


if __name__ == "__main__":
    main()

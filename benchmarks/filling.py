"""`python -m benchmarks.filling`: against booking in turn, at two sizes."""

import time
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.quality import peak_megabytes
from orasp import Case
from orasp.booking.booked import Booked
from orasp.booking.filling import USUAL_CHANCE, fill
from orasp.booking.overrun import Durations
from orasp.booking.waiting_list import Patient, Session, WaitingList

FIRST = date(2031, 3, 3)
PATIENTS, WEEKS = 28, 4  # for each surgeon


def synthetic_list(surgeons: int, seed: int = 0) -> WaitingList:
    rng, patients, sessions = np.random.default_rng(seed), [], []
    for k in range(surgeons):
        own: dict[str, Any] = {"specialty": f"Specialty {k % 6}", "surgeon": f"S{k}"}
        hours: dict[str, Any] = {
            "opens": 510,
            "closes": int(rng.choice([750, 1020])),
            "turnover_min": 25,
        }
        days = (FIRST + timedelta(7 * week + k % 5) for week in range(WEEKS))
        sessions += [Session(date=day, room=f"T{k // 5}", **own, **hours) for day in days]
        for number in range(PATIENTS):
            mean = round(rng.lognormal(4.3, 0.45))
            case = Case(case_id=f"W{k}-{number}", mean_min=mean, sd_min=0.3 * mean, **own)
            patients.append(Patient(case=case, due=FIRST + timedelta(int(rng.integers(80)))))
    return WaitingList(patients=tuple(patients), sessions=tuple(sessions))


def in_turn(waiting: WaitingList) -> Booked:
    """Each patient by due date into the first session with room (Pandit and Tavare, 2011)."""
    lists: dict[Session, list[Case]] = {
        s: [] for s in sorted(waiting.sessions, key=lambda s: s.date)
    }
    for patient in sorted((p for p in waiting.patients if p.ready), key=lambda p: p.need):
        for session in (s for s in lists if s.takes(patient.case)):
            cases = [*lists[session], patient.case]
            durations = Durations(cases, waiting.options, session.minutes)
            if (
                durations.overrun(range(len(cases)), session.minutes, session.turnover_min)
                <= USUAL_CHANCE
            ):
                lists[session] = cases
                break
    return Booked(waiting, USUAL_CHANCE, {c.case_id: s for s, own in lists.items() for c in own})


def main() -> None:
    rows = {}
    for surgeons in (36, 360):
        waiting = synthetic_list(surgeons)
        for name, method in (("in turn", in_turn), ("orasp", fill)):
            began = time.process_time()
            booked = method(waiting)
            rows[len(waiting.patients), name] = {
                "cpu": time.process_time() - began,
                "due": len(booked.due),
                "in time": booked.due_in_time,
                "minutes": sum(patient.case.mean_min for patient in booked.booked),
                "MB": peak_megabytes(),
            }
    print(pd.DataFrame(rows).T.round(1).to_string())


if __name__ == "__main__":
    main()

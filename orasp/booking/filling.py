"""Book a waiting list into its sessions, to a stated chance of overrun."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from orasp.booking.booked import Booked
from orasp.booking.overrun import Durations
from orasp.booking.search import Group, filled
from orasp.booking.waiting_list import Patient, Session, WaitingList, by_time
from orasp.model.alike import classes
from orasp.model.arrays import Bools
from orasp.model.errors import Problem, refuse
from orasp.model.linked import linked_sets
from orasp.model.options import in_range
from orasp.model.records import Block
from orasp.runtime.progress import OnProgress, Progress, ShouldStop, Watch

USUAL_CHANCE = 0.2


def fill(
    waiting: WaitingList,
    chance: float = USUAL_CHANCE,
    kept: Mapping[str, Session] | None = None,
    removed: Collection[str] = (),
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
    earlier: Mapping[str, Session] | None = None,
) -> Booked:
    """The list's own bookings stay, and so do those that the user has `kept`, by case id.

    The `removed` are not booked. Once `stop` returns true, the rest is filled in order of need.
    The `earlier` places may change, but not for worse ones.
    """
    if not in_range(chance, 0.001, 0.99):
        refuse([Problem(f"The chance of overrun is {chance}.", "Give a fraction such as 0.2.")])
    watch, sessions = Watch(None, progress, stop), sorted(waiting.sessions, key=by_time)
    known, names = set(sessions), {patient.case_id for patient in waiting.patients}
    places = {name: s for name, s in (kept or {}).items() if s in known and name in names}
    places |= _own_bookings(waiting.patients, sessions)
    patients = sorted(waiting.patients, key=lambda patient: patient.need)
    is_open = [
        p.ready and not p.is_booked and p.case_id not in places and p.case_id not in removed
        for p in patients
    ]
    takes = _takes(sessions, patients) & np.array(is_open, bool)
    links = {tuple(np.flatnonzero(column).tolist()) for column in takes.T} - {()}
    groups = [own for own in linked_sets(len(sessions), links) if takes[own].any()]
    done, total = 0, sum(map(len, groups))
    for number, own in enumerate(map(sorted, groups)):

        def goes_on(share: float, done: int = done, size: int = len(own)) -> bool:
            watch.report(Progress((done + share * size) / total, "Filling the sessions"))
            return not watch.over()

        hours = [sessions[s] for s in own]
        is_wanted = takes[own].any(axis=0)
        members = [
            k
            for k, p in enumerate(patients)
            if is_wanted[k] or (p.case_id in places and places[p.case_id] in hours)
        ]
        group = _group(
            waiting,
            hours,
            [patients[k] for k in members],
            takes[np.ix_(own, members)],
            places,
            chance,
        )
        were = [(earlier or {}).get(patients[k].case_id) for k in members]
        before = [tuple(k for k, place in enumerate(were) if place == s) for s in hours]
        rng = np.random.default_rng([waiting.options.seed, number])
        lists = filled(group, rng, goes_on, before)
        places |= {
            patients[members[k]].case_id: s for s, ks in zip(hours, lists, strict=True) for k in ks
        }
        done += len(own)
    return Booked(waiting, chance, places, frozenset(removed), watch.stop_reason != "finished")


def _takes(sessions: Sequence[Session], patients: Sequence[Patient]) -> Bools:
    takes = np.zeros((len(sessions), len(patients)), bool)
    alike = classes((p.case.surgeon, p.case.specialty) for p in patients)
    for rows in classes((s.surgeon, s.specialty) for s in sessions):
        for columns in (own for own in alike if sessions[rows[0]].takes(patients[own[0]].case)):
            takes[np.ix_(rows, columns)] = True
    return takes


def _own_bookings(patients: Sequence[Patient], sessions: Sequence[Session]) -> dict[str, Session]:
    """Each booked patient's session: by their start, their AM or PM, or whether it takes them."""
    by_place: dict[tuple, list[Session]] = {}
    for session in sessions:
        by_place.setdefault((session.date, session.room.casefold()), []).append(session)

    def misfit(session: Session, patient: Patient) -> tuple[int, bool, bool]:
        start = patient.case.start
        away = 0 if start is None else max(session.opens - start, start + 1 - session.closes, 0)
        half = Block(specialty="", opens=session.opens, closes=session.closes).half
        return away, patient.case.session not in ("", half), not session.takes(patient.case)

    return {
        patient.case_id: min(there, key=lambda session: misfit(session, patient))
        for patient in patients
        if patient.is_booked
        and (there := by_place.get((patient.date, patient.case.room.casefold())))
    }


def _group(
    waiting: WaitingList,
    sessions: list[Session],
    patients: list[Patient],
    takes: Bools,
    places: Mapping[str, Session],
    chance: float,
) -> Group:
    last = max(session.date for session in waiting.sessions).toordinal()
    due = np.array([patient.need[0].toordinal() for patient in patients])
    dates = np.array([session.date.toordinal() for session in sessions])
    fixed: dict[Session, tuple[int, ...]] = dict.fromkeys(sessions, ())
    rank = np.zeros(len(patients), int)
    for k, patient in enumerate(patients):
        if patient.case_id in places:
            fixed[places[patient.case_id]] += (k,)
        rank[k] = rank[k - 1] + (k > 0 and patient.need != patients[k - 1].need)
    return Group(
        Durations([p.case for p in patients], waiting.options, max(s.minutes for s in sessions)),
        [(session.minutes, session.turnover_min) for session in sessions],
        takes,
        in_time=(dates[:, None] <= due) & (due <= last),
        due=due <= last,
        rank=rank,
        minutes=np.array([patient.case.mean_min for patient in patients]),
        fixed=[fixed[session] for session in sessions],
        limit=chance,
    )

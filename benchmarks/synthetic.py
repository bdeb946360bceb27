"""Synthetic days of any size: one linked group, with surgeons, turnover and no two cases alike."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from orasp.model.day import Day
from orasp.model.records import Anesthesiologist, Block, Case, Equipment, Room, Surgeon

# Specialty: share of surgeons, typical minutes, and the suite of rooms that takes it.
SPECIALTIES = {
    "Cardiac": (0.10, 230, "Cardiac|Vascular"),
    "Vascular": (0.08, 120, "Cardiac|Vascular"),
    "Neuro": (0.08, 160, "Neuro|Ortho"),
    "Ortho": (0.22, 105, "Neuro|Ortho"),
    "General": (0.22, 90, "General|Urology"),
    "Urology": (0.12, 65, "General|Urology"),
    "ENT": (0.11, 75, "ENT|Eye"),
    "Eye": (0.07, 40, "ENT|Eye"),
}
OPENS, CLOSES, LATE = 450, 930, 120
NOON = 750
MINUTES_PER_ROOM, MINUTES_PER_UNIT = 400, 360
# Equipment: the specialties that use it, the share of their cases, and its turnover.
EQUIPMENT = {
    "C-arm": (("Ortho", "Neuro", "Vascular"), 0.45, 10),
    "Robot": (("General", "Urology"), 0.2, 30),
}


def synthetic_day(num_cases: int, seed: int = 0) -> Day:
    rng = np.random.default_rng([num_cases, seed])
    cases = _cases(num_cases, rng)
    rooms = _rooms(cases)
    return Day(cases=cases, rooms=rooms, anesthesiologists=_staff(len(rooms)))


def repeated(day: Day, times: int) -> Day:
    """A day's cases, rooms and people several times over, all free to mix.

    Its best plan costs at most that many times the day's, which makes a yardstick for quality.
    """
    marks = [f"-{k}" for k in range(times)]
    return replace(
        day,
        cases=tuple(
            replace(c, case_id=c.case_id + m, surgeon=c.surgeon + m)
            for m in marks
            for c in day.cases
        ),
        rooms=tuple(
            replace(r, room_id=r.room_id + m, zone=r.zone and r.zone + m)
            for m in marks
            for r in day.rooms
        ),
        anesthesiologists=tuple(
            replace(a, anesthesiologist_id=a.anesthesiologist_id + m)
            for m in marks
            for a in day.anesthesiologists
        ),
    )


def with_rules(day: Day, seed: int = 0) -> Day:
    """The day with surgeons' hours, ordered lists, scarce equipment, and rooms shared in blocks."""
    rng = np.random.default_rng([len(day.cases), seed, 1])
    cases: list[Case] = []
    hours = []
    for surgeon in dict.fromkeys(case.surgeon for case in day.cases):
        own = [_with_needs(case, rng) for case in day.cases if case.surgeon == surgeon]
        pick = rng.random()
        if pick < 0.25:
            own = [replace(case, list_order=k) for k, case in enumerate(own, start=1)]
        elif pick < 0.4:
            own[-1] = replace(own[-1], position="last" if pick < 0.32 else "first")
        elif pick > 0.6 and sum(case.mean_min for case in own) < 200:
            hours.append(
                Surgeon(surgeon=surgeon, starts=NOON)
                if pick < 0.8
                else Surgeon(surgeon=surgeon, ends=NOON)
            )
        cases += own
    equipment = [
        Equipment(
            equipment_id=name,
            units=1 + int(sum(c.mean_min for c in cases if name in c.equipment) / MINUTES_PER_UNIT),
            turnover_min=turnover,
        )
        for name, (_, _, turnover) in EQUIPMENT.items()
    ]
    return replace(
        day,
        cases=tuple(cases),
        rooms=tuple(_with_blocks(day.rooms)),
        surgeons=tuple(hours),
        equipment=tuple(equipment),
    )


def _with_needs(case: Case, rng: np.random.Generator) -> Case:
    equipment = tuple(
        name
        for name, (specialties, share, _) in EQUIPMENT.items()
        if case.specialty in specialties and rng.random() < share
    )
    is_local = case.specialty == "Eye" and rng.random() < 0.4
    anesthesia = "physician" if case.specialty == "Cardiac" else "none" if is_local else ""
    return replace(case, equipment=equipment, anesthesia=anesthesia)


def _with_blocks(rooms: tuple[Room, ...]) -> Iterator[Room]:
    """Every third room of a suite has one specialty in the morning and the other after noon."""
    seen: Counter[tuple[str, ...]] = Counter()
    for room in rooms:
        morning, afternoon = suite = room.specialties[:2]
        seen[suite] += 1
        blocks = (
            Block(specialty=morning, opens=room.opens, closes=NOON),
            Block(specialty=afternoon, opens=NOON, closes=room.closes),
        )
        yield replace(room, specialties=suite, blocks=blocks) if seen[suite] % 3 == 0 else room


def with_teams(day: Day) -> Day:
    """The regulars become nurses, with a physician for every three, in two zones."""
    nurses = [p if p.on_call else replace(p, role="nurse") for p in day.anesthesiologists]
    hours = {"shift_start": OPENS, "shift_end": CLOSES, "max_rooms": 3}
    count = -(-sum(person.role == "nurse" for person in nurses) // 3) + 1
    doctors = [Anesthesiologist(anesthesiologist_id=f"MD{k}", **hours) for k in range(count)]  # type: ignore[arg-type]
    rooms = [replace(r, zone="AB"[2 * k // len(day.rooms)]) for k, r in enumerate(day.rooms)]
    return replace(day, rooms=tuple(rooms), anesthesiologists=(*nurses, *doctors))


def _cases(count: int, rng: np.random.Generator) -> tuple[Case, ...]:
    cases: list[Case] = []
    shares = [share for share, _, _ in SPECIALTIES.values()]
    while len(cases) < count:
        specialty = str(rng.choice(list(SPECIALTIES), p=shares))
        typical, surgeon = SPECIALTIES[specialty][1], f"Surgeon {len(cases) + 1}"
        for _ in range(max(round(rng.uniform(120, 360) / typical), 1)):
            mean = round(typical * rng.lognormal(-0.03, 0.25))
            spread = round(mean * rng.uniform(0.18, 0.45))
            name = f"C{len(cases) + 1}"
            cases.append(
                Case(
                    case_id=name, specialty=specialty, surgeon=surgeon, mean_min=mean, sd_min=spread
                )
            )
    return tuple(cases[:count])


def _rooms(cases: tuple[Case, ...]) -> tuple[Room, ...]:
    load: dict[str, float] = {}
    for case in cases:
        suite = SPECIALTIES[case.specialty][2]
        load[suite] = load.get(suite, 0) + case.mean_min + 25
    rooms: list[Room] = []
    for suite, minutes in load.items():
        for k in range(int(np.ceil(minutes / MINUTES_PER_ROOM))):
            extra = ("General",) if k % 4 == 1 else ()
            room = Room(
                room_id=f"OR{len(rooms) + 1}",
                specialties=(*suite.split("|"), *extra),
                opens=OPENS,
                closes=CLOSES + LATE * (k % 3 == 2),
                turnover_min=30 if "Cardiac" in suite or "Neuro" in suite else 20,
            )
            rooms.append(room)
    return tuple(rooms)


def _staff(num_rooms: int) -> tuple[Anesthesiologist, ...]:
    regular, general = round(0.85 * num_rooms), tuple(SPECIALTIES)[1:]
    return tuple(
        Anesthesiologist(
            anesthesiologist_id=f"A{k + 1}",
            specialties=() if k % 5 == 0 else general,
            duty="regular" if k < regular else "on-call",
            shift_start=OPENS + LATE * (k % 6 == 4 and k < regular),
            shift_end=CLOSES + LATE * (k % 6 == 4 and k < regular),
        )
        for k in range(num_rooms + 1)
    )

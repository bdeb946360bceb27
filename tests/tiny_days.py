"""Seeded random days and plans that use every feature of the model, small enough to enumerate."""

import numpy as np

from orasp import Anesthesiologist, Booking, Case, Day, InputError, Options, Plan, Room
from orasp.model.plan import plan_problems


def tiny_day(seed, cases=3, rooms=2, people=2, **options):
    rng = np.random.default_rng(seed)
    while True:
        try:
            return Day(
                cases=[_case(rng, k) for k in range(cases)],
                rooms=[_room(rng, k) for k in range(rooms)],
                anesthesiologists=[_person(rng, k) for k in range(people)],
                options=Options(**{"start_step": 1, **options}),
            )
        except InputError:
            continue


def _case(rng, k):
    mean = int(rng.integers(40, 140))
    return Case(
        case_id=f"C{k}",
        specialty=str(rng.choice(["A", "B"])),
        surgeon=str(rng.choice(["", "S1", "S2"])),
        mean_min=mean,
        sd_min=round(mean * rng.uniform(0.2, 0.5)),
        low_min=round(mean * rng.uniform(0.4, 0.9)),
        high_min=round(mean * rng.uniform(1.1, 1.7)),
        waiting_cost=400 if rng.random() < 0.2 else None,
        pin_room="R0" if rng.random() < 0.1 else "",
        pin_anesthesiologist="P1" if rng.random() < 0.1 else "",
        earliest_start=520 if rng.random() < 0.15 else None,
        latest_start=560 if rng.random() < 0.15 else None,
    )


def _room(rng, k):
    return Room(
        room_id=f"R{k}",
        specialties=("A",) if rng.random() < 0.2 else (),
        opens=int(rng.choice([480, 480, 510])),
        closes=int(rng.choice([630, 690, 750])),
        turnover_min=int(rng.choice([0, 20])),
        must_open=bool(rng.random() < 0.15),
        fixed_cost=300 if rng.random() < 0.4 else None,
    )


def _person(rng, k):
    return Anesthesiologist(
        anesthesiologist_id=f"P{k}",
        specialties=("B",) if rng.random() < 0.2 else (),
        duty="on-call" if rng.random() < 0.3 else "regular",
        shift_start=int(rng.choice([480, 480, 540])),
        shift_end=int(rng.choice([660, 720])),
        must_call=bool(rng.random() < 0.1),
        call_cost=250 if rng.random() < 0.5 else None,
    )


def random_plan(day, seed):
    """Any feasible plan, with planned starts that rise along the sequence as far as they may."""
    rng = np.random.default_rng(seed)
    bookings = []
    for position, k in enumerate(rng.permutation(len(day.cases))):
        for attempt in range(10_000):
            start = (
                480 + 25 * position + rng.integers(40) if attempt < 30 else rng.integers(480, 750)
            )
            room, person = (
                rng.choice(list(day.room_by_id)),
                rng.choice(list(day.anesthesiologist_by_id)),
            )
            booking = Booking(day.cases[k].case_id, str(room), str(person), int(start))
            if not any(problem.column for problem in plan_problems(day, Plan((booking,)))):
                break
        bookings.append(booking)
    return Plan(tuple(bookings))


def alike_day(cases=4, rooms=2, people=2, **options):
    """Cases, rooms and people that are all interchangeable."""
    case = {"specialty": "A", "mean_min": 100, "sd_min": 40, "low_min": 60, "high_min": 150}
    return Day(
        cases=[Case(case_id=f"C{k}", **case) for k in range(cases)],
        rooms=[Room(room_id=f"R{k}", closes=720) for k in range(rooms)],
        anesthesiologists=[
            Anesthesiologist(anesthesiologist_id=f"P{k}", shift_end=720) for k in range(people)
        ],
        options=Options(**{"start_step": 1, **options}),
    )

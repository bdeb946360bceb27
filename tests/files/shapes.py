"""Write a known, synthetic day as hospitals might: in random shapes, under random headings."""

import csv
import io
from dataclasses import dataclass

import numpy as np
import openpyxl

DATE = "2026-03-17"
HEADINGS = {
    "case_id": (["Case", "Surgery", "Log"], ["ID", "No", "Number", "Nbr"]),
    "specialty": (
        ["", "Surgical", "Primary"],
        ["Specialty", "Service", "Speciality"],
        ["", "Name"],
    ),
    "procedure": (["", "Primary", "Planned"], ["Procedure", "Proc"], ["", "Name", "Desc"]),
    "surgeon": (["", "Primary", "Lead"], ["Surgeon"], ["", "Name"]),
    "room": (["", "Sched", "Booked"], ["Room", "Theatre", "OR Room"], ["", "Name", "ID"]),
    "start": (
        ["Sched", "Scheduled", "Booked", "Planned"],
        ["Start", "Begin"],
        ["", "Time", "Dttm"],
    ),
    "end": (["Sched", "Scheduled", "Booked", "Planned"], ["End", "Finish"], ["", "Time", "Dttm"]),
    "minutes": (
        ["Est", "Sched", "Booked", "Expected"],
        ["Duration", "Dur", "Length"],
        ["", "Mins"],
    ),
    "status": (["", "Case", "Booking"], ["Status"], ["", "Desc"]),
    "date": (["", "Surgery", "Case"], ["Date"]),
}
ROOM_SHAPES = ("every row", "once", "ditto", "heading rows", "merged")
SHIFTS = {
    (420, 900): ["7a-3p", "0700-1500", "07:00 - 15:00"],
    (660, 1140): ["11a-7p", "1100-1900", "11:00-19:00"],
    (1140, 1860): ["7p-7a", "1900-0700"],
    "on-call": ["Call", "On call", "on-call"],
    None: ["OFF", "Vacation", "Leave", "Sick"],
}


@dataclass
class Written:
    files: list[tuple[str, bytes]]
    cases: list[tuple]  # id, specialty, procedure, surgeon, room, start, minutes
    staff: dict  # each working person's hours, or "on-call"


def written_day(seed):
    rng = np.random.default_rng(seed)
    cases = list(_cases(rng))
    gone = {cases[k][0] for k in rng.choice(len(cases), rng.integers(3), replace=False)}
    roster, staff = _roster(rng)
    kept = [case for case in cases if case[0] not in gone]
    return Written([_case_list(rng, cases, gone), roster], kept, staff)


def _pick(rng, options):
    return options[rng.integers(len(options))]


def _cases(rng):
    for room, specialty in enumerate(("Urology", "General", "Plastics"), start=1):
        start = 450
        for k in range(rng.integers(3, 5)):
            minutes, surgeon = 15 * int(rng.integers(3, 8)), _pick(rng, [f"Dr S{room}"] * 4 + [""])
            procedure = _pick(rng, ["Biopsy", "Repair of hernia", "Excision"])
            yield f"K{room}{k}", specialty, procedure, surgeon, f"OR {room}", start, minutes
            start += minutes + 15


def _heading(rng, field):
    words = " ".join(_pick(rng, part) for part in HEADINGS[field]).split()
    styles = " ".join(words), "_".join(words).upper(), "".join(words), "_".join(words).lower()
    return _pick(rng, styles)


def _time(minutes, style):
    hours, rest = divmod(minutes, 60)
    bare = f"{(hours - 1) % 12 + 1}:{rest:02}"
    return [f"{hours:02}:{rest:02}", f"{bare} {'AM' if hours < 12 else 'PM'}", bare][style]


def _case_list(rng, cases, gone):
    shape, style = _pick(rng, ROOM_SHAPES), rng.integers(3)
    fields = [
        "case_id",
        "specialty",
        "procedure",
        "surgeon",
        "start",
        _pick(rng, ["end", "minutes"]),
    ]
    fields += ["status"] * bool(gone) + ["date"] * rng.integers(2)
    fields = ["room"] * (shape != "heading rows") + rng.permutation(fields).tolist()
    rows = [["Theatre list"], []] * rng.integers(2) + [[_heading(rng, f) for f in fields]]
    merges, last_room = {}, None
    for name, specialty, procedure, surgeon, room, start, minutes in cases:
        new, last_room = room != last_room, room
        rows += [[room]] * (new and shape == "heading rows")
        cells = {
            "case_id": name,
            "specialty": specialty,
            "procedure": procedure,
            "surgeon": surgeon or _pick(rng, ["TBD", "TBA", "?"]),
            "room": room if new or shape == "every row" else '"' * (shape == "ditto"),
            "start": _time(start, style),
            "end": _time(start + minutes, style),
            "minutes": minutes,
            "status": _pick(rng, ["Cancelled", "POSTPONED"] if name in gone else ["Scheduled", ""]),
            "date": DATE,
        }
        rows.append([cells[field] for field in fields])
        merges.setdefault(room, []).append(len(rows))
    if shape == "merged":
        return "export.xlsx", _workbook(rows, merges.values())
    return _pick(rng, ["export.csv", "rooms tomorrow.csv"]), _text(rng, rows)


def _roster(rng):
    shifts = {f"Dr A{k}": _pick(rng, list(SHIFTS)) if k else (420, 900) for k in range(6)}
    dates = ["2026-03-16", DATE, "2026-03-18"]
    codes = {
        name: [
            _pick(rng, SHIFTS[own if day == DATE else _pick(rng, list(SHIFTS))]) for day in dates
        ]
        for name, own in shifts.items()
    }
    rows = [["Name", *dates], *([name, *own] for name, own in codes.items())]
    if rng.random() < 0.5:
        rows = [[_pick(rng, ["Name", "Provider", "Anaesthetist"]), "Date", "Shift"]]
        rows += [
            [name, *pair] for name, own in codes.items() for pair in zip(dates, own, strict=True)
        ]
    return ("march.csv", _text(rng, rows)), {name: own for name, own in shifts.items() if own}


def _text(rng, rows):
    text = io.StringIO()
    csv.writer(text, delimiter=_pick(rng, ",;\t")).writerows(rows)
    return text.getvalue().encode(_pick(rng, ["utf-8", "utf-8-sig", "utf-16"]))


def _workbook(rows, merges):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for numbers in merges:
        book.active.merge_cells(f"A{numbers[0]}:A{numbers[-1]}")
    book.save(data)
    return data.getvalue()

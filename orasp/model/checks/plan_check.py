"""The check that a plan obeys the rules of its day."""

from collections import Counter
from collections.abc import Iterator

from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.eligibility import free_of_zones, is_kept_from, session_owners, wanted_block
from orasp.model.errors import Problem
from orasp.model.plan import POST, Booking, Plan
from orasp.model.posts import conflict, may_take, post_of
from orasp.model.records import POSITIONS, Anesthesiologist, Case, Room


def plan_problems(day: Day, plan: Plan) -> Iterator[Problem]:
    """Every rule that the plan breaks. It reads the records alone, sharing nothing with solvers."""
    counts = Counter(booking.case_id for booking in plan.bookings)
    for case in day.cases:
        if not counts[case.case_id]:
            yield Problem(f"Case '{case.case_id}' is not in the plan.", "Add a row for it.")
    for booking in plan.bookings:
        if counts[booking.case_id] > 1:
            message = f"Case '{booking.case_id}' is planned more than once."
            yield Problem(message, "Keep one of its rows.", booking.origin, "case_id")
        yield from _booking_problems(day, booking)
    for hold in plan.holds:
        yield from _hold_problems(day, hold)
    yield from duty_problems(day, plan)
    yield from _order_problems(day, plan)
    yield from _zone_problems(day, plan)


def _booking_problems(day: Day, booking: Booking) -> Iterator[Problem]:
    case = day.case_by_id.get(booking.case_id)
    room = day.room_by_id.get(booking.room)
    person = day.anesthesiologist_by_id.get(booking.anesthesiologist)
    for column, found in (("case_id", case), ("room", room), ("anesthesiologist", person)):
        if found is None and (name := getattr(booking, column)):
            message = f"The day has no {column.removesuffix('_id')} '{name}'."
            yield Problem(message, "Use an id from the day's tables.", booking.origin, column)
        elif found is None and (column != "anesthesiologist" or (case and case.needs_anesthesia)):
            yield Problem("It is blank.", "Fill it in.", booking.origin, column)
    if case and person and not case.needs_anesthesia:
        message = f"Case '{case.case_id}' needs no anesthesiologist, but has one."
        yield Problem(message, "Leave the cell blank.", booking.origin, "anesthesiologist")
    elif case and person:
        yield from _choice_problems(booking, case, "anesthesiologist", person)
    if case:
        yield from _team_problems(day, booking, case)
    if case and room:
        yield from _choice_problems(booking, case, "room", room)
        yield from _start_problems(day, booking, case, room)
        if is_kept_from(case, room):
            message = (
                f"Case '{case.case_id}' is in '{room.room_id}', which is held for urgent cases."
            )
            remedy = "Choose another room, or pin the case to this one."
            yield Problem(message, remedy, booking.origin, "room")


def duty_problems(day: Day, plan: Plan) -> Iterator[Problem]:
    """Posts that the wrong people have, and cases that a post or a leaving time rules out."""
    for k, row in enumerate(plan.posts):
        post, name = post_of(day, row), row.anesthesiologist
        person = day.anesthesiologist_by_id.get(name)
        if post is None:
            message = f"The day has no post '{row.case_id.removeprefix(POST)}'."
            yield Problem(message, "Use an id from the posts table.", row.origin, "case_id")
        elif name != day.rostered_posts.get(post.post_id) and (
            post.post_id in day.rostered_posts
            or not (person and may_take(day, post, person, plan.posts[:k]))
        ):
            message = f"'{name}' cannot take the post '{post.post_id}'."
            remedy = (
                "Follow the roster, or choose someone of its role who is on shift and has no other."
            )
            yield Problem(message, remedy, row.origin, "anesthesiologist")
    for booking in (b for b in plan.bookings if b.case_id in day.case_by_id):
        for column in ("anesthesiologist", "supervisor"):
            case, name = day.case_by_id[booking.case_id], getattr(booking, column)
            if why := conflict(day, plan, name, case, booking.start):
                hours = f"{clock(booking.start)} to {clock(booking.start + case.mean_min)}"
                message = f"Case '{case.case_id}' runs from {hours}, but '{name}' {why}."
                yield Problem(
                    message, "Choose someone else, or another start.", booking.origin, column
                )


def _hold_problems(day: Day, hold: Booking) -> Iterator[Problem]:
    room = day.room_by_id.get(hold.room)
    person, supervisor = map(
        day.anesthesiologist_by_id.get, (hold.anesthesiologist, hold.supervisor)
    )
    is_directed = bool(supervisor and supervisor.can_direct and supervisor.available)
    faults = {
        "room": not (room and room.available and room.urgent != "no"),
        "anesthesiologist": not (person and person.available),
        "supervisor": person and (not is_directed if person.needs_direction else hold.supervisor),
    }
    for column in (column for column, fault in faults.items() if fault):
        name = f"'{text}'" if (text := getattr(hold, column)) else "nobody"
        message = f"{hold.case_id} has {name} as its {column}, which urgent cases cannot have."
        yield Problem(message, "Choose another, or delete the row.", hold.origin, column)


def _choice_problems(
    booking: Booking, case: Case, kind: str, record: Room | Anesthesiologist
) -> Iterator[Problem]:
    chosen, pin = getattr(booking, kind), getattr(case, f"pin_{kind}")
    has = f"Case '{case.case_id}' has {kind} '{chosen}'"
    if not record.covers(case.specialty):
        message = f"{has}, which does not cover '{case.specialty}'."
        yield Problem(message, f"Choose another {kind}.", booking.origin, kind)
    if not (record.available or case.is_fixed_in_the_past):
        yield Problem(
            f"{has}, which is not available.", "Re-plan, or choose another.", booking.origin, kind
        )
    if pin and pin != chosen:
        message = f"{has}, but is pinned to '{pin}'."
        yield Problem(message, "Follow the pin, or clear it.", booking.origin, kind)


def _team_problems(day: Day, booking: Booking, case: Case) -> Iterator[Problem]:
    person = day.anesthesiologist_by_id.get(booking.anesthesiologist)
    supervisor = day.anesthesiologist_by_id.get(booking.supervisor)
    who, at = f"Case '{case.case_id}'", (booking.origin, "supervisor")
    in_person = case.anesthesia == "physician" and not case.is_fixed_in_the_past
    if person and in_person and person.role != "physician":
        message = f"{who} needs a physician in person, but has '{booking.anesthesiologist}'."
        yield Problem(message, "Choose a physician.", booking.origin, "anesthesiologist")
    if not booking.supervisor:
        if person and person.needs_direction:
            yield Problem(
                f"{who} has '{booking.anesthesiologist}', but no supervisor.", "Name one.", *at
            )
        elif case.pin_supervisor:
            message = f"{who} is pinned to supervisor '{case.pin_supervisor}', but has none."
            yield Problem(message, "Follow the pin, or clear it.", *at)
    elif not (person and person.needs_direction):
        yield Problem(f"{who} needs no supervisor, but has one.", "Leave the cell blank.", *at)
    elif not (supervisor and supervisor.can_direct):
        message = f"{who} is directed by '{booking.supervisor}', who is no physician who directs."
        yield Problem(message, "Choose another supervisor.", *at)
    else:
        yield from _choice_problems(booking, case, "supervisor", supervisor)
        if booking.start < supervisor.shift_start:
            message = f"{who} starts before the shift of its supervisor '{booking.supervisor}'."
            yield Problem(message, "Start it later, or choose another supervisor.", *at)


def _start_problems(day: Day, booking: Booking, case: Case, room: Room) -> Iterator[Problem]:
    starts = f"Case '{case.case_id}' starts at {clock(booking.start)}"
    person = day.anesthesiologist_by_id.get(booking.anesthesiologist)
    surgeons = () if case.is_fixed_in_the_past else case.surgeons
    in_hours = room.opens <= booking.start <= room.closes
    if in_hours and not any(first <= booking.start <= last for first, last in room.windows(case)):
        message = f"{starts}, outside the blocks of '{case.specialty}' in room '{room.room_id}'."
        if case.session or session_owners([room]):
            wanted = wanted_block(case, [room])
            message = f"{starts}, when room '{room.room_id}' has no {wanted}."
        yield Problem(message, "Choose another start or room.", booking.origin, "start")
    for limit, event in (
        (room.opens, f"room '{room.room_id}' opens"),
        (
            person.shift_start if person else None,
            f"the shift of '{booking.anesthesiologist}' starts",
        ),
        *((day.surgeon_by_id[name].starts, f"surgeon '{name}' starts") for name in surgeons),
        (case.earliest_start, "its window opens"),
    ):
        if limit is not None and booking.start < limit:
            message = f"{starts}, before {event} at {clock(limit)}."
            yield Problem(message, "Start it later.", booking.origin, "start")
    for limit, event in (
        (room.closes, f"room '{room.room_id}' closes"),
        (case.latest_start, "its window closes"),
    ):
        if limit is not None and booking.start > limit:
            message = f"{starts}, after {event} at {clock(limit)}."
            yield Problem(message, "Start it earlier.", booking.origin, "start")


def _order_problems(day: Day, plan: Plan) -> Iterator[Problem]:
    highest: dict[str, tuple[int, str]] = {}  # under each rule, the highest turn so far
    for booking in plan.bookings:
        case = day.case_by_id.get(booking.case_id)
        if case is None or case.is_fixed_in_the_past:
            continue
        turns = {
            f"the first and last cases of room '{booking.room}'": POSITIONS.index(case.position),
            f"the booked order of room '{booking.room}'": case.room_order,
            **{f"the order of the list of '{name}'": case.list_order for name in case.surgeons},
        }
        for rule, turn in turns.items():
            if turn is None:
                continue
            before, other = highest.get(rule, (turn, ""))
            if before > turn:
                message = f"Case '{case.case_id}' comes after '{other}', against {rule}."
                yield Problem(message, "Swap the two.", booking.origin, "sequence")
            else:
                highest[rule] = turn, case.case_id


def _zone_problems(day: Day, plan: Plan) -> Iterator[Problem]:
    first: dict[str, Room] = {}
    free = free_of_zones(day.cases)
    for booking in plan.bookings:
        case, room = day.case_by_id.get(booking.case_id), day.room_by_id.get(booking.room)
        if not (case and room and booking.supervisor) or case.case_id in free:
            continue
        other = first.setdefault(booking.supervisor, room)
        if other.zone != room.zone:
            message = (
                f"'{booking.supervisor}' directs case '{case.case_id}' in room '{room.room_id}', "
                f"which is not in the zone of their room '{other.room_id}'."
            )
            yield Problem(message, "Choose another supervisor.", booking.origin, "supervisor")

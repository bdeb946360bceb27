"""A day of surgery that is known to be plannable."""

import datetime
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import count
from typing import Any

from orasp.model.checks.validation import day_problems, post_problems, urgent_problems
from orasp.model.errors import refuse
from orasp.model.options import Options
from orasp.model.records import Anesthesiologist, Case, Equipment, Post, Room, Surgeon, Urgent
from orasp.model.urgent import usual_urgent


@dataclass(frozen=True, kw_only=True)
class Day:
    """Cases, rooms, anesthesiologists and the options to plan them with.

    `surgeons` lists only those with hours. Equipment that is not listed is never short.
    `date` is known if the list or the user gave it. It changes no plan, so `==` ignores it.
    Raises `InputError`, listing every fault, if no plan can exist.
    `warnings` holds what was assumed while the day was read, and `assumed` the tables made up then.
    """

    cases: tuple[Case, ...]
    rooms: tuple[Room, ...]
    anesthesiologists: tuple[Anesthesiologist, ...]
    options: Options = field(default_factory=Options)
    surgeons: tuple[Surgeon, ...] = ()
    equipment: tuple[Equipment, ...] = ()
    urgent: tuple[Urgent, ...] = ()
    posts: tuple[Post, ...] = ()
    date: datetime.date | None = field(default=None, compare=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)
    assumed: tuple[str, ...] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        for table in (
            "cases",
            "rooms",
            "anesthesiologists",
            "surgeons",
            "equipment",
            "urgent",
            "posts",
        ):
            object.__setattr__(self, table, tuple(getattr(self, table)))
        tables = self.cases, self.rooms, self.anesthesiologists, self.surgeons, self.equipment
        refuse([*day_problems(*tables), *urgent_problems(self.urgent), *post_problems(self.posts)])

    def with_options(self, **options: Any) -> "Day":
        """The same day with some options changed."""
        return unchecked(self, options=replace(self.options, **options))

    @property
    def ambiguity(self) -> str:
        """As chosen; else `estimates` under `practice`, unless every case states its range."""
        to_come = (case for case in self.cases if not case.is_fixed_in_the_past)
        has_ranges = all(None not in (case.low_min, case.high_min) for case in to_come)
        usual = "range" if has_ranges or self.options.preset == "paper" else "estimates"
        return self.options.ambiguity or usual

    @property
    def earliest_open_start(self) -> int:
        """The first time at which a case may still start. On a day that has begun, it is now."""
        to_come = (case for case in self.cases if not case.is_fixed_in_the_past)
        return min((case.earliest_start or 0 for case in to_come), default=0)

    @property
    def has_teams(self) -> bool:
        return any(person.role != "physician" for person in self.anesthesiologists)

    @property
    def stated_urgent(self) -> tuple[Urgent, ...]:
        """The table of urgent cases, or else what the option `urgent_per_day` stands for."""
        return self.urgent or usual_urgent(self.options.urgent_per_day, self.rooms)

    @cached_property
    def expected_urgent(self) -> tuple[Urgent, ...]:
        """The kinds of urgent case that may still come, and that a room and a person can take."""
        return tuple(
            kind
            for kind in self.stated_urgent
            if kind.per_day and any(map(kind.suits, self.rooms))
            if any(kind.suits(p) and not p.needs_direction for p in self.anesthesiologists)
        )

    @cached_property
    def cancel_chances(self) -> tuple[float, ...]:
        """Of each case. A begun one goes ahead, and so does an urgent one that states none."""
        usual = self.options.cancel_chance
        return tuple(
            (usual * (c.start_by is None) if c.cancel_chance is None else c.cancel_chance)
            * (not c.is_fixed_in_the_past)
            for c in self.cases
        )

    @property
    def expects_unplanned(self) -> bool:
        """Whether its simulated days have urgent cases or cancellations."""
        return bool(self.expected_urgent) or any(self.cancel_chances)

    @cached_property
    def post_by_id(self) -> dict[str, Post]:
        """The listed posts, and one for the shift of anybody whom the roster gives another."""
        return {post.post_id: post for post, _ in self._posts}

    @cached_property
    def rostered_posts(self) -> dict[str, str]:
        """Who has each post that the roster gives."""
        return {post.post_id: name for post, name in self._posts if name}

    @cached_property
    def _posts(self) -> list[tuple[Post, str]]:
        """A second person with the same post gets a numbered copy of it."""
        listed = {post.post_id.casefold(): post for post in self.posts}
        found = {key: (post, "") for key, post in listed.items()}
        for person in (p for p in self.anesthesiologists if p.post and p.available):
            own = Post(post_id=person.post, starts=person.shift_start, ends=person.shift_end)
            post = listed.get(person.post.casefold(), own)
            names = (post.post_id + f" {k}" * (k > 1) for k in count(1))
            name = next(n for n in names if not found.get(n.casefold(), (post, ""))[1])
            found[name.casefold()] = replace(post, post_id=name), person.anesthesiologist_id
        return list(found.values())

    @cached_property
    def case_by_id(self) -> dict[str, Case]:
        return {case.case_id: case for case in self.cases}

    @cached_property
    def room_by_id(self) -> dict[str, Room]:
        return {room.room_id: room for room in self.rooms}

    @cached_property
    def anesthesiologist_by_id(self) -> dict[str, Anesthesiologist]:
        return {person.anesthesiologist_id: person for person in self.anesthesiologists}

    @cached_property
    def surgeon_by_id(self) -> dict[str, Surgeon]:
        """Every surgeon who has a case, by name."""
        listed = {hours.surgeon: hours for hours in self.surgeons}
        names = sorted({name for case in self.cases for name in case.surgeons})
        return {name: listed.get(name) or Surgeon(surgeon=name) for name in names}


def unchecked(day: Day | None = None, **changes: Any) -> Day:
    """As `replace`, but without the check that a plan can exist. Without `day`, give the tables."""
    new = object.__new__(Day)
    for name in (own.name for own in fields(Day)):
        object.__setattr__(
            new, name, changes[name] if name in changes else getattr(day or Day, name)
        )
    return new


def has_begun_cases(day: Day) -> bool:
    """Whether any case has started. The day's clock may run before one has."""
    return any(case.is_fixed_in_the_past for case in day.cases)

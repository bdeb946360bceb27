"""What reading has to say to the user: questions, rows that were left out, and routine notes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from orasp.model.errors import InputError, Origin, Problem

REMEMBERED = " (remembered)"  # ends the label of a table that the department filled in


class Routine(str):
    """A warning that asks for no attention, which a page folds away."""


@dataclass(frozen=True)
class LeftOut:
    """A row that is not used. `what` names its case or person, and never a patient.

    If it `can_be_kept`, `ImportChoices.kept_rows` overrules that. It `is_layout` if it holds no
    record of its own, as a total or a heading does not.
    """

    origin: Origin
    reason: str
    what: str = ""
    can_be_kept: bool = True
    table: str = ""
    is_layout: bool = False


@dataclass(frozen=True)
class Ask:
    """One thing to answer, for the field `choice` of `ImportChoices`.

    `answers` maps each possible answer to its label. Where the field is a mapping, `key` is the
    entry to fill.
    """

    choice: str
    text: str
    answers: Mapping[str, str]
    key: str = ""


class IsWaitingList(InputError):
    """What was given as a day is a waiting list. Each problem's origin names such a file."""


class Question(InputError):
    """Reading cannot go on without answers. The problems say how to give them to a command."""

    def __init__(self, problems: Iterable[Problem], asks: Iterable[Ask] = ()) -> None:
        super().__init__(problems)
        self.asks = tuple(asks)

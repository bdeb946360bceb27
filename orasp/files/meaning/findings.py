"""Parse rows while collecting what is wrong with them and what was assumed."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from orasp.files.meaning.remarks import LeftOut
from orasp.files.meaning.tables import Row
from orasp.files.meaning.values import PARSERS
from orasp.model.errors import Origin, Problem


@dataclass
class Findings:
    """The problems and warnings met so far."""

    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)

    def value(self, parser: Callable[[str], Any], text: str, origin: Origin, column: str) -> Any:
        """A cell's value, or `None` if it cannot be read."""
        try:
            return parser(text)
        except ValueError as remedy:
            message = f"'{text[:60]}' cannot be read."
            self.problems.append(Problem(message, str(remedy), origin, column))
            return None

    def values(self, row: Row) -> dict[str, Any]:
        """The values of a row's cells, leaving out those that are blank or cannot be read."""
        origin, cells = row
        parsed = {
            column: self.value(PARSERS.get(column, str), text, origin, column)
            for column, text in cells.items()
            if text
        }
        return {column: value for column, value in parsed.items() if value is not None}

"""What it saves to let more of the booked plan change."""

from typing import Any

import pandas as pd

from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.replanning.may_change import obstacles
from orasp.model.result import Result
from orasp.model.words import money, shown_excess
from orasp.runtime.progress import OnProgress, ShouldStop
from orasp.solving.solver import replan, solve_unbounded
from orasp.studies.batch import Batch
from orasp.studies.finding import Finding
from orasp.studies.measures import measures
from orasp.studies.offers import best_offer

LEVELS = {"staff": "Only the staff", "times": "Staff and start times", "all": "Everything"}
_STEPS = {
    "staff": "Keeping the booked rooms and starts",
    "times": "Letting start times change",
    "all": "Letting rooms and order change",
}
NEGLIGIBLE = 0.002  # of the day's cost


def freedom(
    day: Day, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> Finding:
    """Plan the day under each `may_change`, from the strictest to the freest.

    The table has a row for each, with its `objective` and its `saving` against the strictest
    that can be kept. One that cannot has no figures, and says why in `problem`.
    More freedom never costs more, as each plan is also searched for from the one before.
    """
    if not any(case.room or case.start is not None for case in day.cases):
        remedy = "Give the cases a booked room and start (columns room and start)."
        raise InputError([Problem("The case list holds no booked plan.", remedy)])
    stricter: Result | None = None

    def plan(level: str, stop: ShouldStop | None) -> dict[str, Any]:
        nonlocal stricter
        asked = day.with_options(may_change=level)
        row = {"may_change": level, "name": LEVELS[level]}
        if problems := obstacles(asked):
            return row | {"objective": float("nan"), "problem": problems[0].message}
        stricter = _planned(asked, stricter, stop)
        return row | measures(stricter) | {"problem": ""}

    def sum_up(rows: dict[int, dict[str, Any]]) -> Finding:
        if not rows:
            return Finding(pd.DataFrame(), "No plan is ready yet.", complete=False)
        table = pd.DataFrame(rows.values())
        table.insert(3, "saving", (table["objective"].max() - table["objective"]).round(2))
        table["problem"] = table.pop("problem")
        return Finding(table, _conclusion(table, day.options.currency), len(rows) == len(LEVELS))

    return sum_up(Batch(progress, stop).run(plan, list(LEVELS), sum_up))


def _planned(day: Day, stricter: Result | None, stop: ShouldStop | None) -> Result:
    fresh = solve_unbounded(day, stop=stop)
    if stricter is None:
        return fresh
    return best_offer(fresh, [stricter.plan, replan(day, stricter.plan, stop=stop).plan])


def _conclusion(table: pd.DataFrame, sign: str) -> str:
    sentences, before = [], None
    for row in table.to_dict("records"):
        if row["problem"]:
            sentences.append(row["problem"])
            continue
        step, cost = _STEPS[row["may_change"]], row["objective"]
        if before is None:
            sentences.append(f"{step} costs {money(cost, sign)}.")
        elif (saving := shown_excess(before, cost)) <= NEGLIGIBLE * before:
            sentences.append(f"{step} saves next to nothing beyond that.")
        else:
            sentences.append(f"{step} saves {money(saving, sign)} on that ({saving / before:.0%}).")
        before = cost
    return " ".join(sentences)

"""Fill the durations that cases leave blank."""

from collections.abc import Iterable
from typing import Any

from orasp.errors import Problem
from orasp.files.findings import Findings, some
from orasp.files.tables import Row

ASSUMED_SPREAD = 0.4  # standard deviation as a share of the mean
_STAND_IN_MEAN = 60.0
_DURATION = ("mean_min", "sd_min", "low_min", "high_min")

Usual = dict[tuple[str, str], dict[str, float]]


def usual_durations(rows: Iterable[Row], findings: Findings) -> Usual:
    """The durations table, by specialty and procedure."""
    usual: Usual = {}
    for origin, cells in rows:
        values = findings.values((origin, cells))
        if _kind(cells) in usual:
            message = "An earlier row has the same specialty and procedure."
            findings.problems.append(Problem(message, "Keep one.", origin, "specialty"))
        elif not cells["specialty"]:
            findings.problems.append(Problem("It is blank.", "Fill it in.", origin, "specialty"))
        elif values.get("mean_min", 0) > 0:
            usual[_kind(cells)] = {name: values[name] for name in _DURATION if name in values}
        elif "mean_min" in values or not cells["mean_min"]:
            remedy = "Give the usual length in minutes, above 0."
            findings.problems.append(Problem("There is no duration.", remedy, origin, "mean_min"))
    return usual


def fill_durations(cases: list[dict[str, Any]], usual: Usual, findings: Findings) -> None:
    """Give every case a mean and a spread: its own, its procedure's, or its specialty's."""
    assumed = []
    for case in cases:
        specialty, procedure = _kind(case)
        for kind in ((specialty, procedure), (specialty, "")):
            if kind in usual and not (kind[1] != procedure and _has_own_row(case, usual)):
                _inherit(case, usual[kind])
        if "mean_min" not in case:
            _refuse_missing_mean(case, findings)
        if "sd_min" not in case:
            case["sd_min"] = round(ASSUMED_SPREAD * max(case["mean_min"], 0), 6)
            assumed.append(case["case_id"])
    if assumed:
        findings.warnings.append(
            f"No spread (sd_min) is given for {some(assumed)}, "
            f"so it is assumed to be {ASSUMED_SPREAD:.0%} of the mean duration."
        )


def _kind(row: Any) -> tuple[str, str]:
    return row.get("specialty", "").casefold(), row.get("procedure", "").casefold()


def _has_own_row(case: dict[str, Any], usual: Usual) -> bool:
    return "sd_min" in usual.get(_kind(case), {})


def _inherit(case: dict[str, Any], usual: dict[str, float]) -> None:
    """Fill blanks, in proportion where the case has a mean of its own."""
    scale = case.get("mean_min", usual["mean_min"]) / usual["mean_min"]
    names = ("mean_min",) if "sd_min" in case and scale != 1 else _DURATION
    for name in names:
        if name in usual and scale > 0:
            case.setdefault(name, usual[name] if scale == 1 else round(usual[name] * scale, 6))


def _refuse_missing_mean(case: dict[str, Any], findings: Findings) -> None:
    """Note the fault once, and put in a stand-in so that the case's other faults are found."""
    place = (case["origin"], "mean_min")
    if not any((problem.origin, problem.column) == place for problem in findings.problems):
        remedy = "Give its usual length in minutes, or add its specialty to the durations table."
        findings.problems.append(Problem("The case has no duration.", remedy, *place))
    case["mean_min"] = case.get("low_min") or case.get("high_min") or _STAND_IN_MEAN

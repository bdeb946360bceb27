"""Fill the durations that cases leave blank, and note where each came from."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from orasp.durations.fitting import Fit
from orasp.durations.shrinkage import ASSUMED_SPREAD
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.tables import DURATION_COLUMNS, DayTables, Row
from orasp.model.errors import Problem
from orasp.model.words import quoted

ESTIMATED = ("mean_min", "sd_min", "samples", "source")
_STAND_IN_MEAN = 60.0
_FEW_NAMES = 5

Kind = tuple[str, str, str]
Usual = dict[Kind, dict[str, float]]
Estimates = dict[str, dict[str, Any]]  # by `estimate_key`, the fields that a log gave a case


def usual_durations(rows: Iterable[Row], findings: Findings) -> Usual:
    """The durations table, by specialty, procedure and surgeon."""
    usual: Usual = {}
    for origin, cells in rows:
        values = findings.values((origin, cells))
        if _kind(cells) in usual:
            message = "An earlier row has the same specialty and procedure."
            findings.problems.append(Problem(message, "Keep one.", origin, "specialty"))
        elif not cells["specialty"]:
            findings.problems.append(Problem("It is blank.", "Fill it in.", origin, "specialty"))
        elif values.get("mean_min", 0) > 0:
            usual[_kind(cells)] = {
                name: values[name] for name in DURATION_COLUMNS if name in values
            }
        elif "mean_min" in values or not cells["mean_min"]:
            remedy = "Give the usual length in minutes, above 0."
            findings.problems.append(Problem("There is no duration.", remedy, origin, "mean_min"))
    return usual


def fill_durations(
    cases: list[dict[str, Any]], tables: DayTables, findings: Findings, estimates: Estimates
) -> None:
    """Give every case a mean and a spread: its own, the durations table's, or the log's.

    What the log gives is noted in `estimates`, and is not worked out again.
    """
    usual, fit = usual_durations(tables.rows("durations"), findings), tables.fit
    assumed, unknown = [], []
    same_names = bool(fit and _shares_names(cases, fit))
    for case in cases:
        case["source"] = "Case list" if "mean_min" in case else ""
        _from_table(case, usual)
        if fit and _can_estimate(case, fit):
            if (key := estimate_key(case)) not in estimates and case.get("mean_min", 1) > 0:
                _from_log(case, fit, same_names)
                estimates[key] = {name: case[name] for name in ESTIMATED}
            case |= estimates.get(key, {})
        elif fit and case.get("specialty"):
            unknown.append(case["specialty"])
        if "mean_min" not in case:
            _refuse_missing_mean(case, findings)
        if "sd_min" not in case:
            case["sd_min"] = round(ASSUMED_SPREAD * max(case["mean_min"], 0), 6)
            case["source"] += ", with an assumed spread"
            assumed.append(case["case_id"])
    if unknown:
        findings.warnings.append(f"The case log has no case of {quoted(sorted(set(unknown)))}.")
    if assumed:
        findings.warnings.append(
            Routine(
                f"No spread (sd_min) is given for {quoted(assumed)}, "
                f"so it is assumed to be {ASSUMED_SPREAD:.0%} of the mean duration."
            )
        )


def estimate_key(case: Mapping[str, Any]) -> str:
    """All that a case tells the log: its kind, and the durations that it has already."""
    return json.dumps([*_kind(case), *map(case.get, DURATION_COLUMNS)])


def _kind(row: Any) -> Kind:
    specialty, procedure, surgeon = (
        row.get(n, "").casefold() for n in ("specialty", "procedure", "surgeon")
    )
    return specialty, procedure, surgeon


def _lead(surgeons: str) -> str:
    return surgeons.partition("|")[0].strip()


def _from_table(case: dict[str, Any], usual: Usual) -> None:
    """Go from the narrowest row that fits to the widest, until one has a spread."""
    specialty, procedure, surgeon = _kind(case)
    for kind in (
        (specialty, procedure, surgeon),
        (specialty, procedure, _lead(surgeon)),
        (specialty, procedure, ""),
        (specialty, "", surgeon),
        (specialty, "", _lead(surgeon)),
        (specialty, "", ""),
    ):
        if kind in usual:
            if not case["source"]:
                case["source"] = f"Durations table, by {'procedure' if kind[1] else 'specialty'}"
            elif case["source"] == "Case list" and "sd_min" not in case and "sd_min" in usual[kind]:
                case["source"] += ", with the spread from the durations table"
            _inherit(case, usual[kind])
            if "sd_min" in usual[kind]:
                return


def _inherit(case: dict[str, Any], usual: dict[str, float]) -> None:
    """Fill blanks, in proportion where the case has a mean of its own."""
    scale = case.get("mean_min", usual["mean_min"]) / usual["mean_min"]
    names = ("mean_min",) if "sd_min" in case and scale != 1 else DURATION_COLUMNS
    for name in names:
        if name in usual and scale > 0:
            case.setdefault(name, usual[name] if scale == 1 else round(usual[name] * scale, 6))


def _can_estimate(case: dict[str, Any], fit: Fit) -> bool:
    """In a specialty that the log lacks, only a known procedure with no duration of its own."""
    specialty, procedure, _ = _kind(case)
    return fit.knows(specialty) or ("mean_min" not in case and fit.knows_procedure(procedure))


def _shares_names(cases: list[dict[str, Any]], fit: Fit) -> bool:
    """If the log lacks most of a list's procedures, they are named otherwise rather than new."""
    kinds = [kind[:2] for kind in map(_kind, cases) if kind[1] and fit.knows(kind[0])]
    known = sum(fit.knows_procedure(procedure) for _, procedure in kinds)
    return len(kinds) < _FEW_NAMES or 2 * known >= len(kinds)


def _from_log(case: dict[str, Any], fit: Fit, same_names: bool) -> None:
    """A duration without a spread or a range is taken as the booked time."""
    specialty, procedure, surgeon = _kind(case)
    if not (same_names or fit.knows_procedure(procedure)):
        procedure = ""
    estimate = fit.estimate(specialty, procedure, _lead(surgeon), case.get("mean_min"))
    if not case.keys() & DURATION_COLUMNS[1:]:
        case |= {name: getattr(estimate, name) for name in ESTIMATED}
        return
    case["source"] = case["source"] or estimate.source
    mean = case.setdefault("mean_min", estimate.mean_min)
    sd = case.setdefault("sd_min", round(mean * estimate.sd_min / estimate.mean_min, 2))
    case["samples"] = fit.samples(specialty, procedure, mean, sd)


def _refuse_missing_mean(case: dict[str, Any], findings: Findings) -> None:
    """Note the fault once, and put in a stand-in so that the case's other faults are found."""
    place = (case["origin"], "mean_min")
    if not any((problem.origin, problem.column) == place for problem in findings.problems):
        remedy = (
            "Give its usual length in minutes, or a durations table or case log with its specialty."
        )
        findings.problems.append(Problem("The case has no duration.", remedy, *place))
    case["mean_min"] = case.get("low_min") or case.get("high_min") or _STAND_IN_MEAN

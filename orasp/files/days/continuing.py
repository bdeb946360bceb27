"""A changed list's tables, as the next version of the day for which a plan was made."""

from dataclasses import replace

from orasp.files.days.building import build_day
from orasp.files.days.records import record_ids
from orasp.files.days.tabulating import day_tables
from orasp.files.meaning.tables import DayTables
from orasp.model.errors import InputError
from orasp.model.plan import Plan
from orasp.model.replanning.continuing import continued_day


def continued(tables: DayTables, plan: Plan) -> DayTables:
    """Cases without ids get those of the plan, and assumed rooms and people stay as planned."""
    try:
        day = build_day(tables)
    except InputError:  # its problems are shown first
        return tables
    new = continued_day(day, plan)
    assumed = {table: getattr(day_tables(new), table) for table in day.assumed}
    cases = tables.cases.copy()
    filled = cases.index[cases.fillna("").map(str.strip).any(axis=1)]
    for (row, _), case in zip(record_ids(tables, "cases"), new.cases, strict=True):
        if not case.has_own_id:
            cases.loc[filled[row], "case_id"] = case.case_id
    notes = new.warnings[len(day.warnings) :]
    return replace(tables, cases=cases, warnings=(*tables.warnings, *notes), **assumed)

"""The Day page's aids: near misses of specialties, the cross-cover grid, and the estimates."""

import pandas as pd
import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain
from orasp.files.days.spelling import near_misses, renamed, specialties, unified
from orasp.files.meaning.tables import COLUMNS, tidy
from orasp.files.meaning.values import names
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_table

MAX_OFFERS = 5


def offer_near_misses(workspace: Workspace) -> None:
    for number, (old, new) in enumerate(near_misses(workspace.record.tables)[:MAX_OFFERS]):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                f"Is **{plain(old)}** the same specialty as **{plain(new)}**?", width="content"
            )
            st.button(
                "Yes, treat them as one",
                f"same_{number}",
                on_click=_rename,
                args=(workspace, old, new),
            )


def _rename(workspace: Workspace, old: str, new: str) -> None:
    def change(record: DayRecord) -> DayRecord:
        tables = renamed(record.tables, old, new)
        for table in COLUMNS:
            record = with_table(record, table, tables.rows(table))[0]
        return record

    workspace.edit(f"renaming {old}", change)


def cross_cover(workspace: Workspace) -> None:
    """A tick for each anesthesiologist and specialty."""
    staff, needed = workspace.record.tables.anesthesiologists, specialties(workspace.record.tables)
    covers = _covers(workspace)
    ticks = pd.DataFrame(
        [
            [not own or name.casefold() in map(str.casefold, own) for name in needed]
            for own in covers
        ],
        index=staff["anesthesiologist_id"].rename("Anesthesiologist"),
        columns=[f"cover_{k}" for k in range(len(needed))],
        dtype=bool,
    )
    st.caption("Tick the specialties that each anesthesiologist can cover.")
    key = f"cover_{hash((*needed, *ticks.index, *covers))}"
    titles = {
        str(column): st.column_config.CheckboxColumn(name)
        for column, name in zip(ticks, needed, strict=True)
    }
    st.data_editor(
        ticks,
        key=key,
        disabled=["_index"],
        column_config=titles,
        on_change=_tick,
        args=(workspace, key, ticks, needed),
    )


def _covers(workspace: Workspace) -> list[tuple[str, ...]]:
    """Each person's specialties, as planning reads them."""
    staff = unified(workspace.record.tables)[0].anesthesiologists
    return [names(tidy(text)) for text in staff["specialties"].fillna("")]


def _tick(workspace: Workspace, key: str, ticks: pd.DataFrame, needed: list[str]) -> None:
    staff = workspace.record.tables.anesthesiologists
    texts = list(staff["specialties"].fillna(""))
    for row, changes in st.session_state[key]["edited_rows"].items():
        now = ticks.iloc[int(row)].to_dict() | changes
        others = [
            name
            for name in _covers(workspace)[int(row)]
            if name.casefold() not in map(str.casefold, needed)
        ]
        chosen = [name for name, tick in zip(needed, now.values(), strict=True) if tick]
        texts[int(row)] = "|".join(chosen + others) or "none"  # a blank would mean every specialty
    table = "anesthesiologists"
    rows = workspace.record.tables.with_table(table, staff.assign(specialties=texts)).rows(table)
    workspace.edit("the change of cover", lambda record: with_table(record, table, rows)[0])


def estimates(workspace: Workspace) -> None:
    """The durations that planning will use, each with its source."""
    if (day := workspace.day) is None:
        st.caption("The estimates appear once the day's problems are corrected.")
        return
    st.caption(
        "The durations that planning uses. Add a case log on the History page to learn them."
    )
    rows = []
    for case in workspace.record.listed.cases:
        low, high = case.support(day.options.support_percentile)
        minutes = {
            "Average (min)": case.mean_min,
            "Spread": case.sd_min,
            "Shortest": low,
            "Longest": high,
        }
        names_ = {"Case": case.case_id, "Procedure": case.procedure or case.specialty}
        rows.append(
            names_ | {name: round(v) for name, v in minutes.items()} | {"Source": case.source}
        )
    st.dataframe(pd.DataFrame(rows), hide_index=True)

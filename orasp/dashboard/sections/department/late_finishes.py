"""Each person's late finishes and work over four weeks."""

from datetime import date, timedelta

import pandas as pd
import streamlit as st

from orasp.dashboard.text import long_date
from orasp.department.store import Department


def show(department: Department, until: date) -> None:
    if not (people := department.workloads(until + timedelta(1))):
        return
    st.subheader("Late finishes", anchor=False)
    st.caption(
        f"The stored days of the four weeks to {long_date(until)}, by real times where there are "
        "some, and else as planned. A finish is late if a case ends after the shift. "
        "New plans even these out among people on the same shift."
    )
    rows = [
        {
            "Name": one.name,
            "Late finishes": one.late_finishes,
            "Days at work": one.days,
            "Hours in cases a day": round(one.work_min / 60, 1),
        }
        for one in sorted(people, key=lambda one: (-one.late_finishes, one.name))
    ]
    st.dataframe(pd.DataFrame(rows), hide_index=True, width="content")

"""A published version: when it was fixed, what changed, and whom to tell."""

import streamlit as st

from orasp.dashboard.text import bullets, plain
from orasp.department.versions import Version


def heading(version: Version) -> str:
    by = f" by {plain(version.published_by)}" * bool(version.published_by)
    return f"Version {version.number}, published {version.published_at:%d %b at %H:%M}{by}"


def change_notices(version: Version) -> None:
    if not version.changes:
        is_first = version.number == 1
        st.markdown("The day's first version." if is_first else "No case or assignment changed.")
        return
    changed, tell = st.columns(2, gap="large")
    changed.markdown(
        f"**Changed since version {version.number - 1}**\n\n{bullets(version.changes)}"
    )
    lines = (
        f"{who.name} ({who.role}): {', '.join(who.cases) or 'a hold or post'}"
        for who in version.tell
    )
    tell.markdown(f"**Whom to tell, about which cases**\n\n{bullets(lines) or 'Nobody.'}")

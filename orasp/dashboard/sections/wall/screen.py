"""The wall board's page. It has no workspace, and takes nothing from the browser."""

from datetime import datetime
from importlib.resources import files

import streamlit as st
from jinja2 import Environment

from orasp.dashboard.serving.access import admit_to_wall
from orasp.dashboard.serving.wall_day import wall_at
from orasp.dashboard.text import long_date
from orasp.handouts.wall import Wall

REFRESH_SECONDS = 5
LOST_SECONDS = 20
STATES = {
    "running": "Running",
    "due": "Start not recorded",
    "waiting": "Not running",
    "held": "Held",
    "done": "Done",
    "empty": "No cases",
}
# The board says itself when the server is lost. Streamlit's dialog would cover it.
STYLE = """<style>
.stAppHeader, .stSidebar, .stDialog {display: none !important}
.stMainBlockContainer {padding: 1rem 1.25rem}
.stElementContainer[data-stale] {opacity: 1 !important}
</style>"""


def _source(name: str) -> str:
    return (files(__package__) / name).read_text("utf-8")


_template = Environment(autoescape=True).from_string(_source("wall.html"))
_assets = {"css": _source("wall.css"), "js": _source("wall.js")}


def show() -> None:
    st.set_page_config("Wall board · orasp", "🗓️", "wide")
    st.html(STYLE)
    _refresh()


def as_html(wall: Wall) -> str:
    return _template.render(wall=wall, date=long_date(wall.date), states=STATES)


@st.fragment(run_every=REFRESH_SECONDS)
def _refresh() -> None:
    """Each refresh is admitted anew, so a withdrawn key or an ended login empties the screen."""
    if (door := admit_to_wall()) is None:
        return
    moment = datetime.now()
    html = as_html(wall_at(door.folder, moment, door.names_cases))
    mount = st.components.v2.component("orasp_wall", **_assets)  # type: ignore[arg-type]
    mount(key="wall", data={"html": html, "sent": moment.isoformat(), "lostAfter": LOST_SECONDS})

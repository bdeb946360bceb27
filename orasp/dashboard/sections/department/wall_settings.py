"""The manager's controls for the wall board: its key, and whether it names cases."""

from urllib.parse import urljoin, urlsplit

import streamlit as st

from orasp.dashboard.serving.access import KEY, WALL, is_loopback
from orasp.dashboard.serving.keys import WallDoor
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.saving import attempt

NAMES_CASES = "wall_names_cases"


def show(workspace: Workspace, door: WallDoor) -> None:
    page = urljoin(st.context.url or "/", WALL)
    with st.popover("Wall board", icon=":material/tv:", key="wall_settings"):
        st.markdown(
            "Today's rooms, people and likely ends, for a wall screen or a phone. "
            "It can change nothing."
        )
        if key := door.key:
            _address(door, f"{page}?{KEY}={key}")
        else:
            st.button(
                "Make an address for it",
                "make_wall_key",
                type="primary",
                on_click=attempt,
                args=(door.make_key,),
            )
        if workspace.owner:
            st.caption(f"It also opens [after a login]({page}), for you and the listed viewers.")
        if is_loopback(urlsplit(page).hostname or ""):
            st.caption(
                "This address works only on this computer. For other screens, ask your "
                "administrator to serve the dashboard with a login."
            )
        st.session_state[NAMES_CASES] = door.names_cases
        st.toggle(
            "Show procedures and case ids",
            key=NAMES_CASES,
            help="On every screen. Rooms, specialties, surgeons and staff are always shown.",
            on_change=lambda: attempt(door.set_names_cases, st.session_state[NAMES_CASES]),
        )


def _address(door: WallDoor, address: str) -> None:
    st.code(address, language=None, wrap_lines=True)
    st.caption("Anyone with this address can watch, without a login.")
    with st.container(horizontal=True):
        st.link_button("Open the board", address, type="primary")
        st.button("Withdraw the address", "withdraw_wall_key", on_click=attempt, args=(_end, door))


def _end(door: WallDoor) -> str:
    door.withdraw_key()
    return "The wall board's address is withdrawn. Screens that use it close within seconds."

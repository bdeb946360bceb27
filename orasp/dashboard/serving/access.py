"""Who may use the dashboard: everyone on this computer, or the listed users after a login."""

import ipaddress
import os
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NoReturn

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

from orasp.dashboard.serving import keys
from orasp.dashboard.serving.store import is_kept, leave_bookmark
from orasp.dashboard.text import plain

ALLOW_ANYONE, NEEDS_LOGIN = "ORASP_ALLOW_ANYONE", "ORASP_NEEDS_LOGIN"
KEY = "k"
LOGIN_HOURS = 12  # a long shift
WATCH_SECONDS = 30


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def allowed_users(secrets: Mapping[str, Any]) -> set[str]:
    """The e-mail addresses under `allowed_users` in the `[orasp]` section."""
    listed = secrets.get("orasp", {}).get("allowed_users", [])
    return {str(name).casefold() for name in listed} if isinstance(listed, list) else set()


def login_seconds_left(claims: Mapping[str, Any]) -> float:
    """Streamlit reads no expiry, and would keep a login for 30 days. An undated one has ended."""
    try:
        return min(float(claims["exp"]), float(claims["iat"]) + LOGIN_HOURS * 3600) - time.time()
    except (KeyError, TypeError, ValueError):
        return 0


def admit(token: str, route: str) -> str:
    """Return the user's address, or "" where there is no login. End the page for anyone else.

    `token` and `route` are the workspace and the page to come back to after a login.
    """
    if "auth" not in (secrets := _secrets()):
        if os.environ.get(NEEDS_LOGIN):
            _locked()
        if not is_loopback(st.get_option("server.address") or "") and not os.environ.get(
            ALLOW_ANYONE
        ):
            st.error(
                "This server is on the network without a login. Start it with `orasp dashboard`."
            )
            st.stop()
        return ""
    if not st.user.get("is_logged_in") or login_seconds_left(st.user) <= 0:
        _ask_for_login(token, route)
    address = str(st.user.get("email") or "").casefold()
    verified = str(st.user.get("email_verified", True)).casefold() == "true"
    if not (verified and address in allowed_users(secrets)):
        st.error(
            f"{plain(address or 'This account')} may not use this dashboard. Ask its administrator."
        )
        st.button("Log out", on_click=st.logout)
        st.stop()
    return address


def data_folder(user: str) -> Path | None:
    """Where the department is stored, for a user whom `admit` named or who has the key."""
    door = keys.door
    if door is None:
        return None
    if user:
        return door.folder
    if key := st.session_state.get(KEY) or door.redeem(st.query_params.get(KEY, "")):
        st.session_state[KEY] = key
        if st.query_params.get(KEY) != key:
            st.query_params[KEY] = key
    return door.folder if key else None


def key_query() -> dict[str, str]:
    """What a link needs, to keep this visitor's access."""
    return {KEY: key} if (key := st.session_state.get(KEY)) else {}


def watch_login() -> None:
    """Close a page that is left open when its login ends."""

    @st.fragment(run_every=min(max(login_seconds_left(st.user), 1), WATCH_SECONDS))
    def watch() -> None:
        if login_seconds_left(st.user) <= 0:
            st.rerun()

    watch()


def log_out(token: str, route: str) -> None:
    leave_bookmark(token, route)
    st.logout()


def _log_in(token: str, route: str) -> None:
    leave_bookmark(token, route)
    st.login()


def _ask_for_login(token: str, route: str) -> NoReturn:
    st.title("orasp")
    if st.user.get("is_logged_in"):
        st.info("Your login has ended.")
    if is_kept(token):
        st.markdown("Your work is kept. Log in with the same account to return to it.")
    elif token:
        st.markdown("The work at this address is no longer kept. Log in to start afresh.")
    else:
        st.markdown("Log in to plan a day of surgery.")
    st.button("Log in", type="primary", on_click=_log_in, args=(token, route))
    st.stop()


def _secrets() -> Mapping[str, Any]:
    """A file that is there but cannot be read must not pass for no login."""
    try:
        return st.secrets.to_dict()
    except StreamlitSecretNotFoundError:
        if any(map(os.path.exists, st.get_option("secrets.files"))):
            _locked()
        return {}


def _locked() -> NoReturn:
    st.error("The login settings cannot be read. Ask the dashboard's administrator.")
    st.stop()

"""Who may use the dashboard: everyone on this computer, or the listed users after a login.

A viewer, and the holder of the wall board's key, may open that board and nothing else.
"""

import ipaddress
import os
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

import streamlit as st
from streamlit.errors import StreamlitPageNotFoundError, StreamlitSecretNotFoundError

from orasp.dashboard.serving import keys
from orasp.dashboard.serving.store import is_kept, leave_bookmark
from orasp.dashboard.text import plain

ALLOW_ANYONE, NEEDS_LOGIN = "ORASP_ALLOW_ANYONE", "ORASP_NEEDS_LOGIN"
KEY = "k"
WALL = "wall"  # the route of the wall board
LOGIN_HOURS = 12  # a long shift
WATCH_SECONDS = 30


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def allowed_users(secrets: Mapping[str, Any], listed_as: str = "allowed_users") -> set[str]:
    """The e-mail addresses under `allowed_users`, or `viewers`, in the `[orasp]` section."""
    listed = secrets.get("orasp", {}).get(listed_as, [])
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
    if _has_wall_key():
        _only_the_wall("This address", {KEY: st.query_params[KEY]})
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
    if not _is_logged_in(st.user):
        _ask_for_login(token, route)
    if not is_listed(st.user, secrets):
        if is_listed(st.user, secrets, "viewers"):
            _only_the_wall("Your login", {})
        _refuse_account()
        st.stop()
    return _address(st.user)


def is_viewer() -> bool:
    """Whether this visitor may open the wall board and nothing else."""
    secrets = _secrets()
    is_only_viewer = is_listed(st.user, secrets, "viewers") and not is_listed(st.user, secrets)
    return _has_wall_key() or is_only_viewer


def admit_to_wall() -> keys.WallDoor | None:
    """The board's door, for its key or any listed login. Anyone else is told why not.

    The department's own key is refused: on a shared screen, everyone could read it.
    """
    secrets = _secrets()
    if keys.door is None:
        st.info("This dashboard was started without a department, so it has no wall board.")
    elif _has_wall_key():
        return keys.door.wall
    elif KEY in st.query_params or "auth" not in secrets:
        st.info(
            "This address does not open the wall board, or has been withdrawn. "
            "The manager finds the right one on the Department page, under **Wall board**."
        )
    elif not _is_logged_in(st.user):
        st.info("Log in to see today's board.")
        st.button("Log in", type="primary", on_click=st.login)
    elif is_listed(st.user, secrets, "viewers") or is_listed(st.user, secrets):
        return keys.door.wall
    else:
        _refuse_account()
    return None


def is_wall_key(given: str) -> bool:
    return bool(given and keys.door and keys.door.wall.opens_for(given))


def is_listed(
    claims: Mapping[str, Any], secrets: Mapping[str, Any], listed_as: str = "allowed_users"
) -> bool:
    """Whether a login has not ended, and is that of a verified address on the list."""
    verified = str(claims.get("email_verified", True)).casefold() == "true"
    is_named = _address(claims) in allowed_users(secrets, listed_as)
    return _is_logged_in(claims) and verified and is_named


def _has_wall_key() -> bool:
    return is_wall_key(st.query_params.get(KEY, ""))


def _is_logged_in(claims: Mapping[str, Any]) -> bool:
    return bool(claims.get("is_logged_in")) and login_seconds_left(claims) > 0


def _address(claims: Mapping[str, Any]) -> str:
    return str(claims.get("email") or "").casefold()


def _refuse_account() -> None:
    who = plain(_address(st.user) or "This account")
    st.error(f"{who} may not use this dashboard. Ask its administrator.")
    st.button("Log out", on_click=st.logout)


def _only_the_wall(subject: str, query: dict[str, str]) -> NoReturn:
    st.error(f"{subject} opens only the wall board.")
    with suppress(StreamlitPageNotFoundError):  # a page that is run alone has no others
        st.page_link(f"pages/{WALL}.py", label="Go to the wall board", query_params=query)
    if not query:
        st.button("Log out", on_click=st.logout)
    st.stop()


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

"""Who may use the dashboard: everyone on this computer, or the listed users after a login."""

import ipaddress
import os
from collections.abc import Mapping
from typing import Any, NoReturn

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

from orasp.dashboard.text import plain

ALLOW_ANYONE, NEEDS_LOGIN = "ORASP_ALLOW_ANYONE", "ORASP_NEEDS_LOGIN"


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def allowed_users(secrets: Mapping[str, Any]) -> set[str]:
    """The e-mail addresses under `allowed_users` in the `[orasp]` section."""
    listed = secrets.get("orasp", {}).get("allowed_users", [])
    return {str(name).casefold() for name in listed} if isinstance(listed, list) else set()


def admit() -> str:
    """Return the user's address, or "" where there is no login. End the page for anyone else."""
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
    if not st.user.get("is_logged_in"):
        st.title("orasp")
        st.markdown("Log in to plan a day of surgery.")
        st.button("Log in", type="primary", on_click=st.login)
        st.stop()
    address = str(st.user.get("email") or "").casefold()
    verified = str(st.user.get("email_verified", True)).casefold() == "true"
    if not (verified and address in allowed_users(secrets)):
        st.error(
            f"{plain(address or 'This account')} may not use this dashboard. Ask its administrator."
        )
        st.button("Log out", on_click=st.logout)
        st.stop()
    return address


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

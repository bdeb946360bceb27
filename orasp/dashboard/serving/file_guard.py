"""Who may fetch a download or send an upload. Streamlit itself asks for no login there."""

import json
import os

import streamlit as st
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit.web.server.starlette.starlette_server_config import USER_COOKIE_NAME
from streamlit.web.server.starlette.starlette_websocket import _get_signed_cookie_with_chunks

from orasp.dashboard.serving.access import KEY, NEEDS_LOGIN, is_listed, is_wall_key

GUARDED = ("/media/", "/_stcore/upload_file/")
REFUSAL = (
    "Only those who may plan can open this file. Log in to the dashboard with such an account."
)


def middleware(app: ASGIApp) -> ASGIApp:
    async def guard(scope: Scope, receive: Receive, send: Send) -> None:
        is_file = scope["type"] == "http" and any(part in scope["path"] for part in GUARDED)
        if is_file and not _may_pass(Request(scope)):
            await PlainTextResponse(REFUSAL, 403)(scope, receive, send)
        else:
            await app(scope, receive, send)

    return guard


def _may_pass(request: Request) -> bool:
    if is_wall_key(request.query_params.get(KEY, "")):
        return False
    if not os.environ.get(NEEDS_LOGIN):
        return True
    cookie = _get_signed_cookie_with_chunks(request.cookies, USER_COOKIE_NAME)
    return cookie is not None and is_listed(json.loads(cookie), st.secrets)

"""Tell an open page, over HTTP, whether what it shows has changed.

A fragment cannot do this safely: Streamlit sends a click that comes at the same moment as part of
the fragment's run, and the page never acts on it.
"""

import secrets
from collections.abc import Callable
from weakref import WeakValueDictionary

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Receive, Scope, Send

PATH = "/_orasp/changed"


class Watch:
    """One browser tab's question. Its `token` gives the answer, yes or no, and nothing else."""

    def __init__(self) -> None:
        self.token = secrets.token_urlsafe(24)
        self.has_changed: Callable[[], bool] = lambda: False
        _watches[self.token] = self


_watches: WeakValueDictionary[str, Watch] = WeakValueDictionary()


def middleware(app: ASGIApp) -> ASGIApp:
    """An unknown token is from before a restart, so its page must run again."""

    async def answer(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"].endswith(PATH):
            watch = _watches.get(Request(scope).query_params.get("watch", ""))
            has_changed = watch is None or await run_in_threadpool(watch.has_changed)
            await JSONResponse(has_changed)(scope, receive, send)
        else:
            await app(scope, receive, send)

    return answer

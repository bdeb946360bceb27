"""The server's workspaces, each behind its secret token, and their expiry."""

import threading
import time
from contextlib import suppress
from datetime import date
from functools import cache
from pathlib import Path

from orasp.dashboard.serving import downloads, keys, wall_day
from orasp.dashboard.serving.caches import Caches
from orasp.dashboard.serving.taking import use_log
from orasp.dashboard.serving.workspace import Workspace
from orasp.department.errors import StoreError
from orasp.department.store import Department

KEEP_HOURS = 12
MAX_WORKSPACES = 200
SWEEP_SECONDS = 60

_workspaces: dict[str, Workspace] = {}
_bookmarks: dict[str, tuple[str, str]] = {}  # for each owner, a token and a route
_lock = threading.RLock()


class ServerFull(Exception):
    """Every place holds somebody's work."""


def open_workspace(token: str | None, owner: str = "", folder: Path | None = None) -> Workspace:
    """The owner's workspace with this token, or else a new one with a token of its own.

    One that has access to a data `folder` opens only for a visitor who has it too.
    """
    _start_sweeper()
    with _lock:
        _expire()
        workspace = _workspaces.get(token or "")
        if workspace is None or (workspace.owner, workspace.folder) != (owner, folder):
            _make_room()
            workspace = Workspace(owner, folder)
            _workspaces[workspace.token] = workspace
        workspace.last_used = time.monotonic()
    return workspace


def is_kept(token: str) -> bool:
    return token in _workspaces


def leave_bookmark(token: str, route: str) -> None:
    """Note where a workspace's owner is to go after a login, which forgets the page's address."""
    if (workspace := _workspaces.get(token)) and workspace.owner:
        _bookmarks[workspace.owner] = token, route


def take_bookmark(owner: str) -> tuple[str, str] | None:
    return _bookmarks.pop(owner, None)


def discard(workspace: Workspace) -> None:
    """Forget a workspace, and empty it for any page that still holds it."""
    with _lock:
        _workspaces.pop(workspace.token, None)
    workspace.clear()
    downloads.withdraw(workspace.token)


def clear_stored(when: date | None = None) -> None:
    """Empty the workspaces that hold an erased day, or with no date any stored day."""
    downloads.withdraw(downloads.BACKUPS)
    wall_day.clear_cache()
    if when is None:
        drop_waiting_lists()
    if when is None and keys.door:
        with suppress(StoreError):  # there is nothing left to show
            keys.door.wall.reset()
    for workspace in list(_workspaces.values()):
        with workspace.lock:
            days = workspace.open_day, *workspace.set_aside
            if held := any(day.revision and when in (None, day.record.date) for day in days):
                (workspace.clear_days if when else workspace.clear)()
            if held or (workspace.folder and when is None):  # an older tab may still offer a day
                downloads.withdraw(workspace.token)


def drop_waiting_lists() -> None:
    """Once the stored one is erased, no page may show it or store it again."""
    for workspace in list(_workspaces.values()):
        if workspace.waiting.stored.revision:
            workspace.waiting.clear()
            workspace.caches = Caches()
            downloads.withdraw(workspace.token)


def drop_logs() -> None:
    """A day that is open would store an erased log again, and so would a step that is undone."""
    for workspace in list(_workspaces.values()):
        if workspace.folder and workspace.log:
            with workspace.lock:
                use_log(workspace, None)
                workspace.open_day.history.clear()


def expire_days() -> None:
    if keys.door:
        with suppress(StoreError):  # the pages report it
            Department(keys.door.folder).expire()


def _save_finished_plans() -> None:
    """A plan or a filling may end after its page was closed."""
    for workspace in list(_workspaces.values()):
        if workspace.open_day.revision and "plan" in workspace.runs.jobs:
            workspace.refresh()
        if workspace.waiting.job:
            workspace.waiting.refresh()


def _expire() -> None:
    with _lock:
        for workspace in list(_workspaces.values()):
            if time.monotonic() - workspace.last_used > KEEP_HOURS * 3600:
                discard(workspace)


def _make_room() -> None:
    """Only an example that nobody has touched gives way."""
    if len(_workspaces) >= MAX_WORKSPACES:
        untouched = [workspace for workspace in _workspaces.values() if workspace.is_untouched]
        if not untouched:
            raise ServerFull
        discard(min(untouched, key=lambda workspace: workspace.last_used))


@cache
def _start_sweeper() -> None:
    """Expire and save work also while nobody visits."""

    def sweep() -> None:
        while True:
            time.sleep(SWEEP_SECONDS)
            _expire()
            expire_days()
            _save_finished_plans()

    threading.Thread(target=sweep, daemon=True).start()

"""Start the dashboard's web server."""

import errno
import ipaddress
import os
import re
import socket
import sys
import tomllib
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlsplit

from starlette.middleware import Middleware
from streamlit import cli_util, net_util
from streamlit.web.cli import main
from streamlit.web.server.starlette import starlette_app

from orasp.dashboard.serving import changes, file_guard, keys
from orasp.dashboard.serving.access import (
    ALLOW_ANYONE,
    KEY,
    NEEDS_LOGIN,
    allowed_users,
    is_loopback,
)
from orasp.dashboard.serving.jobs import shared_pool
from orasp.dashboard.serving.store import expire_days
from orasp.department.errors import StoreError
from orasp.department.location import folder_warning
from orasp.department.store import Department
from orasp.files.resources import app_path
from orasp.model.errors import InputError, Origin, Problem, refuse
from orasp.runtime.interrupts import ending_on_interrupt

_LOGIN_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")


def serve(
    host: str = "127.0.0.1",
    port: int = 8501,
    login: Path | None = None,
    allow_anyone: bool = False,
    public_name: str | None = None,
    data_dir: Path | None = None,
) -> int:
    """Serve the dashboard until it is interrupted, and return the exit status."""
    flags = server_flags(host, port, public_name)
    if login:
        refuse(_login_problems(login))
        os.environ[NEEDS_LOGIN] = "1"
        flags.append(f"--secrets.files={login.resolve()}")
    elif allow_anyone:
        os.environ[ALLOW_ANYONE] = "1"
    elif public_name or not is_loopback(host):
        message = "Other computers could reach the dashboard, and it has no login."
        raise InputError(
            [Problem(message, "Add --login FILE, or --allow-anyone on a safe network.")]
        )
    _check_address(host, port)
    if login or not allow_anyone:
        keys.door = _door(Department(data_dir), has_login=bool(login))
        expire_days()
        if warning := folder_warning(keys.door.folder):
            print(f"Warning: {warning}", file=sys.stderr)
    if keys.door and keys.door.key:
        _hand_over(keys.door, f"http://{f'[{host}]' if ':' in host else host}:{port}")
        flags.append("--logger.hideWelcomeMessage=true")  # its address has no key
    # Streamlit would ask a server on the internet for this.
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    _add_middleware()
    shared_pool()  # the solver compiles while the browser opens
    try:
        with ending_on_interrupt():  # until Streamlit has started, and takes Ctrl-C itself
            main(["run", str(app_path()), *flags], standalone_mode=False)
    except SystemExit as error:
        return int(error.code or 0)
    return 0


def _add_middleware() -> None:
    """Before the server starts. Under `streamlit run` there is no other way to add it."""
    usual = starlette_app.create_streamlit_middleware
    own = Middleware(file_guard.middleware), Middleware(changes.middleware)
    starlette_app.create_streamlit_middleware = lambda: [*usual(), *own]


def _check_address(host: str, port: int) -> None:
    """On a taken port, the address with the key would lead to another program."""
    try:
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            if os.name != "nt":  # as Streamlit binds it
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
    except OSError as error:
        message = f"The dashboard cannot listen on {host}, port {port}: {error.strerror}."
        remedy = "Choose another --host or --port."
        if error.errno == errno.EADDRINUSE:
            message = f"Port {port} is in use, perhaps by a dashboard that is already running."
            remedy = "Use that one, close it, or choose another port with --port."
        raise InputError([Problem(message, remedy)]) from None


def _door(department: Department, has_login: bool) -> keys.Door:
    door = keys.Door(department.folder.absolute(), has_login)
    with suppress(StoreError):
        if department.exists():
            door.keep_key()
    return door


def _hand_over(door: keys.Door, address: str) -> None:
    """Print the address with the key, and have Streamlit open the browser with the ticket."""
    print(f"Open {address}/?{KEY}={door.key}", flush=True)
    print("This address opens your stored department. Do not share it.", flush=True)
    open_browser, first = cli_util.open_browser, f"{address}/?{KEY}={door.ticket}"
    cli_util.open_browser = lambda url: open_browser(first)


def server_flags(host: str, port: int, public_name: str | None = None) -> list[str]:
    """What differs from run to run. The rest is in .streamlit/config.toml, beside app.py."""
    flags = [f"--server.address={host}", f"--server.port={port}"]
    if not _has_screen():
        flags.append("--server.headless=true")
    if public_name:
        public_name = _host_name(public_name)
        flags.append(f"--browser.serverAddress={public_name}")
    if is_loopback(host) or public_name:
        # Refusing other names keeps a web page from reaching the server by DNS rebinding.
        names = dict.fromkeys(filter(None, [host, "localhost", public_name]))
        flags += [f"--server.allowedHosts={name}" for name in names]
    return flags


def _host_name(address: str) -> str:
    """Streamlit compares bare names, so a scheme and a port are left out."""
    with suppress(ValueError):
        return str(ipaddress.ip_address(address))
    with suppress(ValueError):
        url = urlsplit(address if "://" in address else f"//{address}")
        if url.hostname and re.fullmatch(r"[\w.*:-]+", url.hostname) and url.path in ("", "/"):
            return url.hostname
    message = f"--public-name {address!r} is not the name of a host."
    raise InputError([Problem(message, "Give one such as theatres.example.org, without a path.")])


def _has_screen() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def _login_problems(path: Path) -> list[Problem]:
    origin = Origin(str(path))
    try:
        secrets = tomllib.loads(path.read_text("utf-8"))
        missing = [key for key in _LOGIN_KEYS if not secrets.get("auth", {}).get(key)]
        users, viewers = allowed_users(secrets), secrets.get("orasp", {}).get("viewers", [])
    except (OSError, ValueError, AttributeError):
        return [Problem("It cannot be read as TOML.", "Check its path and its sections.", origin)]
    faults = {
        (f"[auth] lacks {', '.join(missing)}.", "Add what your provider gave you."): missing,
        ("It allows nobody.", "List e-mail addresses as allowed_users under [orasp]."): not users,
        ("viewers is not a list.", 'Write viewers = ["name@example.org"].'): not isinstance(
            viewers, list
        ),
        ("The login libraries are missing.", "Install orasp with its login extra."): not find_spec(
            "authlib"
        ),
    }
    return [Problem(*words, origin) for words, holds in faults.items() if holds]

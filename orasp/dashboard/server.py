"""Start the dashboard's web server."""

import ipaddress
import os
import sys

from streamlit.web.cli import main

from orasp.dashboard.jobs import shared_pool
from orasp.files.resources import app_path


def serve(host: str = "127.0.0.1", port: int = 8501) -> int:
    """Serve the dashboard until it is interrupted, and return the exit status."""
    shared_pool()  # the solver compiles while the browser opens
    try:
        main(["run", str(app_path()), *server_flags(host, port)], standalone_mode=False)
    except SystemExit as error:
        return int(error.code or 0)
    return 0


def server_flags(host: str, port: int) -> list[str]:
    """What differs from run to run. The rest is in .streamlit/config.toml, beside app.py."""
    flags = [f"--server.address={host}", f"--server.port={port}"]
    if not _has_screen():
        flags.append("--server.headless=true")
    if _is_loopback(host):
        # Refusing other names keeps a web page from reaching the server by DNS rebinding.
        flags += [f"--server.allowedHosts={name}" for name in dict.fromkeys([host, "localhost"])]
    return flags


def _has_screen() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"

"""A dashboard, and a small OIDC provider, on loopback."""

import json
import os
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import RSAKey

ROOT = Path(__file__).parents[2]
PATIENCE = 300  # the first solve may have to compile


def patient(browser, **device):
    """A browser profile that waits long, so that a busy machine fails no test."""
    context = browser.new_context(reduced_motion="reduce", **device)
    context.set_default_timeout(PATIENCE * 1000)
    return context


def settled(page):
    """Wait for the page's script to end: until then, what is on show may move or be replaced."""
    page.locator(".stApp[data-test-script-state=notRunning]").wait_for()


def clickable(page, key):
    """Wait for a chart's last drawing. Streamlit draws it again to size it and to take clicks."""
    page.wait_for_function(
        """key => {
            const box = document.querySelector(`.st-key-${key}`);
            const chart = box?.querySelector(".js-plotly-plot"), layout = chart?._fullLayout;
            return layout?.clickmode.includes("select") && !chart._promises?.length
                && Math.abs(layout.width - box.clientWidth) < 2;
        }""",
        arg=key,
    )


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def serving(folder, *flags, port=None):
    port = port or free_port()
    server = subprocess.Popen(
        [sys.executable, "-m", "tests.dashboard.launch", "dashboard", "--port", str(port), *flags],
        cwd=folder,
        env={
            **os.environ,
            "PYTHONPATH": str(ROOT),
            "STREAMLIT_SERVER_HEADLESS": "true",
            "ORASP_DATA_DIR": str(Path(folder) / "data"),
        },
    )
    try:
        deadline = time.monotonic() + PATIENCE
        while not _listening(port):
            assert server.poll() is None and time.monotonic() < deadline
            time.sleep(0.1)
        yield server, f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait(PATIENCE)


class _Provider(BaseHTTPRequestHandler):
    """Logs in whoever `server.claims` describes, without asking."""

    def do_GET(self):
        url, base = urlsplit(self.path), self.server.address
        query = dict(parse_qsl(url.query))
        if url.path == "/authorize":
            self.server.nonce = query["nonce"]
            answer = urlencode({"code": "code", "state": query["state"]})
            self.send_response(302)
            self.send_header("Location", f"{query['redirect_uri']}?{answer}")
            self.end_headers()
        elif url.path == "/keys":
            self._json({"keys": [self.server.key.as_dict(private=False)]})
        else:
            endpoints = {
                f"{name}_endpoint": f"{base}/{path}"
                for name, path in (("authorization", "authorize"), ("token", "token"))
            }
            self._json({"issuer": base, "jwks_uri": f"{base}/keys", **endpoints})

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        now = int(time.time())
        claims = {"iss": self.server.address, "aud": "orasp", "sub": "user", "iat": now}
        claims |= {"exp": now + 600, "nonce": self.server.nonce, **self.server.claims}
        token = jwt.encode({"alg": "RS256", "kid": "key"}, claims, self.server.key)
        self._json({"access_token": "access", "token_type": "Bearer", "id_token": token})

    def _json(self, content):
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(content).encode())

    def log_message(self, *_):
        pass


@contextmanager
def identity_provider():
    with ThreadingHTTPServer(("127.0.0.1", 0), _Provider) as server:
        server.address = f"http://127.0.0.1:{server.server_port}"
        server.key = RSAKey.generate_key(2048, {"kid": "key"})
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()

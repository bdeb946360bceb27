"""`orasp dashboard`."""

import click


@click.command()
@click.option("--port", type=click.IntRange(1, 65535), default=8501, show_default=True)
@click.option("--host", default="127.0.0.1", show_default=True, help="Address to listen on.")
def dashboard(port: int, host: str) -> None:
    """Serve the dashboard."""
    from orasp.dashboard.server import serve

    raise SystemExit(serve(host, port))

"""`orasp dashboard`."""

from pathlib import Path

import click

from orasp.runtime.interrupts import ending_on_interrupt


@click.command()
@click.option("--port", type=click.IntRange(1, 65535), default=8501, show_default=True)
@click.option("--host", default="127.0.0.1", show_default=True, help="Address to listen on.")
@click.option(
    "--login",
    type=click.Path(path_type=Path),
    help="A TOML file of OIDC settings and allowed users.",
)
@click.option("--allow-anyone", is_flag=True, help="Serve other computers without a login.")
@click.option(
    "--public-name", help="The host name, or full address, under which a reverse proxy serves it."
)
@click.option(
    "--data-dir", type=click.Path(path_type=Path), help="The folder of the stored department."
)
def dashboard(
    port: int,
    host: str,
    login: Path | None,
    allow_anyone: bool,
    public_name: str | None,
    data_dir: Path | None,
) -> None:
    """Serve the dashboard."""
    with ending_on_interrupt():
        from orasp.dashboard.serving.server import serve  # Streamlit is slow to import

    raise SystemExit(serve(host, port, login, allow_anyone, public_name, data_dir))

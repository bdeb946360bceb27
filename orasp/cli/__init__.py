"""The `orasp` command."""

import io
import sys
from typing import Any

from orasp.runtime.interrupts import ending_on_interrupt

with ending_on_interrupt():
    import click

    from orasp.cli.commands import COMMANDS, Commands
    from orasp.model.errors import InputError


class _Main(click.Group):
    """Turns unusable input into its list of problems and exit status 2."""

    def main(self, *args: Any, **keywords: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            # Windows redirects output in a code page, which lacks the letters of many names.
            if isinstance(stream, io.TextIOWrapper):
                encoding = stream.encoding if stream.isatty() else "utf-8"
                stream.reconfigure(encoding=encoding, errors="backslashreplace")
        return super().main(*args, **keywords)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(str(error), err=True)
            ctx.exit(2)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        with ending_on_interrupt():
            return super().get_command(ctx, cmd_name)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, line) for name, (_, line) in COMMANDS.items()])


@click.group(
    cls=_Main, commands=Commands(), context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(package_name="orasp")
def main() -> None:
    """Plan a day of surgery under uncertain durations.

    A DAY is a folder of CSV files, several files, a zip, a workbook, a saved plan,
    example:hospital, or stored:2026-03-02.
    """

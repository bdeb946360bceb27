"""A template of this package as one self-contained HTML page."""

import datetime
from typing import Any

from jinja2 import Environment, PackageLoader


def rendered(
    template: str,
    name: str,
    title: str,
    date: datetime.date | None,
    version: int | None,
    outdated: bool,
    **content: Any,
) -> str:
    """The date and the version head the first page, and stand at the foot of every page."""
    when = f"{date:%A %d %B %Y}" if date else ""
    stamp = " · ".join(filter(None, (when, f"Version {version:d}" if version else "")))
    stamp = " · ".join(filter(None, (stamp, "OUT OF DATE" * outdated)))
    title = title.removeprefix(when).removeprefix(" · ")  # an upload's title opens with its date
    loader = PackageLoader("orasp.handouts", "")
    page = Environment(loader=loader, autoescape=True, trim_blocks=True).get_template(template)
    return page.render(name=name, title=title, stamp=stamp, **content)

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
    **content: Any,
) -> str:
    loader = PackageLoader("orasp.handouts", "")
    page = Environment(loader=loader, autoescape=True, trim_blocks=True).get_template(template)
    said = (f"{date:%A %d %B %Y}" if date else "", f"Version {version}" if version else "", title)
    return page.render(name=name, title=" · ".join(filter(None, said)), **content)

"""A template of this package as one self-contained HTML page."""

from typing import Any

from jinja2 import Environment, PackageLoader


def rendered(template: str, name: str, title: str, **content: Any) -> str:
    loader = PackageLoader("orasp.handouts", "")
    page = Environment(loader=loader, autoescape=True, trim_blocks=True).get_template(template)
    return page.render(name=name, title=title, **content)

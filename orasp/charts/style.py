"""Colours and text that every chart shares. All of it reads on light and on dark pages."""

import html
import re
from collections.abc import Iterable, Sequence
from itertools import cycle, product
from typing import NamedTuple

import plotly.graph_objects as go

# Safe for colour-blind readers: Paul Tol's "light" scheme for fills, Okabe and Ito's for lines.
FILLS = ("#77AADD", "#EE8866", "#EEDD88", "#44BB99", "#FFAABB", "#99DDFF", "#BBCC33")
# For bars that also bear the name, where a pattern would make it hard to read.
TINTS = ("#C3B1E1", "#F8CDB8", "#D2B48C", "#B4E4D2", "#E68FC3", "#C9D9F2", "#E2EAA8")
LINES = ("#2A88C8", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9")
DASHES = ("solid", "dash", "dot", "dashdot")
PATTERNS = ("", "/", ".", "x", "\\", "+")

INK = "#14212A"
GREY = "#7F8C94"
BAND = "rgba(127, 140, 148, 0.14)"
BLOCK = "#D5DDE2"
HELD_FILL = "#FBEFD9"
GRID = "rgba(127, 140, 148, 0.22)"
ALERT = "#D55E00"

# Streamlit swaps #000001 to #000040 for its theme's colours anywhere in a figure, labels included.
_THEME_CODE = re.compile(r"#(?=0000\d\d)")


class Fill(NamedTuple):
    colour: str
    pattern: str


def fills(
    names: Iterable[str], colours: Sequence[str] = FILLS, later: Iterable[str] = ()
) -> dict[str, Fill]:
    """A look for each name in alphabetical order, and then for any `later` ones as they come.

    Patterns take over when colours run out.
    """
    looks = cycle(Fill(colour, pattern) for pattern, colour in product(PATTERNS, colours))
    return dict(zip(dict.fromkeys([*sorted(names), *later]), looks, strict=False))


def chart_text(text: str) -> str:
    """A user's text, made safe for Plotly, which reads labels and hover text as HTML."""
    return _THEME_CODE.sub("&#35;", html.escape(text, quote=False))


def framed(figure: go.Figure, x_axis: dict, y_axis: dict, height: int) -> go.Figure:
    """The layout that the small charts share."""
    return figure.update_layout(
        height=height,
        margin={"l": 10, "r": 10, "t": 30, "b": 10},
        xaxis={"gridcolor": GRID} | x_axis,
        yaxis={"gridcolor": GRID} | y_axis,
        legend={"orientation": "h", "yanchor": "bottom", "y": 1.02},
        dragmode=False,
    )

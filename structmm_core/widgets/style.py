"""Matplotlib figures in the book's colours, which follow a light or a dark page."""

import html
import io
import re
from typing import Any

import matplotlib as mpl
from cycler import cycler
from IPython.display import display
from matplotlib.figure import Figure

from . import palette

__all__ = [
    "A",
    "ACCENT",
    "B",
    "C",
    "GOLD",
    "INK",
    "LINE",
    "MUTED",
    "PANEL",
    "PAPER",
    "ROSE",
    "show",
    "subplots",
]

A, B, C, ACCENT, ROSE, GOLD, INK, MUTED, LINE, PANEL, PAPER = (
    palette.COLOURS[name][0]
    for name in ("a", "b", "c", "accent", "rose", "gold", "ink", "muted", "line", "panel", "paper")
)

_SETTINGS: dict[Any, Any] = {
    "figure.figsize": (6.4, 3.6),
    "figure.constrained_layout.use": True,
    "font.size": 11,
    "text.color": INK,
    "axes.facecolor": "none",
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.titlesize": 11,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    # A, B and C come last: they are meant for things that belong to those matrices.
    "axes.prop_cycle": cycler(color=[ACCENT, MUTED, ROSE, GOLD, A, B, C]),
    "grid.color": LINE,
    "grid.linewidth": 0.6,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "lines.linewidth": 2,
    "patch.edgecolor": INK,
    "legend.frameon": False,
    "legend.fontsize": 10,
}


def subplots(rows: int = 1, columns: int = 1, **options: Any) -> tuple[Figure, Any]:
    """Like ``pyplot.subplots``, after switching Matplotlib to the book's style."""
    mpl.rcParams.update(_SETTINGS)
    figure = Figure(figsize=options.pop("figsize", None))
    return figure, figure.subplots(rows, columns, **options)


def to_html(figure: Figure, description: str) -> str:
    """The figure as inline SVG in which the colours of this module follow the page's theme."""
    buffer = io.StringIO()
    figure.savefig(buffer, format="svg", transparent=True, metadata={"Date": None})
    drawing = buffer.getvalue()
    drawing = drawing[drawing.index("<svg") :]
    # Inline, Matplotlib's style sheet would apply to the whole page.
    drawing = re.sub(r"<(metadata|style)\b.*?</\1>", "", drawing, flags=re.DOTALL)
    drawing = re.sub(r'<g id="[^"]*"', "<g", drawing)
    for name, (light, _) in palette.COLOURS.items():
        drawing = drawing.replace(f": {light}", f": var(--smm-{name})")
    return (
        f"<style>{palette.css()}.structmm-figure svg{{display:block;margin:auto;max-width:100%;"
        "height:auto;stroke-linejoin:round;fill:var(--smm-ink)}</style>"
        f'<div class="structmm-figure" role="img" aria-label="{html.escape(description)}">'
        f"{drawing}</div>"
    )


def show(figure: Figure, description: str) -> None:
    """Display a figure in a notebook. The description is for readers who cannot see it."""
    display({"text/html": to_html(figure, description), "text/plain": description}, raw=True)

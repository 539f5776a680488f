"""Small diagrams as SVG: boxes, arrows, matrices and cubes, in the book's colours.

Lengths are pixels, with y pointing down. Colours are the names in `palette`. Keep a sketch at most
320 wide: `show` sets several side by side, and on a phone they wrap instead of shrinking.
"""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import product
from math import hypot
from typing import Any

from IPython.display import display

from . import palette

__all__ = ["DEPTH", "Sketch", "show"]

Point = Sequence[float]
DEPTH = 0.56, -0.38  #: where one step away from the reader goes
_FACES = (  # the front, the top and the right of a cube, each with its tint
    (((0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)), 0.45),
    (((0, 0, 0), (1, 0, 0), (1, 0, 1), (0, 0, 1)), 0.2),
    (((1, 0, 0), (1, 1, 0), (1, 1, 1), (1, 0, 1)), 0.65),
)


def _tint(colour: str, strength: float = 1) -> str:
    if colour not in palette.COLOURS:
        raise ValueError(f"{colour!r} is not one of the colours {list(palette.COLOURS)}")
    pure = f"var(--smm-{colour})"
    return pure if strength == 1 else f"color-mix(in srgb,{pure} {strength:.0%},var(--smm-paper))"


class Sketch:
    """One panel of a diagram, with a caption under it. What is drawn later lies on top."""

    def __init__(self, width: float, height: float, caption: str = "") -> None:
        self.width, self.height, self.caption = width, height, caption
        self._parts: list[str] = []

    def _shape(
        self, tag: str, colour: str, fill: float | None, dashed: bool, width: float = 1.2
    ) -> None:
        inside = "none" if fill is None else _tint(colour, fill)
        dashes = ";stroke-dasharray:4 3" * bool(dashed)
        style = f"fill:{inside};stroke:{_tint(colour)};stroke-width:{width:g}{dashes}"
        self._parts.append(f'<{tag} style="{style}"/>')

    def text(
        self,
        x: float,
        y: float,
        text: Any,
        colour: str = "ink",
        *,
        size: float = 14,
        anchor: str = "middle",
        bold: bool = False,
    ) -> None:
        """Text centred on the height y. `anchor` is "start", "middle" or "end"."""
        lines = str(text).split("\n")
        style = f"fill:{_tint(colour)};font-size:{size:g}px" + ";font-weight:600" * bool(bold)
        for row, line in enumerate(lines):
            down = y + 1.25 * size * (row - (len(lines) - 1) / 2)
            self._parts.append(
                f'<text x="{x:.1f}" y="{down:.1f}" dy=".35em" text-anchor="{escape(anchor)}" '
                f'style="{style}">{escape(line)}</text>'
            )

    def line(
        self, *points: Point, colour: str = "muted", width: float = 1.2, dashed: bool = False
    ) -> None:
        """Straight pieces through the points."""
        self._shape(f'polyline points="{_join(points)}"', colour, None, dashed, width)

    def arrow(
        self, *points: Point, colour: str = "muted", width: float = 1.2, dashed: bool = False
    ) -> None:
        """A line with a head at its last point."""
        (x0, y0), (x, y) = points[-2:]
        scale = (5 + 2 * width) / (hypot(x - x0, y - y0) or 1)
        dx, dy = (x - x0) * scale, (y - y0) * scale
        self.line(*points[:-1], (x - dx, y - dy), colour=colour, width=width, dashed=dashed)
        corners = [(x - dx - side * dy, y - dy + side * dx) for side in (-0.4, 0.4)]
        self.polygon((x, y), *corners, colour=colour, fill=1)

    def polygon(
        self, *points: Point, colour: str = "muted", fill: float | None = 0.15, dashed: bool = False
    ) -> None:
        """A closed shape. `fill` is the strength of its tint, or None to leave it clear."""
        self._shape(f'polygon points="{_join(points)}"', colour, fill, dashed)

    def box(
        self,
        x: float,
        y: float,
        width: float,
        height: float,
        label: Any = "",
        colour: str = "muted",
        *,
        fill: float | None = 0.15,
        dashed: bool = False,
        size: float = 14,
    ) -> None:
        """A rectangle with its top left corner at (x, y), and a label in its middle."""
        place = f'x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"'
        self._shape(f'rect {place} rx="2"', colour, fill, dashed)
        if label != "":
            ink = "paper" if (fill or 0) > 0.7 else "ink"
            self.text(x + width / 2, y + height / 2, label, ink, size=size)

    def dot(
        self, x: float, y: float, radius: float = 4, colour: str = "muted", *, fill: float = 1
    ) -> None:
        """A circle."""
        self._shape(f'circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:g}"', colour, fill, False)

    def matrix(
        self, x: float, y: float, rows: Iterable[Iterable[Any]], colour: str, cell: float = 24
    ) -> None:
        """A grid of numbers or names. A zero is an empty cell, and "" one that is only tinted."""
        for i, row in enumerate(rows):
            for j, entry in enumerate(row):
                label, fill = ("", 0) if entry == 0 else (str(entry).replace("-", "−"), 0.25)
                left, top, size = x + j * cell, y + i * cell, min(14, 0.62 * cell)
                self.box(left, top, cell, cell, label, colour, fill=fill, size=size)

    def cubes(
        self,
        x: float,
        y: float,
        places: Iterable[Point],
        colour: str = "accent",
        *,
        side: float = 24,
        ghost: bool = False,
    ) -> None:
        """Cubes at (right, down, away), counted in sides from (x, y). Ghosts are dashed, clear."""
        for i, j, k in sorted(places, key=lambda place: (-place[2], -place[1], place[0])):
            for face, fill in _FACES:
                corners = [(i + a, j + b, k + c) for a, b, c in face]
                points = [
                    (x + side * (a + DEPTH[0] * c), y + side * (b + DEPTH[1] * c))
                    for a, b, c in corners
                ]
                self.polygon(*points, colour=colour, fill=None if ghost else fill, dashed=ghost)

    def shelves(self, x: float, y: float, tensor: Any, cell: float = 32) -> list[Point]:
        """A tensor as a box of shelves, one for each third index, so that no entry hides another.

        The first index runs from the back to the front, and the second to the right. Entries are
        written as in `matrix`. Returns the middle of each shelf's right edge, for a label.
        """
        rows, columns, count = len(tensor), len(tensor[0]), len(tensor[0][0])

        def at(a: float, b: float, c: int) -> Point:
            return x + cell * (b + (rows - a) / 2), y + cell * (a + c * (rows + 0.6)) / 2

        for a, b in (rows, 0), (rows, columns), (0, columns):
            self.line(at(a, b, 0), at(a, b, count - 1), colour="line")
        for c, a, b in product(range(count), range(rows), range(columns)):
            entry = tensor[a][b][c]
            corners = at(a, b, c), at(a, b + 1, c), at(a + 1, b + 1, c), at(a + 1, b, c)
            self.polygon(*corners, fill=0.04 if entry == 0 else 0.9)
            if entry not in (0, ""):
                left, top = at(a + 0.5, b + 0.5, c)
                self.text(left, top, str(entry).replace("-", "−"), "paper", size=13, bold=True)
        return [at(rows / 2, columns, c) for c in range(count)]

    def to_html(self) -> str:
        """The panel and its caption."""
        size = f'width="{self.width:g}" height="{self.height:g}"'
        return (
            f'<div style="width:{self.width:g}px"><svg {size} '
            f'viewBox="0 0 {self.width:g} {self.height:g}">{"".join(self._parts)}</svg>'
            f"{escape(self.caption)}</div>"
        )


def _join(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


_CSS = (
    ".structmm-sketch{display:flex;flex-wrap:wrap;justify-content:center;gap:14px 24px;"
    "margin:10px 0;color:var(--smm-muted);font-size:14px;line-height:1.35;text-align:center}"
    ".structmm-sketch>div{max-width:100%;break-inside:avoid}"
    ".structmm-sketch>div>svg{display:block;max-width:100%;height:auto;overflow:visible;"
    "margin:0 auto 4px;stroke-linejoin:round}"
)


def show(*sketches: Sketch, description: str) -> None:
    """Display sketches as one figure. The description is for readers who cannot see it."""
    page = (
        f"<style>{palette.css()}{_CSS}</style>"
        '<div class="structmm-figure structmm-sketch tex2jax_ignore mathjax_ignore" role="img" '
        f'aria-label="{escape(description)}">{"".join(s.to_html() for s in sketches)}</div>'
    )
    display({"text/html": page, "text/plain": description}, raw=True)

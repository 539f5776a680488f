"""The workbench in the page: a scheme is read, verified and measured in the browser."""

import re
from math import prod
from typing import Any

import traitlets

from ... import catalog
from ...constructions.atlas import standing
from ...constructions.published import published_ranks
from ...exact.shapes import Shape, show_shape
from ...formats import dumps, record
from ..base import Widget

__all__ = ["Inspector"]

_RANK = re.compile(r"(?<= )[0-9]+(?= )")


def _fits(shape: Shape) -> bool:
    """Whether the page takes schemes of this shape, as in reading.js."""
    return max(shape) <= 32 and prod(shape) <= 512


def _standings() -> dict[str, Any]:
    """The lines of `standing`. They have few `wordings`, with @ for the shape and # for a rank."""
    wordings: dict[str, int] = {}

    def packed(shape: Shape, ring: str) -> list[int]:
        line = (standing(shape, ring) or "").replace(show_shape(shape), "@")
        wording = wordings.setdefault(_RANK.sub("#", line), len(wordings))
        return [wording, *map(int, _RANK.findall(line))]

    shapes = filter(_fits, published_ranks())
    rows = {"{},{},{}".format(*x): [packed(x, "Q"), packed(x, "Z2")] for x in shapes}
    return {"rows": rows, "wordings": list(wordings)}


def _terms(name: str) -> str:
    """An entry of the catalogue with its ring, but without its origin and its program."""
    scheme = catalog.get(name)
    return dumps(scheme, bare=True) + "".join(f"# {line}\n" for line in record.header(scheme))


class Inspector(Widget):
    """Paste a scheme, and see whether it is right, and its blocks and exponents. Needs no kernel.

    ``text`` is what the reader has typed or opened. While it is empty, the catalogue's ``entry``
    is on show. ``block`` is the block whose terms are written out.
    """

    title = "The workbench"
    hint = "Paste a scheme, drop a file here, or change one letter of this one."
    scripts = (
        "rationals.js",
        "expression.js",
        "reading.js",
        "equations.js",
        "rings.js",
        "json.js",
        "brent.js",
        "blocks.js",
        "packing.js",
        "grouping.js",
        "inspector.js",
    )

    catalogue = traitlets.List().tag(sync=True)
    standings = traitlets.Dict().tag(sync=True)
    text = traitlets.Unicode().tag(sync=True, reset=True)
    entry = traitlets.Unicode("234").tag(sync=True, reset=True)
    block = traitlets.Int(0, min=0).tag(sync=True, reset=True)

    def __init__(self, text: str = "") -> None:
        names = [x for x in catalog.names() if _fits(catalog.get(x).shape)]
        catalogue = [[name, _terms(name)] for name in names]
        super().__init__(text=text, catalogue=catalogue, standings=_standings())

"""The workbench in the page: a scheme is read, verified and measured in the browser."""

import traitlets

from ... import catalog
from ...formats import dumps, record
from ..base import Widget

__all__ = ["Inspector"]

_LARGEST_SIDE = 8  # as in reading.js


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
    text = traitlets.Unicode().tag(sync=True, reset=True)
    entry = traitlets.Unicode("234").tag(sync=True, reset=True)
    block = traitlets.Int(0, min=0).tag(sync=True, reset=True)

    def __init__(self, text: str = "") -> None:
        names = [x for x in catalog.names() if max(catalog.get(x).shape) <= _LARGEST_SIDE]
        super().__init__(text=text, catalogue=[[name, _terms(name)] for name in names])

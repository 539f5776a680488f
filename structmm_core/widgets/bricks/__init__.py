"""Why the shortest side of a rectangular product sets its price."""

from typing import Any

import traitlets

from ...exact.shapes import Shape
from ..base import Widget

__all__ = ["Bricks"]

_SIDES = (1, 2, 4, 8)


class Bricks(Widget):
    """A product ⟨n,m,p⟩ as a brick, cut into the largest cubes, which Strassen's algorithm takes.

    The traits ``n``, ``m`` and ``p`` are the reader's choices, each 1, 2, 4 or 8.
    """

    title = "What a brick costs"
    hint = "Start from the pair. Double m, then n, and watch list p come true."
    scripts = ("solid.js", "bricks.js")

    sides = traitlets.List(list(_SIDES)).tag(sync=True)
    n = traitlets.Int(1).tag(sync=True, reset=True)
    m = traitlets.Int(1).tag(sync=True, reset=True)
    p = traitlets.Int(2).tag(sync=True, reset=True)

    def __init__(self, shape: Shape = (1, 1, 2)) -> None:
        if len(shape) != 3:
            raise ValueError(f"a shape has three sides, not {shape!r}")
        super().__init__(n=shape[0], m=shape[1], p=shape[2])

    @property
    def shape(self) -> Shape:
        """(n, m, p), as the reader has set them."""
        return self.n, self.m, self.p

    @traitlets.validate("n", "m", "p")
    def _check_side(self, proposal: Any) -> int:
        if proposal.value not in _SIDES:
            raise traitlets.TraitError(f"a side is one of {_SIDES}, not {proposal.value}")
        return proposal.value

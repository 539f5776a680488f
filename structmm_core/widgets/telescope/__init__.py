"""One line of the lattice formula's box, along which the factors c add up to zero."""

from typing import Any

import numpy as np
import traitlets

from ...constructions.lattice import box_side, points
from ..base import Widget

__all__ = ["Telescope"]

_SHAPE = (3, 3, 4)


def _line(i: int, j: int, ks: list[int]) -> dict[str, Any]:
    """P, Q and their product at each point of the line, and at one point past its end."""
    P, Q = box_side(_SHAPE[2])[0], box_side(_SHAPE[0])[1]
    stops = [
        {
            "k": k,
            "point": [k + i - 1, i + j - 1, j + k - 1],
            "P": P(j, k).tolist(),
            "Q": Q(k, i).tolist(),
            "W": np.outer(P(j, k), Q(k, i)).ravel().tolist(),
        }
        for k in range(min(ks), max(ks) + 2)
    ]
    return {"i": i, "j": j, "stops": stops}


class Telescope(Widget):
    """The line of the box for ⟨3,3,4⟩ that has fixed i and j, and the factors c along it.

    The line goes through the odd point nearest to ``x``, ``y`` and ``z``.
    """

    title = "One line cancels"
    hint = "Pick a point. Follow the line through it down the table, and watch the last column."

    shape = traitlets.List(list(_SHAPE)).tag(sync=True)
    lines = traitlets.List().tag(sync=True)
    x, y, z = (
        traitlets.Int(start, min=0, max=side).tag(sync=True, reset=True)
        for start, side in zip((1, 1, 3), _SHAPE, strict=True)
    )

    def __init__(self) -> None:
        along: dict[tuple[int, int], list[int]] = {}
        for i, j, k in points(_SHAPE):
            along.setdefault((i, j), []).append(k)
        super().__init__(lines=[_line(i, j, ks) for (i, j), ks in along.items()])

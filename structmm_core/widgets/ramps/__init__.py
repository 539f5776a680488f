"""Three ramps that the reader bends, and the bricks into which they cut a box."""

import traitlets

from ..base import Widget

__all__ = ["Ramps"]

_PROFILES = {"f": (1, 3, 6), "g": (2, 3, 4), "h": (1, 2, 5)}
_PLACES = [(k, i) for k in range(4) for i in range(4) if 0 < k + i - 1 < 3]


class Ramps(Widget):
    """Ramps f, g and h of width 3, with their slopes G and H on the edges of a grid.

    Three slopes are the sides of a brick. The view shows the bricks in slices of the box.
    ``bends`` holds what the reader has added at each of ``places``, for f, then g, then h.
    """

    title = "Bend a ramp"
    hint = "Click a purple number to raise it. Four slopes change, and walls between bricks move."

    profiles = traitlets.Dict(_PROFILES).tag(sync=True)
    places = traitlets.List(_PLACES).tag(sync=True)
    ramp = traitlets.Enum(list(_PROFILES), "f").tag(sync=True, reset=True)
    step = traitlets.Enum([1, -1], 1).tag(sync=True, reset=True)
    bends = traitlets.List(
        traitlets.Int(min=-9, max=9),
        [0] * 3 * len(_PLACES),
        minlen=3 * len(_PLACES),
        maxlen=3 * len(_PLACES),
    ).tag(sync=True, reset=True)

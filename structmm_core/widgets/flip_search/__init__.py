"""A flip walk that runs in the reader's browser."""

from pathlib import Path

import traitlets

from ...exact.shapes import Shape
from ...scheme import Scheme
from ..base import Widget
from ..masks import to_scheme

__all__ = ["FlipSearch"]

#: For each shape on offer, the lowest rank known and the steps spent on pairs once it is reached.
_GOALS = {
    "222": (7, 0),
    "223": (11, 100_000),
    "224": (14, 300_000),
    "234": (20, 1_000_000),
    "333": (23, 1_000_000),
}
_MOST_STEPS = 10_000_000


class FlipSearch(Widget):
    """Steps 1 and 2 from the standard algorithm, mod 2, in a Web Worker. It needs no kernel.

    The reader's choices are the traits ``name`` (the shape, such as "333"), ``seed`` and ``steps``,
    the most that the walk may take. They fix the result, which is ``scheme``.
    """

    title = "Search in your browser"
    hint = "Press Start. The walk begins at the standard algorithm, and the seed fixes its way."
    scripts = ("masks.js", "flip_search.js")

    goals = traitlets.Dict().tag(sync=True)
    most_steps = traitlets.Int(_MOST_STEPS).tag(sync=True)
    source = traitlets.Unicode().tag(sync=True)
    found = traitlets.Dict().tag(sync=True)
    name = traitlets.Enum(list(_GOALS), "333").tag(sync=True, reset=True)
    seed = traitlets.Int(1, min=0, max=999_999).tag(sync=True, reset=True)
    steps = traitlets.Int(0, min=0, max=_MOST_STEPS).tag(sync=True, reset=True)

    def __init__(self, shape: Shape = (3, 3, 3), *, seed: int = 1) -> None:
        shapes = {tuple(map(int, name)): name for name in _GOALS}
        if tuple(shape) not in shapes:
            raise ValueError(f"this widget searches the shapes {list(shapes)}, not {shape}")
        source = Path(__file__).with_name("walker.js").read_text(encoding="utf-8")
        super().__init__(goals=_GOALS, source=source, name=shapes[tuple(shape)], seed=seed)

    @property
    def scheme(self) -> Scheme | None:
        """The best scheme of the walk that has just ended, verified; None if there is none."""
        return to_scheme(tuple(self.found["shape"]), self.found["terms"]) if self.found else None

"""How a saving in one step of the recursion compounds over many."""

import traitlets

from ..base import Widget

__all__ = ["Savings"]


class Savings(Widget):
    """Multiplications for N = side^levels, when one step takes ``products`` instead of side³."""

    title = "A small saving, taken again and again"
    hint = "Move the number of levels. Then try other steps: when is 3×3 better than Strassen?"

    side = traitlets.Int(2, min=2, max=6).tag(sync=True, reset=True)
    products = traitlets.Int(7, min=1).tag(sync=True, reset=True)
    levels = traitlets.Int(10, min=0, max=20).tag(sync=True, reset=True)

    def __init__(self, *, side: int = 2, products: int = 7, levels: int = 10) -> None:
        super().__init__(side=side, products=products, levels=levels)

"""A map of the atlas: each shape's rank against the lowest published."""

import traitlets

from ...constructions.atlas import entries
from ...constructions.published import LONGEST
from ...exact.shapes import show_shape
from ..base import Widget

__all__ = ["Atlas"]


def _side(start: int) -> traitlets.Int:
    return traitlets.Int(start, min=2, max=LONGEST).tag(sync=True, reset=True)


class Atlas(Widget):
    """All shapes with sides from 2 to 32, shaded by how far they are from the published rank.

    The traits ``n``, ``m`` and ``p`` are the sides of the reader's shape, in any order.
    """

    title = "Our rank against the published rank"
    hint = "Each triangle holds the shapes with one shortest side. Pick a triangle, then a shape."

    #: For each sorted shape in turn: rank, ring, recipe's number, published rank, source's number.
    rows = traitlets.List().tag(sync=True)
    recipes = traitlets.List().tag(sync=True)  #: with "@" for the shape itself, so that few differ
    sources = traitlets.List().tag(sync=True)
    n, m, p = _side(6), _side(9), _side(13)

    def __init__(self) -> None:
        rows, recipes, sources = [], dict[str, int](), dict[str, int]()
        for x in entries(LONGEST):
            recipe = recipes.setdefault(x.recipe.replace(show_shape(x.shape), "@"), len(recipes))
            source = sources.setdefault(f"{x.published.source}, {x.published.date}", len(sources))
            rows.append([x.rank, x.ring, recipe, x.published.rank, source])
        super().__init__(rows=rows, recipes=list(recipes), sources=list(sources))

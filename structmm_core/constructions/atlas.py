"""Our lowest rank for each shape with sides from 2 to 32, beside the lowest published.

"Below" means below the sources of the table on their dates, and no more than that.
"""

from dataclasses import asdict, dataclass
from functools import cache
from typing import Any

from ..errors import SchemeError
from ..exact.coefficients import RINGS
from ..exact.shapes import Shape, as_shape, in_order, is_whole, show_shape
from ..scheme import Scheme
from .choice import construct
from .published import LONGEST, Published, published_ranks, table_limits
from .ranks import lowest_rank

__all__ = ["entries", "table_limits"]


@dataclass(frozen=True)
class Entry:
    """What `construct` gives for a sorted shape."""

    shape: Shape
    rank: int
    ring: str
    recipe: str
    published: Published
    step: str = ""  #: the last one of the recipe, such as "formula", "sum" or "cut"

    @property
    def verdict(self) -> str:
        """Where our rank lies against the published one: "below", "level" or "above"."""
        theirs = self.published.rank
        return "below" if self.rank < theirs else "level" if self.rank == theirs else "above"

    def to_dict(self) -> dict[str, Any]:
        """What `structmm atlas --json` prints."""
        return asdict(self) | {"shape": list(self.shape), "verdict": self.verdict}

    def build(self, *, exact: bool = True) -> Scheme:
        """The scheme, checked against this entry, and if `exact` in every Brent equation."""
        scheme = construct(self.shape)
        if exact:
            scheme.verify_exactly()
        if (scheme.shape, scheme.rank, scheme.ring) != (self.shape, self.rank, self.ring):
            raise SchemeError(f"{self.recipe} should have rank {self.rank}, but gives {scheme!r}")
        return scheme


@cache
def entries(up_to: int = 16) -> tuple[Entry, ...]:
    """All shapes with sides from 2 to `up_to`, which is at most 32, in order.

    >>> entry = next(entry for entry in entries() if entry.shape == (9, 9, 9))
    >>> entry.rank, entry.recipe, entry.published.rank, entry.verdict
    (473, 'formula ⟨9,9,9⟩', 486, 'below')
    """
    if not is_whole(up_to, 2) or up_to > LONGEST:
        raise SchemeError(f"the atlas has longest sides from 2 to {LONGEST}, not {up_to!r}")
    table = published_ranks()
    recipes = (lowest_rank(shape) for shape in table if shape[2] <= up_to)
    return tuple(Entry(x.shape, x.rank, x.ring, x.text, table[x.shape], x.step) for x in recipes)


def standing(shape: Shape, ring: str = "Q") -> str | None:
    """A line with the ranks that `construct` and the table have, or None outside the table.

    `ring` is that of the result to be compared. The published rank is always one over ℚ.

    >>> standing((7, 7, 7), "Z")
    'For ⟨7,7,7⟩, construct has rank 235 over ℤ; the lowest published over ℚ is 249 (2026-08-19).'
    """
    if not (theirs := published_ranks().get(in_order(as_shape(shape)))):
        return None
    ours = lowest_rank(shape, "Z2" if ring == "Z2" else "Q")
    return (
        f"For {show_shape(shape)}, construct has rank {ours.rank} over {RINGS[ours.ring]}; "
        f"the lowest published over ℚ is {theirs.rank} ({theirs.date})."
    )

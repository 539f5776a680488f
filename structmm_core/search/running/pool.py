"""The schemes of one shape that are worth walking on from."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from math import prod

import numpy as np

from ...errors import SchemeError
from ...exact.shapes import Shape
from ..flips.rules import Rules
from ..flips.terms import Packed

PLACES = 8  # for each way of ranking the members
ALIKE = 4  # members with the same rank and exponent
NICHE_TERMS = 3_000  # the niches kept at one rank hold about so many terms in all
AGEING = 0.04  # a fruitless attempt costs a member this many terms in the ranking


@dataclass
class Member:
    """Terms to walk on, and their history. `rank` and `omega` are those of the whole scheme."""

    shape: Shape
    terms: str
    rank: int
    omega: float
    lift_failed: bool = False  # for it, or for an ancestor
    tries: int = 0
    roots: list[str] = field(default_factory=list)
    route: list[str] = field(default_factory=list)
    niche: str = ""  # see `dense.niche_of`

    def verify(self, rules: Rules) -> None:
        """Check a member that was read. Under a symmetry its rank is that after reductions."""
        whole = rules.complete(self.packed)
        whole.scheme()
        fits = 0 < self.rank <= whole.rank if rules.symmetry else self.rank == whole.rank
        if not fits or self.omega > 4:
            raise SchemeError(f"{whole.rank} terms cannot have rank {self.rank} and ω {self.omega}")

    @property
    def packed(self) -> Packed:
        return Packed.from_hex(self.shape, self.terms)

    @property
    def worth(self) -> float:
        """The rank at which a scheme with no structure would have this exponent."""
        return prod(self.shape) ** (self.omega / 3)


Ranking = Callable[[Member], float]


def by_rank(member: Member) -> float:
    return 0.8 * member.rank + 0.2 * member.worth + AGEING * member.tries


def by_omega(member: Member) -> float:
    return member.worth + AGEING * member.tries / 4


def choose(members: list[Member], ranking: Ranking, rng: np.random.Generator) -> Member:
    """One of the best, and now and then one that is a term or so worse."""
    scores = np.array([ranking(member) for member in members])
    return members[int(np.argmin(scores - 0.4 * rng.gumbel(size=len(members))))]


def trim(members: list[Member]) -> list[Member]:
    """Keep the best by rank and by exponent. Those whose lift failed have places apart."""
    alike: Counter[tuple[int, float, bool]] = Counter()
    varied = []
    newest_first = members[::-1]
    for member in sorted(newest_first, key=lambda member: member.tries):
        kind = member.rank, round(member.omega, 7), member.lift_failed
        alike[kind] += 1
        if alike[kind] <= ALIKE:
            varied.append(member)
    kept: list[Member] = []
    for lift_failed in (False, True):
        rivals = [member for member in varied if member.lift_failed == lift_failed]
        kept += sorted(rivals, key=by_rank)[:PLACES] + sorted(rivals, key=by_omega)[:PLACES]
        kept += sorted(rivals, key=lambda member: member.rank)[:1]
        kept += sorted(rivals, key=lambda member: member.omega)[:1]
    return _among(members, kept)


def trim_to_niches(members: list[Member]) -> list[Member]:
    """Keep what `trim` keeps, and one member of each niche at the two lowest ranks.

    Which scheme grows into a better one in the next shape cannot be told from its rank or its
    exponent, so it pays to keep many kinds. A niche's newest best member takes over its tries, and
    where there are too many niches, the most tried ones go.
    """
    niches: dict[tuple[bool, int, str], Member] = {}
    for member in members:
        key = member.lift_failed, member.rank, member.niche
        rival = niches.setdefault(key, member)
        member.tries = max(member.tries, rival.tries)
        if round(member.omega, 7) <= round(rival.omega, 7):
            niches[key] = member
    kept = trim(members)
    for lift_failed in (False, True):
        rivals = [member for member in niches.values() if member.lift_failed == lift_failed]
        for rank in sorted({member.rank for member in rivals})[:2]:
            level = [member for member in reversed(rivals) if member.rank == rank]
            kept += sorted(level, key=lambda member: member.tries)[: NICHE_TERMS // rank]
    return _among(members, kept)


def _among(members: list[Member], kept: list[Member]) -> list[Member]:
    identities = set(map(id, kept))
    return [member for member in members if id(member) in identities]

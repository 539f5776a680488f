"""The way from Python into the inner loops of the walks."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import inf, prod

import numpy as np

from ...errors import SchemeError
from ...exact.shapes import Shape
from . import moves, rank_walk, structure_walk
from .rules import Rules
from .terms import Packed

Reward = tuple[int, int, int, int]
NO_REWARD = (0, 0, 0, 0)
REWARDS = [NO_REWARD, (0, -1, 0, 2)]  # a walk under a symmetry takes only these mild ones
REWARDS += [(0, 0, 2, 4), (0, 0, 1, 2), (0, 1, 2, 3), (0, 1, 2, 3), (0, 1, 3, 5), (0, 2, 4, 6)]


@dataclass(frozen=True)
class Pace:
    """How a walk goes.

    A plus move comes after `plus_every` steps with no reduction, up to `margin` terms above the
    best, and after `patience` steps up there the walk returns to the best.

    A term with k factors of matrix rank above 1 earns `reward[k]`, and a flip that loses d of that
    is made only once in 2^d. The products that save something, like Strassen's first, have three
    such factors, and the way to a new one leads through terms with two.

    `anneal` raises the rank by about the fraction `melt` (see `rank_walk.melt`), and then walks
    until `regrow` steps for each term bring no reduction.
    """

    plus_every: int = 10_000
    margin: int = 2
    patience: int = 100_000
    reward: Reward = NO_REWARD
    melt: float = 0.12
    regrow: int = 10_000


def attempt_length(shape: Shape) -> int:
    """The steps without gain after which it pays to try from somewhere else."""
    return min(2_000 * prod(shape) ** 2, 30_000_000)


def draw_pace(rules: Rules, rng: np.random.Generator) -> Pace:
    """No one pace suits every scheme, so each attempt draws its own."""
    plus_every = int(rng.choice([1_000, 3_000, 10_000, 30_000]))
    return Pace(
        plus_every,
        patience=plus_every * int(rng.choice([10, 100])),
        reward=REWARDS[rng.integers(2 if rules.symmetry else len(REWARDS))],
        melt=float(rng.choice([0.05, 0.08, 0.12, 0.18])),
        regrow=int(rng.choice([5_000, 15_000, 50_000])),
    )


def draw_limits(rules: Rules, rng: np.random.Generator) -> Rules:
    """Fill in the limits that the rules leave open. Matrix rank 2 is the usual winner."""
    weight, rank = [(64, 2), (64, 2), (12, 2), (64, 3), (64, 3), (64, 8)][rng.integers(6)]
    return replace(rules, max_weight=rules.max_weight or weight, max_rank=rules.max_rank or rank)


class Walker:
    """A board with terms on it, and the count of the steps taken there."""

    def __init__(self, terms: Packed, rules: Rules, rng: np.random.Generator) -> None:
        self.rules, self.steps, self._rng = rules, 0, rng
        self._board = np.zeros(1, moves.BOARD)[0]
        self._board["head"] = moves.NONE
        self._board["random"] = rng.integers(2**64, dtype=np.uint64)
        self._board["cyclic"], self._board["mirrored"] = rules.cyclic, rules.mirrored
        self._board["max_weight"] = min(rules.max_weight or 64, 64)
        self._board["max_rank"] = min(rules.max_rank or 8, 8)
        self.place(terms)

    def place(self, terms: Packed) -> None:
        """Put other terms on the board, and make the reductions that they offer at once."""
        if terms.rank > moves.MAX_TERMS:
            raise SchemeError(f"a walk takes at most {moves.MAX_TERMS} terms, not {terms.rank}")
        self.shape = terms.shape
        self._saved("factor")[: terms.rank] = terms.terms
        if self.rules.mirrored:
            self._saved("image")[: terms.rank] = terms.reverse().terms
        self._board["saved_rank"] = terms.rank
        moves.restore(self._board)
        moves.reduce(self._board)
        moves.save(self._board)

    def _saved(self, name: str) -> np.ndarray:
        return self._board[f"saved_{name}"].reshape(-1, 4)[:, :3]

    @property
    def rank(self) -> int:
        """The number of terms, or orbits, in `best`."""
        return int(self._board["saved_rank"])

    @property
    def flips(self) -> int:
        """The steps that were flips. The others were refused by a limit, or found no partner."""
        return int(self._board["flips"])

    @property
    def best(self) -> Packed:
        """The best terms of the latest walk."""
        return Packed(self.shape, self._saved("factor")[: self.rank].copy())

    def descend(self, steps: int, pace: Pace, target: int = 0) -> None:
        """Walk from the best terms, for `steps` or until no more than `target` are left."""
        moves.restore(self._board)
        self._board["reward"] = pace.reward
        options = pace.plus_every, pace.margin, pace.patience
        self.steps += max(rank_walk.walk(self._board, steps, target, *options), 1)

    def gain(self, steps: int, pace: Pace) -> bool:
        """Walk for at most `steps`, until the rank falls. Says whether it did."""
        rank = self.rank
        self.descend(steps, pace, rank - 1)
        return self.rank < rank

    def melt(self, rise: int) -> None:
        """Move back toward the standard algorithm, until there are about `rise` more terms."""
        moves.restore(self._board)
        self.steps += rank_walk.melt(self._board, 50 * rise, rise)

    def anneal(self, stall: int, pace: Pace, target: int = 0, limit: float = inf) -> None:
        """Descend, melt and descend again, until `stall` steps bring no lower rank.

        It ends sooner at `target` terms, or after `limit` steps. A descent that ends d terms
        higher than the last is kept with probability e^(−2d).
        """
        best = current = self.best
        gained, end = self.steps, self.steps + limit
        while best.rank > target and self.steps < min(gained + stall, end):
            gaining = True
            while gaining and self.rank > target:
                gaining = self.gain(int(min(pace.regrow * self.rank, end - self.steps)), pace)
            if self.rank <= best.rank:
                gained, best = self.steps if self.rank < best.rank else gained, self.best
            if self.rank <= current.rank + self._rng.exponential(0.5):
                current = self.best
            self.place(current)
            self.melt(1 + round(pace.melt * current.rank * self._rng.uniform(0.6, 1.2)))
        self.place(best)

    def arrange(self, steps: int, pace: Pace, temperature: float) -> float:
        """Walk from the best terms toward a lower ω_sym, and return the walk's estimate of it."""
        tally = np.zeros(1, structure_walk.TALLY)[0]
        tally["volume"] = prod(self.shape)
        if self.rules.hold:
            tally["held"] = np.roll(self.rules.hold, 1)
        if self.rank:
            moves.restore(self._board)
            structure_walk.walk(
                self._board, tally, steps, temperature, pace.plus_every, pace.margin, pace.patience
            )
        self.steps += steps
        return float(tally["omega"]) or 3.0


def tidy(terms: Packed) -> Packed:
    """Without the terms that vanish or merge."""
    return Walker(terms, Rules(), np.random.default_rng(0)).best

"""The way from Python into the compiled walks."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import prod

import numpy as np

from ..errors import SchemeError
from ..structure import Shape
from . import board, rank_walk, structure_walk
from .packed import Packed
from .rules import Rules


@dataclass(frozen=True)
class Pace:
    """A plus move comes after `plus_every` steps with no reduction, up to `margin` terms above the
    best; after `patience` steps up there the walk returns to the best."""

    plus_every: int = 10_000
    margin: int = 2
    patience: int = 3_000_000


def attempt_length(shape: Shape) -> int:
    """The steps without gain after which it pays to try from somewhere else."""
    return min(2_000 * prod(shape) ** 2, 15_000_000)


def draw_pace(rng: np.random.Generator) -> Pace:
    """No one pace suits every scheme, so each attempt draws its own."""
    plus_every = int(rng.choice([1_000, 3_000, 10_000, 50_000]))
    return Pace(plus_every, int(rng.choice([2, 2, 3])), plus_every * int(rng.choice([30, 1000])))


def draw_limits(rules: Rules, rng: np.random.Generator) -> Rules:
    """Fill in the limits that the rules leave open. Matrix rank 2 is the usual winner."""
    weight, rank = [(64, 2), (64, 2), (16, 2), (12, 2), (64, 3), (64, 8)][rng.integers(6)]
    return replace(rules, max_weight=rules.max_weight or weight, max_rank=rules.max_rank or rank)


class Walker:
    """A board with terms on it, and the count of the steps taken there."""

    def __init__(self, terms: Packed, rules: Rules, rng: np.random.Generator) -> None:
        self.rules, self.steps = rules, 0
        self._boards = np.zeros(1, board.BOARD)
        self._board = self._boards[0]
        self._board["head"] = board.NONE
        self._board["random"] = rng.integers(2**64, dtype=np.uint64)
        self._board["cyclic"], self._board["mirrored"] = rules.cyclic, rules.mirrored
        self._board["max_weight"] = min(rules.max_weight or 64, 64)
        self._board["max_rank"] = min(rules.max_rank or 8, 8)
        self.place(terms)

    def place(self, terms: Packed) -> None:
        """Put other terms on the board, and make the reductions that they offer at once."""
        if terms.rank > board.MAX_TERMS:
            raise SchemeError(f"a walk takes at most {board.MAX_TERMS} terms, not {terms.rank}")
        self.shape = terms.shape
        self._saved("factor")[: terms.rank] = terms.terms
        if self.rules.mirrored:
            self._saved("image")[: terms.rank] = terms.reverse().terms
        self._board["saved_rank"] = terms.rank
        board.restore(self._board)
        board.reduce(self._board)
        board.save(self._board)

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
        board.restore(self._board)
        self.steps += rank_walk.walk(
            self._boards, steps, target, pace.plus_every, pace.margin, pace.patience
        )

    def descend_until_stuck(self, steps: int, pace: Pace) -> None:
        """Walk until `steps` in a row bring no lower rank."""
        rank = self.rank + 1
        while 0 < self.rank < rank:
            rank = self.rank
            self.descend(steps, pace, rank - 1)

    def arrange(self, steps: int, pace: Pace, temperature: float) -> float:
        """Walk from the best terms toward a lower ω_sym, and return the walk's estimate of it."""
        tally = np.zeros(1, structure_walk.TALLY)
        tally["volume"] = prod(self.shape)
        if self.rules.hold:
            tally["held"] = np.roll(self.rules.hold, 1)
        if self.rank:
            board.restore(self._board)
            structure_walk.walk(
                self._boards, tally, steps, temperature, pace.plus_every, pace.margin, pace.patience
            )
        self.steps += steps
        return float(tally["omega"][0]) or 3.0


def tidy(terms: Packed) -> Packed:
    """Without the terms that vanish or merge."""
    return Walker(terms, Rules(), np.random.default_rng(0)).best

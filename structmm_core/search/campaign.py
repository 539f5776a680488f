"""The search over all the shapes of the paper's tables at once, each feeding its neighbours."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from math import exp, gcd, log, prod
from pathlib import Path
from threading import Event
from typing import Any

import numpy as np

from .. import catalog, paper
from ..errors import SchemeError
from ..exponents import omega_sym
from ..lattice import lattice_rank
from ..structure import Shape, as_shape
from . import executors, folder, reshaping
from .attempt import TIE, Find, Job
from .packed import MAX_SIZE, name_of
from .plan import Plan, key_of
from .pool import Member, by_omega, by_rank, choose
from .runner import WIDTH, Budget, Progress, Runner

#: Shapes that are in no table, but lie between those that are.
STEPPING_STONES = "233 235 236 244 335 336 345 346 347 348 355 357 366 444 448 466 468 578 667 668 677 777 888"

MOVES = {
    "walk": 2.5,
    "arrange": 1.0,
    "project": 3.0,
    "extend": 4.0,
    "detour": 3.0,
    "repeat": 8.0,
    "merge": 0.3,
    "ladder": 5.0,
    "lattice": 2.0,
}
JOBS = {"project": "fit", "extend": "fit", "detour": "climb", "ladder": "climb"}
FRESH = 2.79  # the promise of the standard algorithm, as an exponent; it fades with the size


def _sorted(shape: Shape) -> Shape:
    return as_shape(sorted(shape))


class Campaign(Plan):
    """Pick a shape, with more weight on the rows not yet reached, and then a way to get there."""

    def __init__(self, only: Sequence[str]) -> None:
        super().__init__()
        self.settings = {"command": "campaign"}
        self.only = only
        self.origins: dict[str, Mapping[str, Any]] = {}
        self.tried: dict[str, int] = {}
        self.rows = [row for row in paper.rows() if not row.comparison_only]
        stones = [as_shape(map(int, name)) for name in STEPPING_STONES.split()]
        self.shapes = sorted({*stones, *(row.shape for row in self.rows)})
        if unknown := set(only) - {*(names := list(map(name_of, self.shapes)))}:
            raise SchemeError(f"the campaign has no shape {min(unknown)}; it has {' '.join(names)}")
        for name in catalog.names():
            scheme = catalog.get(name)
            if name == key_of(scheme.shape, scheme.ring == "Z2") and max(scheme.shape) <= MAX_SIZE:
                self.record(Find.of(scheme))
                self.adopt(name, scheme)
                self.origins[name] = scheme.origin or {}

    def _reached(self, row: paper.Row) -> bool:
        bar = omega_sym(row.structure) + 1e-7
        return any(self.best[key].omega < bar for key in self._keys(row.shape) if key in self.best)

    def _keys(self, shape: Shape) -> list[str]:
        """The entries that count for a shape: one mod 2 does not serve a row of Table 1."""
        lifts = any(row.shape == shape and row.table == 1 for row in self.rows)
        return [key_of(shape, False)] + [key_of(shape, True)] * (not lifts)

    def _need(self, shape: Shape) -> float:
        if self.only:
            return float(name_of(shape) in self.only)
        rows = [row for row in self.rows if row.shape == shape]
        return 0.8 if not rows else 0.5 if all(map(self._reached, rows)) else 3.0

    def _pool(self, shape: Shape, lifts: bool) -> list[Member]:
        pool = self.pools[name_of(_sorted(shape))]
        return [member for member in pool if not (lifts and member.stubborn)] or pool

    def _sources(self, shape: Shape) -> dict[str, list[list[Shape]]]:
        """For each move, the lists of parents' shapes that it could start from."""
        cuts = [(large, small) for _, large, small in reshaping.splits(shape)]
        grown = [as_shape(np.add(shape, step).tolist()) for step in np.eye(3, dtype=int)]
        sources: dict[str, list[list[Shape]]] = {
            "ladder": [[]],
            "lattice": [[]],
            "detour": [[shape]],
            "walk": [[shape]],
            "arrange": [[shape]],
            "project": [[larger] for larger in grown],
            "extend": [[large] for large, small in cuts if min(small) == 1],
            "repeat": [[large] for large, _ in cuts],
            "merge": [[large, small] for large, small in cuts],
        }
        usable = {
            move: [way for way in ways if all(name_of(_sorted(s)) in self.pools for s in way)]
            for move, ways in sources.items()
        }
        return {move: ways for move, ways in usable.items() if ways}

    def _options(self, shape: Shape) -> Iterator[tuple[float, str, str, list[Shape]]]:
        """Each way to make this shape: its weight, a label, the move and the parents' shapes.

        A way is promising if its parent's exponent is below the shape's own. It loses weight each
        time it is tried, until that exponent improves.
        """
        keys = self._keys(shape)
        own = min([2.86, *(self.best[key].omega for key in keys if key in self.best)])
        for move, ways in self._sources(shape).items():
            for way in ways:
                source = FRESH + prod(shape) / 2_000
                if move == "lattice":
                    source = 3 * log(lattice_rank(shape), prod(shape)) - 0.006
                if way:
                    source = min(m.omega for m in self._pool(way[0], lifts=len(keys) == 1))
                lead = min(own - source, 0.0 if way == [shape] else 0.025) - max(source - 2.84, 0)
                parents = " ".join(name_of(_sorted(part)) for part in way)
                label = f"{name_of(shape)} {move} {parents} {source:.4f}"
                weight = MOVES[move] / len(ways) * exp(lead / 0.012)
                yield weight / (1 + self.tried.get(label, 0) / 4), label, move, way

    def propose(self, seed: list[int], rng: np.random.Generator) -> Job:
        options = [
            (need * weight, shape, label, move, way)
            for shape in self.shapes
            if (need := self._need(shape))
            for weight, label, move, way in self._options(shape)
        ]
        weights = np.array([option[0] for option in options])
        _, shape, label, move, way = options[rng.choice(len(options), p=weights / weights.sum())]
        if rng.random() < 0.1 and (job := self._polish(seed, rng)):
            return job
        self.tried[label] = self.tried.get(label, 0) + 1
        tables = {row.table for row in self.rows if row.shape == shape}
        lifts = rng.random() < (0.85 if tables == {1} else 0.4 if not tables else 0.0)
        ranking = by_rank if rng.random() < 0.6 else by_omega
        parents = [choose(self._pool(source, lifts), ranking, rng) for source in way]
        return self.job(seed, shape, JOBS.get(move, move), parents)

    def _polish(self, seed: list[int], rng: np.random.Generator) -> Job | None:
        """Look for fewer additions in a row of Table 1, at its best exponent."""
        rows = [row for row in self.rows if row.table == 1 and row.name in self.best]
        rows = [row for row in rows if self._need(row.shape) and self._reached(row)]
        if not rows:
            return None
        row = min(rows, key=lambda row: self.tried.get(f"{row.name} polish", 0))
        self.tried[f"{row.name} polish"] = self.tried.get(f"{row.name} polish", 0) + 1
        omega = self.best[row.name].omega
        equals = [m for m in self._pool(row.shape, lifts=True) if abs(m.omega - omega) < 1e-7]
        if not equals or rng.random() > 2 / self.tried[f"{row.name} polish"]:
            return None
        job = self.job(seed, row.shape, "polish", [equals[rng.integers(len(equals))]])
        return replace(job, omega_bar=omega + 2 * TIE)

    def to_json(self) -> dict[str, Any]:
        return {**super().to_json(), "tried": self.tried}

    def read_json(self, data: dict[str, Any]) -> None:
        super().read_json(data)
        self.tried = dict(data["tried"])

    def wants(self, find: Find) -> bool:
        """Like the paper, leave out the corollary's schemes: a smaller one, times ⟨1,1,k⟩."""
        return all(gcd(*sizes) == 1 for sizes in zip(*find.structure.blocks, strict=True))

    def file_name(self, find: Find) -> str:
        return key_of(find.scheme.shape, find.scheme.ring == "Z2") + ".exp"

    def history(self, member: Member, find: Find) -> dict[str, Any]:
        """A scheme that descends from the entry it replaces takes over that entry's history."""
        name = key_of(find.scheme.shape, find.scheme.ring == "Z2")
        if name in member.roots and (earlier := self.origins.get(name)):
            parents = sorted({*member.roots, *earlier["parents"]} - {name})
            first = earlier.get("first_found_by", earlier.get("command"))
            return {"method": earlier["method"], "parents": parents, "first_found_by": first}
        source = "the catalogue" if member.roots else "the standard algorithm"
        method = f"Flip graph search from {source}, by way of {' → '.join(member.route)}."
        return {"method": method, "parents": member.roots}


def campaign(
    out: str | os.PathLike[str],
    *,
    seconds: float | None = None,
    steps: int | None = None,
    seed: int = 0,
    only: Sequence[str] = (),
    executor: Executor | None = None,
    width: int = WIDTH,
    progress: Callable[[Progress], object] | None = None,
    stop: Event | None = None,
) -> Progress:
    """Carry the campaign on from the catalogue, writing into `out` each scheme that beats it."""
    budget, plan = Budget(seconds, steps, stop), Campaign(only)
    command = "structmm campaign" + "".join(f" --only {name}" for name in plan.only)
    with folder.claim(Path(out)), executors.threads(executor) as chosen:
        runner = Runner(plan, Path(out), seed, width, command)
        runner.run(chosen, budget, progress)
    return runner.progress

"""Tables of the lowest published ranks: the project's own, and one that a user brings."""

import json
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from ..errors import SchemeError
from ..exact.shapes import Shape, in_order
from ..formats import limits
from ..formats.files import read_bytes
from ..formats.text import excerpt, located

LONGEST = 32  #: the longest side in the project's table


@dataclass(frozen=True)
class Published:
    """The lowest published rank over ℚ, its source, and the source's date if that is known."""

    rank: int
    source: str
    date: str | None


Table = Mapping[Shape, Published]  #: by sorted shape


@cache
def _data() -> Any:
    return json.loads(files(__package__).joinpath("published.json").read_text(encoding="utf-8"))


def table_limits() -> str:
    """What the project's table does not cover, and how far it can be trusted."""
    return _data()["limits"]


@cache
def published_ranks() -> Table:
    """The project's table, for sides from 2 to 32.

    >>> published_ranks()[7, 7, 7].rank
    249
    """
    table = {}
    for sides, (letters, ranks) in _data()["ranks"].items():
        n, m = map(int, sides.split(","))
        for p, (letter, rank) in enumerate(zip(letters, ranks, strict=True), m):
            table[n, m, p] = Published(rank, **_data()["sources"][letter])
    return table


def read_table(path: str | os.PathLike[str]) -> Table:
    """A table in the form of Sedoglavic's `fmm_sota.json`: {"2x2x2": {"rank": 7}, …}.

    The sides may come in any order. If a shape is there twice, the lower rank counts.
    """
    name, table = os.fsdecode(path), dict[Shape, Published]()
    expected = 'expected a table of ranks, such as {"2x2x2": {"rank": 7}}'
    with located(name):
        limits.check_bytes(len(text := read_bytes(path)))
        try:
            data = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise SchemeError(f"{expected}, but this is not valid JSON: {error}") from None
        if not isinstance(data, dict) or not data:
            raise SchemeError(expected)
        for key, value in data.items():
            if not re.fullmatch(r"[0-9]{1,4}x[0-9]{1,4}x[0-9]{1,4}", key):
                raise SchemeError(f"{expected}, but the key {excerpt(key)} is not a shape")
            rank = value.get("rank") if isinstance(value, dict) else None
            if type(rank) is not int or rank < 1:
                raise SchemeError(f'{key} needs a "rank" that is a positive integer')
            shape = in_order(map(int, key.split("x")))
            if shape not in table or rank < table[shape].rank:
                table[shape] = Published(rank, os.path.basename(name), None)
    return table

"""Tables 1 and 2 of the paper, as printed there.

The figures are those of M. Kauers, J. Moosbauer and I. Wood, *Exploiting the Structure in Tensor
Decompositions for Matrix Multiplication*, arXiv:2602.11041.
"""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from .exact.shapes import Shape, as_shape, name_of
from .structure import Structure

__all__ = ["Row", "row", "rows"]


@dataclass(frozen=True)
class Row:
    """One row. Table 1 holds schemes over ℤ or ℚ, and Table 2 those that hold only mod 2.

    `comparison_only` marks an earlier scheme that the paper lists for comparison.
    `leading_coefficient` is None where the paper gives none.
    """

    table: int
    structure: Structure
    omega_rank: float
    omega_sym: float
    leading_coefficient: float | None
    comparison_only: bool

    @property
    def shape(self) -> Shape:
        """(n, m, p), with n ≤ m ≤ p."""
        return self.structure.shape

    @property
    def rank(self) -> int:
        """The number of products."""
        return self.structure.rank

    @property
    def name(self) -> str:
        """The name of this shape and ring in the catalogue, such as "666" or "333-mod2"."""
        return name_of(self.shape) + ("-mod2" if self.table == 2 else "")


@cache
def rows() -> tuple[Row, ...]:
    """All 30 rows, in the paper's order."""
    data = json.loads(files("structmm_core").joinpath("paper.json").read_text(encoding="utf-8"))
    return tuple(
        Row(
            r["table"],
            Structure(r["shape"], {as_shape(b["shape"]): b["count"] for b in r["structure"]}),
            r["omega_rank"],
            r["omega_sym"],
            r["L"],
            r["comparison_only"],
        )
        for r in data["rows"]
    )


def row(name: str) -> Row:
    """The row with this name.

    >>> row("666").structure
    ⟨6,6,6⟩ ≤ 117⊙⟨1,1,1⟩ ⊕ 6⊙⟨1,1,2⟩ ⊕ 6⊙⟨1,2,1⟩ ⊕ 6⊙⟨2,1,1⟩
    >>> row("333-mod2").omega_sym
    2.83686
    """
    by_name = {r.name: r for r in rows()}
    if name not in by_name:
        raise KeyError(f"the paper has no row {name!r}; it has {', '.join(sorted(by_name))}")
    return by_name[name]

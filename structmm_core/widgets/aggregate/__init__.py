"""The 27 parts of a product of three sums of three, and which of them cancel."""

from itertools import product

import numpy as np
import traitlets

from ..base import Widget

__all__ = ["Aggregate"]

PLACES = "ij", "jk", "ki"


def _sums(matrices: np.ndarray) -> list[int]:
    """Each part, summed over all i, j and k. The place of a varies slowest."""
    ones = np.ones((len(matrices[0]),) * 3, dtype=int)
    return [
        int(np.einsum(",".join([*places, "ijk->"]), *matrices, ones))
        for places in product(PLACES, repeat=3)
    ]


class Aggregate(Widget):
    """Pan's aggregate on three random 2×2 matrices, with a border of zeros or with Pan's border."""

    title = "One product, 27 parts"
    hint = "Press a part to see what it adds up to. Then make the rows and columns add up to zero."

    entries = traitlets.List().tag(sync=True)  # of A, B and C, without and with sums of zero
    sums = traitlets.List().tag(sync=True)  # of the 27 parts, likewise
    zero = traitlets.Bool(False).tag(sync=True, reset=True)
    part = traitlets.Int(5, min=0, max=26).tag(sync=True, reset=True)

    def __init__(self, *, seed: int = 0) -> None:
        padded = np.zeros((3, 3, 3), dtype=int)
        padded[:, :2, :2] = np.random.default_rng(seed).integers(1, 5, (3, 2, 2))
        padded[:, :, 1] += -padded.sum(axis=2) % 3  # so that each row's mean is a whole number
        bordered = padded - padded.sum(axis=2, keepdims=True) // 3
        bordered[:, 2] = -bordered.sum(axis=1)
        self.matrices = padded, bordered
        super().__init__(
            entries=[matrices.reshape(3, 9).tolist() for matrices in self.matrices],
            sums=[_sums(matrices) for matrices in self.matrices],
        )

"""Switch the products of a small scheme on and off, and see what they add to C and what cancels."""

from collections.abc import Iterable, Mapping
from typing import Any

import traitlets

from ...classics import standard, strassen, winograd
from ...exact.shapes import show_shape
from ...scheme import Scheme
from ..base import Widget, one_of

__all__ = ["Products"]

_LARGEST_SIDE = 3


def _describe(name: str, scheme: Scheme) -> dict[str, Any]:
    if max(scheme.shape) > _LARGEST_SIDE:
        raise ValueError(
            f"{name} is a scheme for {show_shape(scheme.shape)}, "
            f"and this widget has room for sides up to {_LARGEST_SIDE}"
        )
    u, v, w = ([[str(x) for x in row] for row in factor] for factor in scheme.factors)
    return {"name": name, "shape": list(scheme.shape), "ring": scheme.ring, "u": u, "v": v, "w": w}


class Products(Widget):
    """The products of a scheme, and the terms that the chosen ones leave in each entry of C.

    ``schemes`` is a scheme, or several by name; by default Strassen's, Winograd's and the standard
    one. The traits ``name`` and ``chosen`` (products, counted from 0) are the reader's choices.
    """

    title = "Build C from the products"
    hint = "Switch products on until every ring is filled and nothing else is left."

    schemes = traitlets.List().tag(sync=True)
    name = traitlets.Unicode().tag(sync=True, reset=True)
    chosen = traitlets.List(traitlets.Int()).tag(sync=True, reset=True)

    def __init__(
        self, schemes: Scheme | Mapping[str, Scheme] | None = None, *, chosen: Iterable[int] = (0,)
    ) -> None:
        if schemes is None:
            schemes = {
                "Strassen": strassen(),
                "Winograd": winograd(),
                "Standard": standard(2, 2, 2),
            }
        elif isinstance(schemes, Scheme):
            schemes = {"Your scheme": schemes}
        if not schemes:
            raise ValueError("there is no scheme to show")
        described = [_describe(name, scheme) for name, scheme in schemes.items()]
        super().__init__(schemes=described, name=described[0]["name"], chosen=list(chosen))

    @traitlets.validate("name")
    def _check_name(self, proposal: Any) -> str:
        return one_of(proposal.value, self.schemes)

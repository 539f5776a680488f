"""How a hidden test compares an answer. The key holds this text, so it imports no package."""

import re
from typing import Any


def is_same(given: Any, right: Any, tolerance: float = 0) -> bool:
    """Lists, tuples and arrays count alike. Text is a name, or a term mod 2 in any spacing."""
    given = given.tolist() if hasattr(given, "tolist") else given
    if isinstance(right, str):
        return isinstance(given, str) and factors_of(given) == factors_of(right)
    if isinstance(right, (list, tuple)):
        return len(given) == len(right) and all(
            is_same(x, y, tolerance) for x, y in zip(given, right, strict=True)
        )
    return bool(abs(given - right) <= tolerance if tolerance else given == right)


def factors_of(term: str) -> list[list[str]]:
    """The summands of each factor, in order of name and without their signs."""
    factors = re.split(r"[*⊗]|\)\s*\(", term.lower())
    return [sorted(re.findall(r"[^-+()\s]+", factor)) for factor in factors]

"""The ring that another program's file states, in any of the usual words and spellings."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from structmm_core.errors import SchemeError
from structmm_core.formats.text import excerpt

Statement = tuple[str, Any]  #: a key and its value, such as ("z2", False)

KEYS = ("ring", "field", "coefficient_field", "modulus", "mod", "characteristic", "z2", "fields")
_LINE = re.compile(
    r"^[ \t#/%(*]*+(ring|field|modulus|characteristic|z2(?=[ \t:=]*+(?:true|false)))"
    r"[ \t]*+[:=]([^\n*;]{0,60})",
    re.IGNORECASE | re.MULTILINE,
)
_SPELLINGS = {
    "Z2": r"(ZZ?/?|G?F|INTEGERS)?(MOD|MODULO)?2(?![0-9^]).*|BINARY",
    "Z": r"ZZ?|ZT|INTEGERS?",
    "Q": r"QQ?|RATIONALS?",
}


def in_text(original: str) -> list[Statement]:
    """The comments and title lines such as `# ring: Z`."""
    return sorted({(key.lower(), value) for key, value in _LINE.findall(original)})


def stated(statements: Iterable[Statement], *, fractions: bool) -> str | None:
    """The ring to verify over, if the file names one. Statements under other keys are ignored.

    A scheme that is said to hold over ℝ, over ℤ₃ or just not mod 2 must hold over ℤ or ℚ.
    """
    made = ((key, x) for key, x in statements if key in KEYS and x not in (None, "", []))
    said = {_ring(key, x): (key, x) for key, x in made}
    if "Z2" in said and len(said) > 1:
        both = " and ".join(excerpt(f"{key}: {x}") for key, x in list(said.values())[:2])
        raise SchemeError(f"the ring is stated twice, and differently: {both}")
    found = next((ring for ring in _SPELLINGS if ring in said), "Q" if fractions else "Z")
    return found if said else None


def _ring(key: str, value: Any) -> str:
    """One of our rings, or "other"."""
    if isinstance(value, list):  # every ring in which the scheme holds
        rings = {_ring("ring", x) for x in value}
        return "Z2" if "Z2" in rings and not rings & {"Z", "Q"} else "other"
    name = unicodedata.normalize("NFKC", str(value)[:60]).upper()
    name = re.sub(r"MATHBB|[\s_(){}$\\\"']|\.0*\s*$", "", name)
    if key == "z2":
        return "Z2" if name in ("TRUE", "1") else "other"
    return next((ring for ring, words in _SPELLINGS.items() if re.fullmatch(words, name)), "other")

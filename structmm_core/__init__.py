"""Fast matrix multiplication from the structure in tensor decompositions."""

from .classics import standard, strassen, winograd
from .errors import SchemeError, SchemeWarning
from .scheme import Scheme
from .structure import Structure

__all__ = [
    "Scheme",
    "SchemeError",
    "SchemeWarning",
    "Structure",
    "standard",
    "strassen",
    "winograd",
]

"""The decorators for the inner loops, which Numba compiles, or which else run as they are written.

Both ways give the same results. Python's integers do not wrap round, so a kernel writes `& ALL`
wherever it relies on that, and the compiler drops it again.
"""

import operator
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from types import SimpleNamespace
from typing import Any

import numpy as np

try:
    import numba
except ModuleNotFoundError:
    COMPILED = False
    if sys.platform != "emscripten":  # a browser cannot have it
        warnings.warn(
            "without numba the search is hundreds of times slower: "
            "install structmm with its extra [search]",
            stacklevel=1,
        )
else:
    COMPILED = True

#: The releases of Numba whose private parts are used: a cache that survives damage, and `_nrt`.
#: Any other release gets only documented options, with which the walks are slower.
KNOWN_RELEASES = (0, 60), (0, 68)


def _forgiving_cache(function: Any) -> Any:
    """Only a saving of time: what cannot be read is compiled again, and writing may fail."""
    from numba.core.caching import FunctionCache

    class Cache(FunctionCache):
        def load_overload(self, sig: Any, target_context: Any) -> Any:
            try:
                return super().load_overload(sig, target_context)
            except Exception:  # a damaged pickle can raise anything
                with suppress(OSError):
                    self.flush()
                return None

        def save_overload(self, sig: Any, data: Any) -> None:
            with suppress(Exception):
                super().save_overload(sig, data)

    return Cache(function)


def _compiler(allocates: bool, **options: Any) -> Any:
    def decorate(function: Any) -> Any:
        if not COMPILED:
            return function
        known = KNOWN_RELEASES[0] <= numba.version_info.short <= KNOWN_RELEASES[1]
        # Without reference counting, where a function allocates nothing.
        private: dict[str, Any] = {"_nrt": False} if known and not allocates else {}
        dispatcher: Any = numba.njit(nogil=True, **options, **private)(function)
        with suppress(RuntimeError):  # there is no folder to write a cache in
            if known:
                dispatcher._cache = _forgiving_cache(function)
            else:
                return numba.njit(nogil=True, cache=True, **options)(function)
        return dispatcher

    return decorate


compiled = _compiler(allocates=True)
kernel = _compiler(allocates=False, error_model="numpy")
inlined = _compiler(allocates=False, error_model="numpy", forceinline=True)


def _plain(x: Any) -> Any:
    """An argument in a form that yields Python's numbers. Arrays still share their memory."""
    if isinstance(x, np.void):
        return SimpleNamespace(**{name: _plain(x[name]) for name in x.dtype.names or ()})
    if isinstance(x, tuple):
        return type(x)(*map(_plain, x))
    return x.data if isinstance(x, np.ndarray) else x.item() if isinstance(x, np.generic) else x


def entry(function: Callable[..., Any]) -> Any:
    """A kernel that Python calls with records, named tuples or arrays, of which it reads entries.

    Without Numba it gets them as Python's numbers, which are several times quicker than NumPy's.
    """
    if COMPILED:
        return kernel(function)

    @wraps(function)
    def call(*given: Any) -> Any:
        plain = list(map(_plain, given))
        result = function(*plain)
        for record, fields in zip(given, plain, strict=True):
            for name, value in vars(fields).items() if isinstance(record, np.void) else ():
                if not isinstance(value, memoryview):
                    record[name] = value
        return result

    return call


# `U` and `S` give a number that fits already the type uint64 or int64. In a loop over `lanes(n)`
# the turns are independent and cover a whole axis, so without Numba one turn with a slice does
# them all, and `total` adds up what that turn yields.
U: Any = np.uint64 if COMPILED else operator.index
S: Any = np.int64 if COMPILED else operator.index
lanes: Any = range if COMPILED else lambda _: (slice(None),)
total: Any = np.int64 if COMPILED else np.ndarray.sum
ALL = U(2**64 - 1)

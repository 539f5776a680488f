"""Printing that survives any terminal: results, tables, warnings and one-line errors."""

import codecs
import ctypes
import io
import json
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from structmm_core.errors import SchemeError
from structmm_core.formats.record import plain
from structmm_core.formats.text import located
from structmm_core.report import printable

BAD_INPUT = 2
_STDOUT = 1  # its file descriptor

_subject = ContextVar("subject", default="")
# One character for one, so that columns stay aligned.
_ASCII = dict(zip("⟨⟩⊙⊕⊗×·−ωℤℚ₂ᵀ", "<>*+*x*-wZQ2T", strict=True)) | {"≤": "<=", "…": "..."}


def _spell_in_ascii(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = error.object[error.start : error.end]
    return "".join(_ASCII.get(x) or ascii(x)[1:-1] for x in text), error.end


def tolerate_any_terminal() -> None:
    """Make the standard streams spell in ASCII what their encoding lacks."""
    codecs.register_error("structmm-ascii", _spell_in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="structmm-ascii")


def show(text: str) -> None:
    if sys.stdout is None:
        raise SchemeError("standard output: it is closed")
    print(text, flush=True)


def show_json(value: Any) -> None:
    """An object on one line, or a list with one line for each item."""
    if isinstance(value, list):
        show("[\n" + ",\n".join(json.dumps(plain(item)) for item in value) + "\n]")
    else:
        show(json.dumps(plain(value)))


@contextmanager
def muted() -> Iterator[None]:
    """Discard what compiled code prints inside, so that standard output holds results alone.

    HiGHS, which solves the integer programs for blocks, prints a debug line even when silenced.
    """
    try:
        saved = os.dup(_STDOUT)
    except OSError:  # it is closed, which `show` reports
        yield
        return
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), _STDOUT)
        yield
    finally:
        ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)  # C's own buffer
        os.dup2(saved, _STDOUT)
        os.close(saved)


@contextmanager
def concerning(name: str) -> Iterator[None]:
    """Put the name of a file before every error raised, and every warning shown, inside."""
    token = _subject.set(f"{name}: ")
    try:
        with located(name):
            yield
    finally:
        _subject.reset(token)


def warn(message: str) -> None:
    complain(f"warning: {_subject.get()}{message}")


def complain(error: Exception | str) -> None:
    if isinstance(error, OSError) and error.filename is not None:
        error = f"{error.filename}: {error.strerror}"
    if sys.stderr is not None:  # else `print` would put it among the results
        print(f"structmm: {printable(str(error))}", file=sys.stderr, flush=True)


def table(header: Sequence[str], rows: Sequence[Sequence[object]], *, left: Sequence[int]) -> str:
    """Aligned columns: to the right, except those whose indices are in `left`."""
    cells = [[printable(str(cell)) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if index in left else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in cells
    )

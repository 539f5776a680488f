"""A search's folder. A file in it is replaced only if it is just as the search wrote it."""

from __future__ import annotations

import os
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path

from ...errors import SchemeError
from ...formats.files import read_bytes, write_atomically
from .state import File


@contextmanager
def claim(folder: Path) -> Iterator[None]:
    """Make the folder, and keep other searches out of it. The claim ends with the process."""
    if os.path.lexists(folder) and not folder.is_dir():
        raise SchemeError(f"{folder}: this is a file, and the search needs a folder")
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / ".lock", "a") as lock:
        if sys.platform not in ("win32", "emscripten"):
            import fcntl

            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise SchemeError(f"{folder}: another search is running in this folder") from None
        yield


def digest(data: bytes) -> str:
    return sha256(data).hexdigest()[:12]


def place(folder: Path, file: File, ours: Collection[str]) -> Path:
    """See that the file is there: as `233.exp`, or if that is somebody else's, `233.2.exp`, …"""
    path, copy = folder / file.name, 1
    while os.path.lexists(path):
        if path.is_file() and not path.is_symlink() and digest(old := read_bytes(path)) in ours:
            if old != file.text.encode():
                write_atomically(path, file.text)
            return path
        copy += 1
        path = (folder / file.name).with_suffix(f".{copy}.exp")
    write_atomically(path, file.text, replace=False)
    return path

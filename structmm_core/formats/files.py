"""Reading a file within the limit on size, and writing one all at once or not at all."""

import os
import secrets
import shutil
from pathlib import Path

from structmm_core.formats import limits


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The contents, cut off just past the limit so that an endless file does no harm."""
    with open(path, "rb") as file:
        return file.read(limits.MAX_BYTES + 1)


def write_atomically(path: str | os.PathLike[str], text: str) -> None:
    """Replace the file by `text`. If that fails part-way, the old file is still there."""
    data = text.encode()
    if Path(path).exists() and not Path(path).is_file():  # a device or a pipe cannot be replaced
        Path(path).write_bytes(data)
        return
    target = Path(path).resolve()
    temporary = target.with_name(f".structmm-{secrets.token_hex(8)}.tmp")
    try:
        with open(temporary, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        temporary.unlink(missing_ok=True)

"""The wheels that Python in the browser takes from the site, and their entries in Pyodide's lock.

Other projects' wheels are packed again from this environment. So they have the versions of
requirements.txt, and the build needs no network.
"""

import hashlib
import shutil
import sys
import zipfile
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from . import downloads

EXTENSIONS = Path(sys.prefix, "share/jupyter/labextensions")
KERNEL = EXTENSIONS / "@jupyterlite/pyodide-kernel-extension"
_INSTALLED = (
    *("anywidget", "click", "comm", "ipywidgets", "mpmath"),
    *("psygnal", "sympy", "tqdm", "typing_extensions"),
)
_OF_THE_KERNEL = ("ipykernel", "piplite", "pyodide_kernel")
#: Of every wheel, as Pyodide spells them.
NAMES = {name.replace("_", "-") for name in ("structmm", *_INSTALLED, *_OF_THE_KERNEL)}
_LEFT_OUT = {"..", "__pycache__", "tests", "benchmarks", "nbextension", "labextension"}
_PURE = "Wheel-Version: 1.0\nGenerator: structmm\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def _repack(name: str, folder: Path) -> None:
    """Without tests and compiled modules: psygnal, which has some, has their source too."""
    installed = distribution(name)
    files = {
        path.as_posix(): path.read_binary()
        for path in installed.files or ()
        if not _LEFT_OUT & set(path.parts) and path.suffix not in (".so", ".pyd")
    }
    info = f"{name}-{installed.version}.dist-info"
    files[f"{info}/WHEEL"] = _PURE.encode()
    files[f"{info}/RECORD"] = "".join(f"{path},,\n" for path in files).encode()
    with zipfile.ZipFile(folder / f"{name}-{installed.version}-py3-none-any.whl", "w") as wheel:
        for path, data in files.items():
            wheel.writestr(zipfile.ZipInfo(path), data, zipfile.ZIP_DEFLATED)


def write(folder: Path) -> dict[str, dict[str, Any]]:
    """Write the wheels into a new folder, and describe each as ``pyodide-lock.json`` would.

    A wheel's name has a part of its digest, so that no browser keeps an old one in its cache.
    """
    folder.mkdir(parents=True)
    downloads.wheel(folder)
    for name in _INSTALLED:
        _repack(name, folder)
    for name in _OF_THE_KERNEL:
        shutil.copy(next(KERNEL.glob(f"static/pypi/{name}*.whl")), folder)
    packages = {}
    for path in sorted(folder.iterdir()):
        name, version, tags = path.name.split("-", 2)
        digest = hashlib.sha256(path.read_bytes()).hexdigest()
        path = path.rename(folder / f"{name}-{version}-0{digest[:8]}-{tags}")
        packages[name.replace("_", "-")] = {
            "name": name.replace("_", "-"),
            "version": version,
            "file_name": path.name,
            "sha256": digest,
            "imports": ["structmm_core" if name == "structmm" else name],
            "depends": [],
            "install_dir": "site",
            "package_type": "package",
        }
    return packages

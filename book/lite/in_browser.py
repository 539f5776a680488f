"""What the site adds to Python in the browser. python.js calls ``start`` before the first cell."""

import ctypes
import hashlib
import html
import importlib
import io
import json
import logging
import site
import sys
import zipfile
from base64 import b64encode
from collections.abc import Callable
from importlib.machinery import ModuleSpec, PathFinder
from typing import Any

import js
import pyodide_js
import pyodide_kernel
from IPython.display import HTML, display
from pyodide.ffi import JsException


def download(name: str, text: str) -> None:
    """Show a link that saves the text on the reader's computer, as a file of this name."""
    address = "data:application/octet-stream;base64," + b64encode(text.encode()).decode()
    name = html.escape(name)
    display(HTML(f'<a download="{name}" href="{address}">Download {name}</a>'))


def _fetch(url: str) -> bytes:
    """The file, or no bytes. An import cannot await, and a worker is allowed to block."""
    request = js.XMLHttpRequest.new()
    request.open("GET", url, False)
    request.responseType = "arraybuffer"
    try:
        request.send()
    except JsException:
        return b""
    return request.response.to_bytes()


def _link(path: str, name: str) -> None:
    """Load a shared library, and list it under the bare name that SciPy's modules ask for."""
    ctypes.CDLL(path)
    loaded = pyodide_js._module.LDSO.loadedLibsByName
    setattr(loaded, name, getattr(loaded, path))


class _Installer:
    """A finder of modules that installs one of these packages when it is first imported."""

    def __init__(self, packages: dict[str, Any], tell: Callable[[str], None]) -> None:
        self.packages, self.tell = packages, tell

    def find_spec(self, module: str, *_: Any) -> ModuleSpec | None:
        for package in self.packages.values():
            if module in package["imports"]:
                self.install(package)
                return PathFinder.find_spec(module)
        return None

    def install(self, package: dict[str, Any]) -> None:
        name, folder = package["name"], site.getsitepackages()[0]
        if hasattr(pyodide_js.loadedPackages, name):
            return
        for needed in map(self.packages.get, package["depends"]):
            if needed and needed["package_type"] == "shared_library":  # no import would ask for it
                self.install(needed)
        self.tell(f"Loading {name} …")
        try:
            data = _fetch(package["url"])
            if hashlib.sha256(data).hexdigest() != package["sha256"]:
                raise OSError(
                    f"{name} could not be loaded from {package['url']}. "
                    "Check the connection, and run the cell again."
                )
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if package["package_type"] == "shared_library":
                    for library in archive.namelist():
                        _link(archive.extract(library, "/usr/lib"), library)
                else:
                    archive.extractall(folder)
        finally:
            self.tell("")
        setattr(pyodide_js.loadedPackages, name, package["url"])
        importlib.invalidate_caches()


def _run_past_expected_errors(kernel: Any) -> None:
    """JupyterLite stops *Run All* at any error, even at a student's unsolved self-check."""
    run = kernel.run

    async def run_on(code: str) -> dict[str, Any]:
        result = await run(code)
        if result["status"] == "error" and not kernel.get_parent()["content"]["stop_on_error"]:
            sys.stderr.write("\n".join(result["traceback"]))
            return {"status": "ok"}
        return result

    kernel.run = run_on


def start(packages: str, tell: Callable[[str], None]) -> None:
    """``packages`` is JSON: entries of Pyodide's lock file, each with its ``url``."""
    sys.meta_path.append(_Installer(json.loads(packages), tell))
    _run_past_expected_errors(pyodide_kernel.kernel_instance)
    pyodide_kernel.ipython_shell.Completer.use_jedi = False  # which is not loaded
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # "building the cache"

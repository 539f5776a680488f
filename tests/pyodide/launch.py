"""Run a module under Pyodide in Node. The variable PYODIDE names the folder that holds Pyodide.

`python -m tests.pyodide.launch [ARGUMENT...]` runs the quick tests there, with pytest's arguments.
"""

import os
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryDirectory

#: These work without compiled parts, so the copies in this environment serve.
LIBRARIES = ["anywidget", "click", "comm", "ipywidgets", "mpmath", "psygnal", "sympy"]
LIBRARIES += ["tqdm", "typing_extensions", "iniconfig", "pluggy", "pytest"]
HYPOTHESIS = "hypothesis==6.135.0"  # the release in requirements.txt needs a compiled part
PYTEST = ["pytest", "--capture=sys", "-p", "no:cacheprovider", "-p", "no:faulthandler"]
PYTEST += ["-p", "tests.pyodide.skips", "--tb=short", "-ra"]
PYTEST += ["--ignore=tests/book", "--ignore=tests/browser"]  # these test the tools of the site


def obstacle():
    """Why Pyodide cannot be run here, or None."""
    if not (folder := os.environ.get("PYODIDE")) or not Path(folder, "pyodide.mjs").is_file():
        return "the variable PYODIDE does not name a folder with Pyodide in it"
    return None if shutil.which("node") else "Node is not installed"


def run(module, *arguments, install=(), **options):
    """Like `python -m module arguments`. The options are those of `subprocess.run`."""
    with TemporaryDirectory() as libraries:
        for file in (file for name in LIBRARIES for file in metadata.files(name)):
            if file.suffix not in (".so", ".pyd", ".pyc") and not {"..", "tests"} & {*file.parts}:
                Path(libraries, file).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file.locate(), Path(libraries, file))
        if install:
            pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile"]
            subprocess.run([*pip, "--target", libraries, *install], check=True)
        script, folder = Path(__file__).with_name("python.mjs"), Path(os.environ["PYODIDE"])
        command = ["node", script, folder.resolve(), libraries, module, *arguments]
        return subprocess.run(command, **options)


if __name__ == "__main__":
    arguments = [*PYTEST, "-m", "not slow", *sys.argv[1:]]
    sys.exit(obstacle() or run(*arguments, install=[HYPOTHESIS]).returncode)

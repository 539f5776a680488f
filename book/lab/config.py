"""Settings for reading the book in JupyterLab: ``jupyter lab --config=book/lab/config.py``."""

import os
import sys
from pathlib import Path
from typing import Any


def without_jupyterlite(handler: object, page: dict[str, Any]) -> dict[str, Any]:
    """The build installs JupyterLite's kernel, whose extension fails to load in JupyterLab."""
    extensions = page["federated_extensions"]
    kept = [entry for entry in extensions if not entry["name"].startswith("@jupyterlite/")]
    return page | {"federated_extensions": kept}


c = get_config()  # type: ignore[name-defined]  # noqa: F821
c.ServerApp.tornado_settings = {"page_config_hook": without_jupyterlite}
c.LabApp.default_url = "/lab/tree/notebooks/01_seven_instead_of_eight.ipynb"
# overrides.json saves the widgets with a notebook, so that they show when it is opened again.
c.LabApp.app_settings_dir = str(Path(__file__).resolve().parent)
# Cells and terminals find the `structmm` command, though the environment was not activated.
os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

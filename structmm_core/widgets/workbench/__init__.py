"""A workbench for JupyterLab: open a scheme, see its structure, search, and download."""

import os
import threading
from itertools import count
from pathlib import Path
from typing import Any

import ipywidgets as ui

from ... import catalog
from ...constructions.atlas import standing
from ...errors import SchemeError
from ...formats import SUFFIXES, detection, dumps, pick
from ...grouping import best_restriction
from ...report import analyze, printable
from ...scheme import Scheme
from ...search import Progress, Result, Rules, search
from . import display as show

__all__ = ["Workbench"]

_RULES = {
    "none": Rules(),
    "cyclic symmetry": Rules(symmetry="cyclic"),
    "mirror symmetry": Rules(symmetry="mirror"),
    "both symmetries": Rules(symmetry="cyclic+mirror"),
    "hold out ⟨1,2,2⟩": Rules(hold=(1, 2, 2)),
}
_STANDARD, _SHOWN = "the standard algorithm", "the scheme above"
_LARGEST_SIDE = 8


def _field(kind: type, label: str, width: int, **options: Any) -> Any:
    layout = {"width": f"{width}px", "max_width": "100%"}
    return kind(description=label, layout=layout, style={"description_width": "auto"}, **options)


def _row(*children: ui.Widget) -> ui.HBox:
    return ui.HBox(children, layout={"flex_flow": "row wrap", "grid_gap": "4px 10px"})


class Workbench(ui.VBox):
    """Open a scheme file, see its structure, run a search, and download the result.

    ``scheme`` is the scheme on show, and ``result`` the outcome of the last search. Each search
    runs in the background, and writes its schemes into a new folder inside ``folder``.
    """

    def __init__(
        self, scheme: Scheme | None = None, *, folder: str | os.PathLike[str] = "searches"
    ) -> None:
        if not isinstance(scheme, Scheme | None):
            raise TypeError(f"expected a Scheme, not {type(scheme).__name__}")
        self.result: Result | None = None
        self._folder, self._stop = Path(folder), threading.Event()
        self._thread: threading.Thread | None = None
        self._schemes: dict[str, Scheme] = {}
        self._file: tuple[str, bytes] | None = None

        self._upload = ui.FileUpload(description="Upload a file", layout={"width": "160px"})
        self._key = _field(
            ui.Text, "Key in an archive", 220, placeholder="such as 3,4,5", continuous_update=False
        )
        self._name = _field(ui.Dropdown, "Scheme", 280, options=catalog.names(), value="strassen")
        self._notice, self._report, self._status, self._link = (ui.HTML() for _ in range(4))
        self._sides = [
            _field(ui.BoundedIntText, letter, 80, value=side, min=1, max=_LARGEST_SIDE)
            for letter, side in zip("nmp", (2, 3, 4), strict=True)
        ]
        self._seconds = _field(ui.BoundedIntText, "Seconds", 150, value=30, min=1, max=10**7)
        self._seed = _field(ui.BoundedIntText, "Seed", 120, value=0, min=0, max=2**31)
        self._start = _field(ui.Dropdown, "Start from", 280, options=[_STANDARD, _SHOWN])
        self._rules = _field(ui.Dropdown, "Rules", 220, options=list(_RULES))
        self._run = ui.Button(description="Search", button_style="primary")
        self._halt = ui.Button(description="Stop", disabled=True)
        self._bar = ui.FloatProgress(max=1, layout={"flex": "1 1 140px"})
        self._format = _field(ui.Dropdown, "Format", 200, options=[*SUFFIXES])
        super().__init__(
            [
                ui.HTML(show.STYLE + show.heading("1. Open a scheme")),
                _row(self._name, self._upload, self._key),
                self._notice,
                self._report,
                ui.HTML(show.heading("2. Search")),
                _row(*self._sides, self._seconds, self._seed),
                _row(self._start, self._rules),
                _row(self._run, self._halt, self._bar),
                self._status,
                ui.HTML(show.heading("3. Download the scheme on show")),
                _row(self._format, self._link),
            ]
        )
        self.add_class("structmm-figure").add_class("structmm-workbench")
        self._upload.observe(self._on_upload, "value")
        self._key.observe(lambda _: self._file and self.open_file(*self._file), "value")
        self._name.observe(self._show, "value")
        self._format.observe(self._offer, "value")
        self._run.on_click(lambda _: self.start())
        self._halt.on_click(lambda _: self.stop())
        if scheme is None:
            self._show()
        else:
            self._add("your scheme", scheme)

    @property
    def scheme(self) -> Scheme:
        """The scheme on show."""
        name = self._name.value
        return self._schemes.get(name) or self._schemes.setdefault(name, catalog.get(name))

    def open_file(self, name: str, data: bytes) -> None:
        """Show the scheme in a file's bytes, as an upload does, or say what is wrong with it."""
        self._file, name = (name, data), printable(name)
        try:
            schemes = detection.contents(data)
            key = self._key.value.strip() if len(schemes) > 1 else ""
            scheme, doubts = pick(schemes, key or None, None)
        except SchemeError as error:
            self._notice.value = show.problem(f"{name}: {error}")
            return
        self._add(f"{name} {printable(key)}".strip(), scheme)
        self._notice.value += "".join(show.problem(f"{name}: {doubt}") for doubt in doubts)

    def start(self) -> None:
        """Begin a search with the settings on show, unless one is running."""
        if self._run.disabled:
            return
        self._run.disabled, self._halt.disabled, self._bar.value = True, False, 0
        self._status.value = show.note("Starting. The very first search compiles the walks.")
        self._stop.clear()
        settings = {
            "shape": tuple(side.value for side in self._sides),
            "seconds": self._seconds.value,
            "seed": self._seed.value,
            "rules": _RULES[self._rules.value],
            "start": {self._name.value: self.scheme} if self._start.value == _SHOWN else None,
        }
        self._thread = threading.Thread(target=self._search, args=[settings], daemon=True)
        self._thread.start()

    def stop(self) -> None:
        """End the search, and keep what it has found."""
        self._stop.set()

    def wait(self, timeout: float | None = None) -> Result | None:
        """The result, once the search has ended; None if it failed, or is still running."""
        if self._thread:
            self._thread.join(timeout)
        return self.result

    def _on_upload(self, change: Any) -> None:
        for file in change.new:
            self.open_file(file["name"], bytes(file["content"]))
        self._upload.value = ()  # so that a mended file of the same name can follow

    def _add(self, name: str, scheme: Scheme) -> None:
        """List a scheme under a name that no other has, and show it."""
        names = (name if k == 1 else f"{name} ({k})" for k in count(1))
        name = next(x for x in names if x not in self._name.options)
        self._schemes[name] = scheme
        self._name.options = [name, *self._name.options]
        self._name.value = name

    def _show(self, _change: Any = None) -> None:
        restriction, proved = best_restriction(self.scheme, 3)
        self._notice.value = "" if proved else show.problem("The blocks are not proved optimal.")
        line = standing(self.scheme.shape, self.scheme.ring)
        others = show.note(f"{line[0].upper()}{line[1:]}.") if line else ""
        self._report.value = analyze(restriction)._repr_html_() + others
        self._offer()

    def _offer(self, _change: Any = None) -> None:
        scheme, suffix = self.scheme, self._format.value
        name = "{}x{}x{}-r{}".format(*scheme.shape, scheme.rank) + "-mod2" * (scheme.ring == "Z2")
        try:
            self._link.value = show.download(name + suffix, dumps(scheme, SUFFIXES[suffix]))
        except SchemeError as error:
            self._link.value = show.problem(str(error))

    def _search(self, settings: dict[str, Any]) -> None:
        folders = (self._folder / "{}{}{}-{}".format(*settings["shape"], k) for k in count(1))
        files: list[Path] = []

        def report(progress: Progress) -> None:
            files.extend(progress.files)
            self._bar.value = share = min(progress.seconds / settings["seconds"], 1)
            doing = "Searching." if share < 1 else "Reducing the additions."
            self._status.value = show.progress(doing, progress, files)

        self.result = None
        try:
            out = next(folder for folder in folders if not folder.exists())
            result = search(out=out, progress=report, stop=self._stop, **settings)
            ending = "Stopped" if self._stop.is_set() else "Finished"
            if result.scheme is None:
                ending += " before any attempt had ended."
            else:
                self._add(f"search {out.name}", result.scheme)
                ending += f". The best scheme is shown above, and saved as {result.path}."
            if result.mod2_path:
                ending += f" A better one that holds only mod 2 is {result.mod2_path}."
            self._status.value = show.progress(ending, result.progress, files)
            self.result = result
        except Exception as error:  # this is a thread: nobody else would tell the user
            self._status.value = show.problem(f"The search failed: {error}")
        finally:
            self._run.disabled, self._halt.disabled = False, True

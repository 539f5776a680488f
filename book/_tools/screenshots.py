"""Pictures of a built page, wide and narrow, light and dark, for its author to look at."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from . import browser

_SLICE = 1500
_FLOATING = ".bd-header-article, #pst-back-to-top, .skip-link { visibility: hidden !important }"


def _picture(data: bytes) -> Image.Image:
    return Image.open(io.BytesIO(data))


def _beside(pictures: list[Image.Image], path: Path) -> None:
    size = sum(p.width + 12 for p in pictures) - 12, max(p.height for p in pictures)
    sheet, left = Image.new("RGB", size, "grey"), 0
    for picture in pictures:
        sheet.paste(picture, (left, 0))
        left += picture.width + 12
    sheet.save(path, compress_level=1)


def _sheets(page: Page, stem: Path, across: int) -> None:
    """The article, cut into slices, ``across`` of them to a picture."""
    whole = _picture(page.locator("article.bd-article").screenshot(timeout=120_000))
    slices = [
        whole.crop((0, top, whole.width, min(top + _SLICE, whole.height)))
        for top in range(0, whole.height, _SLICE)
    ]
    for start in range(0, len(slices), across):
        _beside(slices[start : start + across], Path(f"{stem}-{start // across + 1}.png"))


def take(html: Path, folder: Path, *, whole_page: bool = True) -> list[str]:
    """Write the pictures of one page into ``folder``, and return the faults seen on it."""
    faults: list[str] = []
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob("*.png"):
        old.unlink()
    widgets: dict[str, list[Image.Image]] = {}
    with browser.chromium() as chromium:
        page = browser.new_page(chromium, faults)
        browser.visit(page, html.resolve().as_uri())
        page.screenshot(path=folder / "top.png")
        page.add_style_tag(content=_FLOATING)
        browser.unfold(page)
        for name, width, across in (("wide", browser.WIDE, 2), ("narrow", browser.NARROW, 5)):
            page.set_viewport_size({"width": width, "height": 900})
            for theme in ("light", "dark"):
                page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
                page.wait_for_timeout(300)
                faults += [f"{name}: {fault}" for fault in browser.blemishes(page)]
                if whole_page and (name, theme) in (("wide", "light"), ("narrow", "dark")):
                    _sheets(page, folder / f"page-{name}-{theme}", across)
                shown = page.locator(".structmm-widget, .structmm-figure").all()
                for number, widget in enumerate(shown, 1):
                    kind = widget.get_attribute("data-widget") or "figure"
                    pictures = widgets.setdefault(f"{number}-{kind}-{theme}", [])
                    pictures.append(_picture(widget.screenshot()))
    for name, pictures in widgets.items():
        _beside(pictures, folder / f"{name}.png")
    return list(dict.fromkeys(faults))

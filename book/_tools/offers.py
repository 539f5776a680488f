"""Links from the pages to the site's downloads and to JupyterLite, live only where they exist."""

import re
from html import escape
from pathlib import Path

#: How a chapter, or a page in book/, names a download: by its place in a built checkout.
#: It names a page of JupyterLite, in ``lite/``, in the same way.
PREFIX = "../_build/html/downloads/"
#: The kinds of file that a browser would show, and not save, from a site on the reader's disk.
TEXT = (".ipynb", ".exp", ".json", ".py")

_LINK = re.compile(r"\[([^\[\]]*)\]\((?:\.\./)+_build/html/(?:downloads/|(?=lite/))([^)\s]+)\)")
_OFFER = re.compile(r'<a [^>]*\bdata-file="([^"]+)"[^>]*>')


def offer(name: str, label: str) -> str:
    """A link that `resolve` completes. The name may have a ``*``, for a version."""
    return f'<a data-file="{escape(name)}">{label}</a>'


def in_the_browser(page: str, exercise: str = "") -> str:
    """The link that opens a chapter, such as ``notebooks/01_title``, in JupyterLite."""
    query = f"path={page}.ipynb" + (f"&exercise={exercise}" if exercise else "")
    return offer(f"lite/notebooks/index.html?{query}", "Run in the browser")


def for_the_site(markdown: str) -> str:
    return _LINK.sub(lambda link: offer(link[2], link[1]), markdown)


def as_text(markdown: str) -> str:
    return _LINK.sub(r"\1", markdown)


def resolve(site: Path, pages: list[Path]) -> None:
    """Point every offer on these built pages at its file, or mark it as missing."""
    folder = site / "downloads"
    for page in pages:
        up = "../" * len(page.parent.parts)

        def link(match: re.Match[str], up: str = up) -> str:
            if match[1].startswith("lite/") and (site / "lite").exists():
                return f'<a href="{up}{match[1]}" data-file="{match[1]}">'
            if not (path := next(folder.glob(match[1]), None)):
                return f'<a class="missing" data-file="{match[1]}">'
            name = path.relative_to(folder).as_posix()
            more = "" if path.suffix in (".html", ".pdf") else f' download="{path.name}"'
            if path.suffix in TEXT:
                more += f' data-script="{up}downloads/scripts/{name}.js"'
            return f'<a href="{up}downloads/{name}" data-file="{match[1]}"{more}>'

        html = site / page.with_suffix(".html")
        if html.exists():
            html.write_text(_OFFER.sub(link, html.read_text(encoding="utf-8")), encoding="utf-8")

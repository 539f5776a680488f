"""The PDF, printed from the first chapter and the bibliography of the built site."""

import re
from pathlib import Path

from pypdf import PdfReader

from book._tools import build, pdf


def test_page_numbers_and_solutions(chromium, site, tmp_path):
    pages = [build.chapters()[0], Path("book/bibliography.md")]
    assert pdf.write(chromium, site, tmp_path / "book.pdf", pages) == []
    texts = [
        " ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "book.pdf").pages
    ]

    contents = dict(re.findall(r"(Seven instead of eight|Solutions|Bibliography) ?(\d+)", texts[1]))
    assert len(contents) == 3
    for title, number in contents.items():
        assert title in texts[int(number) - 1]

    first = int(re.search(r"Solution on page (\d+)", " ".join(texts))[1])
    assert first == int(contents["Solutions"])
    assert [n for n, text in enumerate(texts, 1) if "Five pairs cancel" in text] == [first]
    assert "Build C from the products" in " ".join(texts[2:4])

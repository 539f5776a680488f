"""The site on its own: its search, its weight, its downloads and its slides."""

import json
import re
import shutil
import zipfile
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

import structmm_core as sm
from book._tools import ROOT, browser, build, built, cells, downloads, draft, offers, slides

FIRST = build.chapters()[0].with_suffix(".html")
OF_THE_COURSE = ("book.pdf", "structmm-student.zip", "slides/")


@pytest.fixture(params=["file", "server"])
def address(request, site, serve):
    """Of the site as a folder, and under a path on a plain web server."""
    return site.as_uri() if request.param == "file" else serve(site)


def test_the_search_finds_numbers_and_shapes_with_their_context(address, open_url):
    page = open_url(f"{address}/search.html?q=2.8019")
    results = page.locator(".search-page")
    fourth = results.filter(has=page.locator("h2 a[href^='notebooks/04_']"))
    expect(fourth.locator("h2")).to_be_visible()
    expect(fourth.locator(".search-context mark").first).to_have_text("2.8019")
    assert len(fourth.locator(".search-context").first.inner_text()) > 80

    field = page.locator(".bd-search-container input")
    for typed, shown in [("⟨1,1,2⟩",) * 2, ("<1, 1, 2>", "⟨1,1,2⟩"), ("666",) * 2, ("6x6", "6×6")]:
        field.fill(typed)
        expect(results.locator("mark").first).to_have_text(shown)
    for typed in ("<img src=x> (", "\\ [ * 💥"):
        field.fill(typed)
        expect(page.locator("#search-results")).to_have_text(f"No pages have “{typed}”.")

    field.fill("Laderman")
    link = results.locator("p a").first
    heading = link.inner_text()
    link.click()
    expect(page.locator(":target > :is(h1, h2, h3)").first).to_contain_text(heading)


def test_the_menu_and_the_search_open_on_a_phone(site, open_url):
    page = open_url((site / FIRST).as_uri(), width=380)
    page.locator(".search-button:visible").tap()
    page.keyboard.type("Strassen\n")
    expect(page.locator(".search-page mark").first).to_have_text("Strassen", ignore_case=True)
    page.locator(".primary-toggle:visible").tap()
    expect(page.locator(".bd-links").get_by_text("1. Seven instead of eight")).to_be_in_viewport()


def test_a_chapter_is_saved_as_a_file(address, site, open_url):
    page = open_url(f"{address}/{FIRST}")
    with page.expect_download() as started:
        page.get_by_role("link", name="Download as a notebook").click()
    notebook = site / "downloads" / FIRST.with_suffix(".ipynb")
    assert started.value.suggested_filename == notebook.name
    assert started.value.path().read_bytes() == notebook.read_bytes()

    page.locator("article").get_by_role("link", name="Run the book").first.click()
    page.get_by_text("one by one").click()
    for label, name in [("666", "catalog/666.exp"), ("structmm-book.zip",) * 2]:
        with page.expect_download() as started:
            page.get_by_role("link", name=label, exact=True).click()
        assert started.value.path().read_bytes() == (site / "downloads" / name).read_bytes()


def test_all_that_is_offered_is_there(site):
    text = "".join((site / page.with_suffix(".html")).read_text("utf-8") for page in build.pages())
    offered = built.soup("".join(re.findall(r"<a [^>]*data-file=.*?</a>", text, re.DOTALL)))("a")
    missing = {link["data-file"] for link in offered if not link.get("href")}
    assert {name for name in missing if not name.startswith(OF_THE_COURSE)} == set()
    assert {f"catalog/{name}.exp" for name in sm.catalog.names()} <= {
        link["data-file"] for link in offered
    }


def test_the_downloaded_schemes_and_package(site):
    folder = site / "downloads"
    for shape, rank in zip(downloads.LATTICE_SHAPES, (235, 473, 173), strict=True):
        stem = "x".join(map(str, shape))
        assert json.loads((folder / f"{stem}.json").read_text())["m"] == rank
        assert sm.load(folder / f"{stem}.exp").rank == rank
    (wheel,) = folder.glob("*.whl")
    package = {
        path.relative_to(ROOT).as_posix()
        for path in ROOT.glob("structmm_core/**/*.*")
        if "__pycache__" not in path.parts and path.name != "README.md"
    }
    assert package <= set(zipfile.ZipFile(wheel).namelist())
    with zipfile.ZipFile(folder / "structmm-book.zip") as book:
        assert book.read(f"structmm-book/{wheel.name}") == wheel.read_bytes()
        assert wheel.name in book.read("structmm-book/requirements.txt").decode()


def test_the_site_is_light(site):
    apart = ("downloads", "lite")
    files = [path for path in site.rglob("*.*") if path.relative_to(site).parts[0] not in apart]
    assert sum(path.stat().st_size for path in files) < 15e6


def test_slides_are_linked_once_they_exist_and_work(site, open_url, tmp_path):
    chapter = build.chapters()[0]
    (tmp_path / "notebooks").mkdir()
    for name in ("_static", "book"):
        (tmp_path / name).symlink_to(site / name)
    shutil.copy(site / FIRST, tmp_path / FIRST)
    offers.resolve(tmp_path, [chapter])
    assert built.read(tmp_path / FIRST).select_one("a.missing[data-file^=slides]")
    slides.write(tmp_path, [chapter])
    offers.resolve(tmp_path, [chapter])
    link = built.read(tmp_path / FIRST).select_one("a[data-file^=slides]")["href"]

    page = open_url(f"{tmp_path.as_uri()}/notebooks/{quote(link)}")
    assert browser.blemishes(page) == []
    source = draft.read(ROOT / chapter).cells
    shown = page.locator(".slide")
    assert shown.count() >= sum(cell.metadata.slideshow.slide_type == "slide" for cell in source)
    assert page.locator(".slide .structmm-widget").count() >= sum(
        "widget" in cells.tags(cell) for cell in source
    )
    expect(page.locator(".tag_check")).to_have_count(0)
    expect(shown.nth(1)).not_to_be_in_viewport(ratio=0.1)
    for _ in range(2):
        page.keyboard.press("Space")
    expect(shown.first).not_to_be_in_viewport(ratio=0.1)
    for _ in range(3):
        page.keyboard.press("ArrowLeft")
    expect(page.locator("h1")).to_be_in_viewport()

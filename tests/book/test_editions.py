"""The student's and the teacher's edition, as `make course` writes them."""

from urllib.parse import unquote

import pytest

from book._tools import ROOT, build, cells, draft, editions


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    for name in ("student", "teacher"):
        editions.write(name, folder / name)
    return folder


def text_of(path):
    if path.suffix == ".ipynb":
        return draft.to_text(draft.read(path))
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize("path", build.chapters(), ids=lambda path: path.stem)
def test_only_the_teacher_has_the_solutions(course, path):
    source = draft.read(ROOT / path).cells
    student, teacher = (text_of(course / name / path) for name in ("student", "teacher"))
    public = "\n".join(cell.source for cell in source if "solution" not in cells.tags(cell))
    secrets = [
        line
        for cell in source
        if "solution" in cells.tags(cell)
        for line in cell.source.split("\n")
        if line not in public and not editions.LINK.search(line)
    ]
    assert len(secrets) > 3
    assert [line for line in secrets if line in student] == []
    assert [line for line in secrets if line not in teacher] == []
    for tag in ("exercise", "starter", "self-check"):
        kept = [tag in cells.tags(cell) for cell in draft.read(course / "student" / path).cells]
        assert sum(kept) == sum(tag in cells.tags(cell) for cell in source)


def test_only_the_teacher_has_the_guide(course):
    assert [path.parts[-3] for path in course.rglob("teaching.md")] == ["teacher"]


@pytest.mark.parametrize("name", ["student", "teacher"])
def test_links_stay_inside_an_edition_and_work(course, name):
    folder = course / name
    pages = [*folder.rglob("*.md"), *folder.rglob("*.ipynb")]
    links = [(page, link[2]) for page in pages for link in editions.LINK.finditer(text_of(page))]
    assert len(links) > len(pages)
    for page, link in links:
        target = (page.parent / unquote(link)).resolve()
        assert target.exists() and target.is_relative_to(folder), f"{page.name}: {link}"

"""Tagged cells become boxes, and solutions fold away, by way of HTML in cells of their own."""

import itertools
import re

from nbformat import NotebookNode, v4

from .._tools import cells, offers, slides
from .._tools.cells import first_line, tags

_ON_THE_SITE = {
    "widget": "remove-input",
    "setup": "hide-input",
    "check": "hide-input",
}


def _body(cell: NotebookNode) -> str:
    return cell.source.partition("\n")[2]


def _titled(kind: str, title: str, body: str, anchor: str = "") -> str:
    """An open box. The blank lines let the Markdown inside the HTML be parsed."""
    identity = f' id="{anchor}"' if anchor else ""
    return (
        f'<div class="box box-{kind}"{identity}>\n<div class="box-title">\n\n{title}\n\n</div>'
        f"\n\n{body}\n\n"
    )


def _exercise(group: list[NotebookNode], page: str) -> list[NotebookNode]:
    head, *parts = group
    title, body, anchor = first_line(head), _body(head), ""
    if match := cells.EXERCISE_TITLE.match(title):
        chapter, number, level, means, name = match.groups()
        badges = "".join(f' <span class="box-badge">{word}</span>' for word in (level, means))
        title = f"**Exercise {chapter}.{number}: {name}**{badges}"
        anchor = f"exercise-{chapter}-{number}"
        if any("starter" in tags(cell) for cell in parts):
            link = offers.in_the_browser(page, f"{chapter}.{number}")
            body += f'\n\n<div class="chapter-links" style="margin: 0">{link}</div>'
    head.source = _titled("exercise", title, body, anchor)
    solution = [cell for cell in parts if "solution" in tags(cell)]
    # The self-check runs after the solution, but the reader should meet it first.
    shown = [head, *(cell for cell in parts if "starter" in tags(cell))]
    checks = [cell for cell in parts if "self-check" in tags(cell)]
    shown += [v4.new_markdown_cell(_listing(cell.source)) for cell in checks]
    for cell in checks:
        cell.metadata.tags = ["remove-cell"]
    if solution:
        label = first_line(solution[0]).strip("*")
        opening = f'<details class="solution"><summary>{label}</summary>'
        solution[0].source = f"{opening}\n\n{_body(solution[0])}"
        solution.append(v4.new_markdown_cell("</details>"))
    return [*shown, *solution, *checks, v4.new_markdown_cell("</div>")]


def _listing(code: str) -> str:
    return (
        '<details class="self-check"><summary>Code that checks your answer</summary>'
        f"\n\n```python\n{code}\n```\n\n</details>"
    )


def _single(cell: NotebookNode) -> NotebookNode:
    own = tags(cell)
    if kind := next((kind for kind in cells.BOXES if kind in own), None):
        cell.source = _titled(kind, first_line(cell), _body(cell)) + "</div>"
    return cell


def _comment(text: str) -> NotebookNode:
    return v4.new_markdown_cell(f"<!-- {text} -->")


def display_maths(markdown: str) -> str:
    """Set ``$$`` blocks off by blank lines, which Jupyter does without and MyST needs."""
    return re.sub(r"^( *)(\$\$(?:(?!\$\$).)+\$\$) *$", r"\n\1\2\n", markdown, flags=re.M | re.S)


def for_the_site(source: list[NotebookNode], page: str) -> list[NotebookNode]:
    """The cells of a chapter as MyST-NB should see them."""
    made: list[NotebookNode] = []
    number = itertools.count()
    groups: list[list[NotebookNode]] = []
    places = {cell.id: cell.metadata.get("slideshow", {}).get("slide_type") for cell in source}
    for cell in source:
        own = tags(cell)
        added = {site for tag, site in _ON_THE_SITE.items() if tag in own}
        cell.metadata = NotebookNode(tags=sorted(own | added))
        if "check" in own:
            cell.metadata["mystnb"] = {"code_prompt_show": "Show the check"}
        if own & set(cells.EXERCISE_PARTS) and groups and "exercise" in tags(groups[-1][0]):
            groups[-1].append(cell)
        else:
            groups.append([cell])
    for group in groups:
        shown = _exercise(group, page) if "exercise" in tags(group[0]) else [_single(group[0])]
        if places[group[0].id] == "skip":
            shown = [_comment(slides.SKIP), *shown, _comment(slides.RESUME)]
        elif places[group[0].id] in ("slide", "subslide") and made:
            shown = [_comment(slides.BREAK), *shown]
        made += shown
    for cell in made:
        cell.id = f"cell-{next(number)}"
    return made

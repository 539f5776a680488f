"""The map of chapter 17 against the atlas."""

from math import log, prod
from urllib.parse import parse_qs, urlsplit

from structmm_core.constructions.atlas import entries
from structmm_core.widgets.atlas import Atlas


def shows(view, shape):
    (entry,) = (entry for entry in entries(32) if entry.shape == shape)
    assert view.number("Our rank") == entry.rank and view.readout("Recipe") == entry.recipe
    assert view.number("Published") == entry.published.rank
    exponent = 3 * log(entry.rank) / log(prod(shape))
    assert view.readout("Our exponent") == f"{exponent:.4f}"
    assert entry.verdict in view.status() and entry.published.source in view.inner_text()


def test_the_map_on_the_site(on_site):
    view = on_site("17", "Atlas")
    shows(view, (6, 9, 13))
    assert "structmm construct 6 9 13 6x9x13.exp" in view.inner_text()
    link = view.get_by_role("link", name="Build and download it").get_attribute("href")
    assert "sm.construct((6, 9, 13))" in parse_qs(urlsplit(link).query)["code"][0]
    for verdict in ("below", "level", "above"):
        count = sum(x.verdict == verdict for x in entries(32) if x.shape[0] == 6)
        assert view.locator(f".atlas-layer .atlas-{verdict}").count() == count


def test_picking_by_touch_and_by_keyboard(alone):
    view = alone(Atlas(), width=380)
    for shape in ((2, 3, 16), (32, 32, 32), (8, 21, 21), (5, 9, 9)):
        view.get_by_role("button", name=f"Shortest side {shape[0]}", exact=True).press("Enter")
        view.get_by_role("button", name="⟨{},{},{}⟩".format(*shape)).tap()
        shows(view, shape)
    view.choose("Side p", "3")
    shows(view, (3, 5, 9))

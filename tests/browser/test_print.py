"""A page that is printed from the dark theme."""

COLOURS = """() => [...document.querySelectorAll("article *")]
    .filter((node) => node.checkVisibility() && node.getClientRects().length)
    .filter((node) => [...node.childNodes].some((child) => child.data?.trim()))
    .map((node) => {
        const { color, backgroundColor } = getComputedStyle(node);
        return [`${node.tagName}.${node.getAttribute("class")}`, color, backgroundColor];
    })"""


def test_it_has_the_colours_of_the_light_theme_and_plain_code(site, open_url):
    (path,) = site.glob("notebooks/01*.html")
    page = open_url(path.as_uri(), formulas=False, dark=True)
    page.emulate_media(media="print")
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    printed = {}
    for theme in "light", "dark":
        page.evaluate("theme => (document.documentElement.dataset.theme = theme)", theme)
        printed[theme] = page.evaluate(COLOURS)
    assert len(printed["dark"]) > 500
    ink = "rgb(31, 36, 48)"
    for (name, colour, background), dark in zip(printed["light"], printed["dark"], strict=True):
        assert dark in ([name, colour, background], [name, ink, background])

"""The colours of widgets and figures. A, B and C follow Okabe and Ito's colour-blind-safe hues."""

#: name -> (on a light page, on a dark page). In CSS, each is ``var(--smm-NAME)``.
COLOURS = {
    "a": ("#0069a8", "#62b8f0"),
    "b": ("#bd5200", "#f2a444"),
    "c": ("#007a5a", "#45d0a4"),
    "accent": ("#6b46b8", "#b9a0f5"),
    "rose": ("#b83a78", "#f08fbf"),
    "gold": ("#8a6d00", "#e3d05a"),
    "ink": ("#1f2430", "#dde1e8"),
    "muted": ("#616a79", "#9da6b5"),
    "line": ("#d5d9e1", "#3a424f"),
    "panel": ("#f3f4f8", "#242a34"),
    "paper": ("#ffffff", "#181c23"),
}


def css() -> str:
    """The colours as CSS variables that follow the theme of the site or of JupyterLab."""
    light, dark = (
        "".join(f"--smm-{name}:{pair[side]};" for name, pair in COLOURS.items()) for side in (0, 1)
    )
    ours = ":is(.structmm-widget,.structmm-figure)"
    dark_page = ':is(html[data-theme="dark"],body[data-jp-theme-light="false"])'
    return (
        f"{ours}{{{light}color-scheme:light}}\n"
        f"@media screen{{{dark_page} {ours}{{{dark}color-scheme:dark}}}}\n"
    )

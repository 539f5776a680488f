"""The Sphinx extension that turns plain notebooks and Markdown into the site."""

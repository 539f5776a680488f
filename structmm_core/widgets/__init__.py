"""Interactive figures for the book and for JupyterLab (extra ``widgets``).

Each widget is a Python module with a JavaScript file of the same name, and is imported from its
own module: ``from structmm_core.widgets.products import Products``.
"""

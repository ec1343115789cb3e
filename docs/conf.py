"""Sphinx's settings. `make docs` builds the site."""

import inspect
import re

import objspace
from objspace.space.registry import _registry

project = "objspace"
author = "The objspace developers"
copyright = author
release = objspace.__version__

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
default_role = "py:obj"
myst_heading_anchors = 3
smartquotes = False  # it would turn --flag into a dash
autodoc_typehints = "none"
autodoc_default_options = {"members": True, "inherited-members": "BaseException,Warning"}
napoleon_use_param = napoleon_use_rtype = False

html_theme = "pydata_sphinx_theme"
html_title = project
html_static_path, html_css_files = ["site.css"], ["site.css"]
html_show_sourcelink = False
html_theme_options = {"navigation_with_keys": False}


def without_bars(text):
    """reStructuredText reads |x| as a substitution, and a formula means a length."""
    return text if text.lstrip().startswith(">>>") else text.replace("|", r"\|")


def plain_formulas(app, what, name, item, options, lines):
    lines[:] = map(without_bars, lines)


def add_spaces(app, page, source):
    """Each bundled space has a section, from its class's docstring."""
    if page != "api/spaces":
        return
    names = {}
    for space in objspace.list_spaces():
        if space.package == project:
            names.setdefault(_registry()[0][space.name].factory, []).append(space)
    for factory, spaces in names.items():
        title, (formula, rest) = ", ".join(space.name for space in spaces), inspect.getdoc(factory).split("\n\n", 1)
        options = ", ".join(f"``{option}``" for option in spaces[0].options)
        rest = re.sub(r"^Source: (.*)\.$", r"Source: :doc:`\1 </bibliography>`.", without_bars(rest), flags=re.M)
        source[0] += (
            f"\n{title}\n{'-' * len(title)}\n\n.. code-block:: text\n\n   {formula}\n\n{rest}\n\nOptions: {options}.\n"
        )


def setup(app):
    app.connect("autodoc-process-docstring", plain_formulas)
    app.connect("source-read", add_spaces)

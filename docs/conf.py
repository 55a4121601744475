"""Sphinx's settings for the manual's site, which `python3 run.py docs` builds."""

import sys
from pathlib import Path

import robust_coloring

sys.path.insert(0, str(Path(__file__).parent))

project = "robust-coloring"
release = robust_coloring.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "generated"]

myst_heading_anchors = 4  # the anchors that GitHub makes, so that one link serves in both places
default_role = "literal"  # docstrings mark code with single backticks
smartquotes = False  # they would turn the two hyphens of a flag into a dash

autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_use_type_comments = False
add_module_names = False
toc_object_entries_show_parents = "hide"
napoleon_attr_annotations = False  # they would name private modules
napoleon_custom_sections = [(title, "params_style") for title in ("Budget", "Rules", "Goals", "Genetic algorithm")]

html_theme = "furo"
html_title = f"{project} {release}"
html_show_copyright = False
html_copy_source = False

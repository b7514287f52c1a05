"""The manual as a site: `sphinx-build -W -c docs . build/site`, from the folder above.

The pages are plain Markdown. What only a site needs is added here, as each page is read.
"""

import inspect
import re
from functools import cache
from pathlib import Path

import exactop

project = "exactop"
release = exactop.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

# The source is the whole checkout, so that a link means the same on the site as in the files.
root_doc = "README"
include_patterns = ["README.md", "docs/**.md"]
exclude_patterns = [".*", "build"]
myst_heading_anchors = 6
smartquotes = False
highlight_language = "pycon"

default_role = "code"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_attr_annotations = False
napoleon_use_rtype = False

html_show_copyright = False
html_copy_source = False
html_theme_options = {"page_width": "1200px", "body_max_width": "none"}


def navigation(readme: str, checkout: Path) -> str:
    """Every page: in the order of the README's table, and then those that it does not name."""
    listed = re.findall(r"^\| \[[^]]*\]\((docs/[^)#]+\.md)\)", readme, re.M)
    found = sorted(page.relative_to(checkout).as_posix() for page in checkout.glob("docs/**/*.md"))
    return "\n".join(["```{toctree}", ":hidden:", *dict.fromkeys(listed + found), "```"])


def reference_entry(name: str) -> str:
    if not inspect.isclass(exported := getattr(exactop, name)):
        directive = f".. autofunction:: exactop.{name}"
    else:
        directive = f".. autoclass:: exactop.{name}\n   :members:"
        if not issubclass(exported, Exception | str):
            directive += "\n   :inherited-members: object, Result, Mapping, Sequence, tuple"
    return f"```{{eval-rst}}\n{directive}\n```"


def folders_spelled_out(text: str, page: Path) -> str:
    """A site has no listing of a folder, so a link to one becomes a link to each of its files."""

    def listing(link: re.Match[str]) -> str:
        names = sorted(file.name for file in (page.parent / link[2]).glob("[!.]*.*"))
        files = ", ".join(f"[{name}]({link[2]}{name})" for name in names)
        return f"{link[1]} ({files})" if names else link[0]

    return re.sub(r"\[([^]]*)\]\(([\w./-]+/)\)", listing, text)


def escape_formulas(app, kind, name, value, options, lines: list[str]) -> None:
    """In a docstring, |p| is a modulus and * a product. Code and examples stay as they are."""
    in_example = False
    for k, line in enumerate(lines):
        in_example = line.lstrip().startswith(">>>") or (in_example and bool(line.strip()))
        if not in_example:
            lines[k] = re.sub(r"(`[^`]*`)|[|*]", lambda found: found[1] or "\\" + found[0], line)
    if kind in ("property", "attribute"):
        lines[:0] = ["..", ""]  # Napoleon would take what stands before a colon for a type.


@cache
def names_in_the_manual() -> frozenset[str]:
    pages = "\n".join(page.read_text("utf-8") for page in Path(__file__).parent.rglob("*.md"))
    named = re.findall(r"(?:`|[\w)\]`]\.)(?=([A-Za-z]\w*))", pages)
    return frozenset(named) - {"facts", "blocks"}  # Every result has these, for the printers.


def skip_inner_member(app, kind, name: str, value, skip: bool, options) -> bool:
    """A member is public if a page names it, or its twin without the tilde."""
    return skip or names_in_the_manual().isdisjoint({name, name.removesuffix("t")})


def complete(app, page: str, source: list[str]) -> None:
    source[0] = folders_spelled_out(source[0], Path(app.srcdir, page))
    if page == root_doc:
        source[0] += "\n" + navigation(source[0], Path(app.srcdir))
    elif page == "docs/reference":
        source[0] += "\n" + "\n\n".join(map(reference_entry, exactop.__all__))


def write_index(app):
    """A web server looks for index.html."""
    if app.builder.name == "html":
        start = '<!doctype html><meta http-equiv="refresh" content="0; url=README.html">'
        Path(app.outdir, "index.html").write_text(start)
    return []


def setup(app) -> None:
    app.connect("source-read", complete)
    app.connect("autodoc-process-docstring", escape_formulas, priority=400)  # Before Napoleon.
    app.connect("autodoc-skip-member", skip_inner_member)
    app.connect("html-collect-pages", write_index)

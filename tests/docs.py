"""The manual's pages, with their fenced blocks, links and headings."""

import re
from collections import Counter
from functools import cache
from pathlib import Path
from typing import NamedTuple

from markdown_it import MarkdownIt

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "fixtures/README.md", *sorted(ROOT.glob("docs/**/*.md"))]


class Fence(NamedTuple):
    language: str
    text: str
    file_name: str | None
    """From a paragraph before it that ends with "`name.csv`:"."""


@cache
def tokens(page):
    return MarkdownIt("commonmark").enable("table").parse(page.read_text("utf-8"))


def fences(page):
    """An indented block counts as one with no language."""
    found, before = [], ""
    for token in tokens(page):
        if token.type in ("fence", "code_block"):
            name = re.search(r"`([\w-]+\.\w+)`:$", before)
            found.append(Fence(token.info.strip(), token.content, name and name[1]))
            before = ""
        elif token.type == "inline":
            before = token.content
    return found


def blocks(page, language):
    return [fence.text for fence in fences(page) if fence.language == language]


def links(page):
    found = []
    for token in tokens(page):
        for each in (token, *(token.children or ())):
            found += [each.attrs[name] for name in ("href", "src") if name in each.attrs]
            if each.type.startswith("html"):
                found += re.findall(r'(?:href|src)="([^"]*)"', each.content)
    return found


def anchors(page):
    """As GitHub makes them from the headings."""
    seen, found = Counter(), set()
    for opening, heading in zip(tokens(page), tokens(page)[1:], strict=False):
        if opening.type == "heading_open":
            words = "".join(child.content for child in heading.children).lower()
            anchor = re.sub(r"[^\w -]", "", words).replace(" ", "-")
            found.add(f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor)
            seen[anchor] += 1
    return found


def transcript(text):
    """Each command of a `console` block, with the lines of output shown under it."""
    before, *steps = re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.MULTILINE)
    assert steps, f"a console block has commands, after `$ `: {text}"
    assert not before, f"a console block starts with `$ `: {before}"
    return [(step.splitlines()[0], step.splitlines()[1:]) for step in steps]


def is_shown(shown, printed):
    pattern = "".join(r"(?:.*\n)*" if line == "..." else re.escape(line) + r"\n" for line in shown)
    return bool(re.fullmatch(pattern, "".join(f"{line}\n" for line in printed.splitlines())))


def shell_commands(text):
    """Without comments and here-documents, and with those joined by `&&`, `;` or `|` apart."""
    text = re.sub(r"<<(\w+)\n.*?\n\1$", "", text.replace("\\\n", ""), flags=re.DOTALL | re.M)
    parts = re.split(r"\n|&&|[;|]", re.sub(r"(^|\s)#.*", "", text))
    return [" ".join(part.split()) for part in parts if part.strip()]

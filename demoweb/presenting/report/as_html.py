"""A document as one HTML file, which holds its charts and its logo and has no script."""

import base64
import html
import re
from collections.abc import Iterable
from pathlib import Path

from demoweb.presenting.account import Figure
from demoweb.presenting.report.document import (
    Block,
    Chart,
    Charts,
    Column,
    Contents,
    Document,
    Heading,
    Item,
    Items,
    KeyFigures,
    Paragraph,
    Table,
    Tick,
    printable,
)
from demoweb.presenting.report.fitting import TEXT_WIDTH, fit
from demoweb.presenting.report.plotting import picture

STYLE = Path(__file__).with_name("report.css")
POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
MEASURED_SIZE = 7.5
"""Tables are cut as for a page, so that the file prints whole."""
_ID = re.compile(r' id="|href="#|url\(#')


class Markup(str):
    """Text that is HTML already. All other text is escaped."""


def tag(name: str, /, *children: str | Iterable[str], **attributes: str) -> Markup:
    flat = [c for child in children for c in ([child] if isinstance(child, str) else child)]
    inner = "".join(each if isinstance(each, Markup) else _escaped(each) for each in flat)
    pairs = [(key.rstrip("_").replace("_", "-"), value) for key, value in attributes.items()]
    opening = name + "".join(f' {key}="{_escaped(value)}"' for key, value in pairs)
    return Markup(f"<{opening}>" if name in ("meta", "img") else f"<{opening}>{inner}</{name}>")


def render(document: Document, tick: Tick) -> bytes:
    logo = "data:image/png;base64," + base64.b64encode(document.logo).decode()
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=POLICY),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", document.title),
        tag("style", Markup(STYLE.read_text(encoding="utf-8"))),
    )
    masthead = tag(
        "header",
        tag("p", tag("img", src=logo, alt="") if document.logo else "", document.office),
        tag("h1", document.title),
        tag("p", document.date, class_="note"),
    )
    blocks = (_block(block, at, document, tick) for at, block in enumerate(document.blocks))
    body = tag("body", masthead, tag("main", blocks))
    return f"<!doctype html>\n{tag('html', head, body, lang=document.language.code)}\n".encode()


def _block(block: Block, place: int, document: Document, tick: Tick) -> Markup:
    match block:
        case Heading():
            page = "new-page" if block.new_page else ""
            return tag(f"h{block.level + 1}", str(block), id=f"at-{place}", class_=page)
        case Paragraph(text, style, label):
            return tag("p", tag("strong", f"{label}: ") if label else "", text, class_=style)
        case KeyFigures(figures):
            return tag("dl", map(_figure, figures))
        case Items(items, style):
            return tag("ul", map(_item, items), class_=style)
        case Table():
            pieces = fit(block, MEASURED_SIZE, document.language)
            return tag("div", (_table(piece.table) for piece in pieces))
        case Charts(charts):
            drawn = []
            for number, chart in enumerate(charts):
                drawn.append(_chart(chart, f"c{place}-{number}", len(charts), document))
                tick()
            return tag("div", drawn, class_="charts")
        case Contents(title):
            links = (
                tag("li", tag("a", str(each), href=f"#at-{at}"), class_=f"level-{each.level}")
                for at, each in document.outline.items()
            )
            return tag("nav", tag("h2", title), tag("ol", links))


def _figure(figure: Figure) -> Markup:
    value = tag("dd", tag("b", figure.value), f" {figure.unit}", _small(figure.limits))
    return tag("div", tag("dt", figure.label), value)


def _item(item: Item) -> Markup:
    return tag("li", tag("span", item.mark or "•"), tag("div", item.text, _small(item.detail)))


def _table(table: Table) -> Markup:
    def cell(column: Column, place: int, text: str) -> Markup:
        side = {"class_": "n"} if column.is_number else {}
        return (
            tag("th", text, scope="row", **side) if place < table.stub else tag("td", text, **side)
        )

    headings = (
        tag("th", each.label, _small(each.gloss), scope="col", class_="n" * each.is_number)
        for each in table.columns
    )
    bodies = []
    for band in table.bands:
        title = tag("th", band.title, colspan=str(len(table.columns)), scope="rowgroup")
        rows = (tag("tr", map(cell, table.columns, range(len(row)), row)) for row in band.rows)
        bodies.append(tag("tbody", tag("tr", title) if band.title else "", rows))
    whole = tag("table", _caption("caption", table), tag("thead", tag("tr", headings)), bodies)
    return tag(
        "div",
        tag("div", whole, class_="scroll", tabindex="0", role="group", aria_label=table.label),
        (tag("p", note, class_="note") for note in table.notes),
        class_="table",
    )


def _chart(chart: Chart, name: str, in_row: int, document: Document) -> Markup:
    svg = picture(chart.figure, document.language, TEXT_WIDTH / in_row, "svg").decode()
    svg = re.sub(r"<style.*?</style>", "", svg[svg.index("<svg") :], count=1, flags=re.DOTALL)
    # Ids belong to the whole page. They stand only in tags, and a label's "<" is escaped.
    svg = re.sub(r"<[^>]+>", lambda found: _ID.sub(rf"\g<0>{name}-", found[0]), svg)
    drawing = tag("div", Markup(svg), role="img", aria_label=chart.title)
    return tag("figure", _caption("figcaption", chart), drawing)


def _caption(name: str, of: Table | Chart) -> Markup:
    return tag(name, tag("b", f"{of.label}."), f" {of.title}")


def _small(text: str) -> str:
    return tag("small", text) if text else ""


def _escaped(text: str) -> str:
    return html.escape(printable(text))

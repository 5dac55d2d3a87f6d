"""A document as a Word file, with named styles, numbered captions and repeating header rows."""

import datetime
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.shared import Emu, Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph as WordParagraph

from demoweb.presenting.report.document import (
    Block,
    Chart,
    Charts,
    Contents,
    Document,
    Heading,
    Items,
    KeyFigures,
    Paragraph,
    Table,
    Tick,
    printable,
)
from demoweb.presenting.report.fitting import SHORT_TABLE, TEXT_WIDTH, Piece, fit
from demoweb.presenting.report.plotting import picture
from demoweb.presenting.report.word_styles import ACCENT, NAMESPACE, QUIET, TABLE_SIZE, blank_file

STYLES = {"body": "Normal", "lead": "Lead", "note": "Note"}
LONG_BAND = 15
ITEM_STYLES = {"body": "Item", "caution": "Caution", "note": "Small Item"}


def render(document: Document, tick: Tick) -> bytes:
    writer = Writer(document, tick)
    writer.front()
    for place, block in enumerate(document.blocks):
        writer.add(block, place)
    content = io.BytesIO()
    writer.file.save(content)
    return content.getvalue()


class Writer:
    def __init__(self, document: Document, tick: Tick) -> None:
        self.document, self.tick = document, tick
        self.file = blank_file(document.language.code)
        self._style_ids = {style.name: style.style_id for style in self.file.styles}

    def front(self) -> None:
        document, properties = self.document, self.file.core_properties
        properties.title = printable(document.title)[:255]
        properties.author = properties.last_modified_by = printable(document.office)[:255]
        properties.comments, properties.language = "", document.language.code
        properties.created = properties.modified = datetime.datetime.now(datetime.UTC)
        page = self.file.sections[0]
        running = " · ".join(filter(None, [document.title, document.office]))
        page.header.paragraphs[0].text = printable(running)
        _field(page.footer.paragraphs[0], "PAGE", "1")
        if document.logo:
            logo = self._paragraph("Office").add_run().add_picture(io.BytesIO(document.logo))
            scale = min(Mm(55) / logo.width, Mm(16) / logo.height)
            logo.width, logo.height = Emu(int(scale * logo.width)), Emu(int(scale * logo.height))
            logo._inline.docPr.set("descr", printable(document.office))
        for style, text in [
            ("Office", document.office),
            ("Title", document.title),
            ("Note", document.date),
        ]:
            if text:
                self._paragraph(style, text)

    def add(self, block: Block, place: int) -> None:
        match block:
            case Heading():
                heading = self._paragraph(f"Heading {block.level}", str(block))
                heading.paragraph_format.page_break_before = block.new_page or None
                for mark in (f'Start w:name="_Toc{place}"', "End"):
                    heading._p.append(parse_xml(f'<w:bookmark{mark} w:id="{place}" {NAMESPACE}/>'))
            case Paragraph(text, style, label):
                paragraph = self._paragraph(STYLES[style])
                if label:
                    paragraph.add_run(printable(f"{label}: ")).bold = True
                paragraph.add_run(printable(text))
            case KeyFigures(figures):
                for figure in figures:
                    paragraph = self._paragraph("Key Figure", f"{figure.label}: ")
                    value = paragraph.add_run(printable(figure.value)).font
                    value.size, value.bold = Pt(15), True
                    value.color.rgb = RGBColor.from_string(ACCENT)
                    paragraph.add_run(f" {figure.unit}")
                    _small(paragraph, figure.limits and f" ({figure.limits})")
            case Items(items, kind):
                for item in items:
                    line = self._paragraph(ITEM_STYLES[kind], f"{item.mark or '•'}\t{item.text}")
                    _small(line, item.detail and f"\n{item.detail}")
            case Table():
                self._table(block)
            case Charts(charts):
                for chart in charts:
                    self._chart(chart)
            case Contents(title):
                self._contents(title)

    def _paragraph(self, style: str, text: str = "") -> WordParagraph:
        paragraph = self.file.add_paragraph(printable(text))
        # By id: python-docx would search all the styles for each paragraph.
        paragraph._p.style = self._style_ids[style]
        return paragraph

    def _contents(self, title: str) -> None:
        """A real table of contents. Word adds the page numbers when the reader updates it."""
        self._paragraph("Contents Heading", title)
        lines = []
        for place, heading in self.document.outline.items():
            lines.append(self._paragraph(f"toc {heading.level}")._p)
            link = f'<w:hyperlink {NAMESPACE} w:anchor="_Toc{place}">{_run(str(heading))}'
            lines[-1].append(parse_xml(link + "</w:hyperlink>"))
        opening = [
            '<w:fldChar w:fldCharType="begin"/>',
            '<w:instrText xml:space="preserve"> TOC \\o "1-2" \\h </w:instrText>',
            '<w:fldChar w:fldCharType="separate"/>',
        ]
        for at, part in enumerate(opening, 1):
            lines[0].insert(at, parse_xml(f"<w:r {NAMESPACE}>{part}</w:r>"))
        lines[-1].append(parse_xml(f'<w:r {NAMESPACE}><w:fldChar w:fldCharType="end"/></w:r>'))

    def _caption(self, of: Table | Chart, *, counted: bool = True) -> None:
        """Its number is a field, as in a caption that Word inserts."""
        before, number, after = re.split(r"(\d+)", of.label, maxsplit=1)
        caption = self._paragraph("Caption", before)
        sequence = re.sub(r"\W", "", before)
        _field(caption, f"SEQ {sequence} \\* ARABIC" + ("" if counted else " \\c"), number)
        caption.add_run(printable(f"{after}. {of.title}"))

    def _chart(self, chart: Chart) -> None:
        self._caption(chart)
        png = io.BytesIO(picture(chart.figure, self.document.language, TEXT_WIDTH, "png"))
        shape = self._paragraph("Normal").add_run().add_picture(png, width=Pt(TEXT_WIDTH))
        shape._inline.docPr.set("descr", printable(chart.title))
        self.tick()

    def _table(self, table: Table) -> None:
        for number, piece in enumerate(fit(table, TABLE_SIZE, self.document.language)):
            self._caption(piece.table, counted=not number)
            for place, own in enumerate(_by_band(piece.table)):
                if place:
                    self._paragraph("Note")  # or Word would join the two
                self.file.element.body.sectPr.addprevious(whole := parse_xml(_empty_table(piece)))
                for row in _rows(own):
                    whole.append(parse_xml(row))
        for note in table.notes or [""]:
            self._paragraph("Note", note)


def _by_band(table: Table) -> list[Table]:
    """Word repeats only a table's first rows, so a long band needs a table to repeat its title."""
    if max(len(band.rows) for band in table.bands) < LONG_BAND:
        return [table]
    return [replace(table, bands=[band]) for band in table.bands]


# Tables are written as XML: cell by cell, python-docx takes minutes over thousands of rows.
def _empty_table(piece: Piece) -> str:
    grid = "".join(f'<w:gridCol w:w="{int(20 * width)}"/>' for width in piece.widths)
    return (
        f'<w:tbl {NAMESPACE}><w:tblPr><w:tblStyle w:val="Figures"/>'
        f'<w:tblW w:w="{20 * TEXT_WIDTH}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        '<w:tblLook w:val="0420" w:firstRow="1" w:noHBand="0" w:noVBand="1"/>'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid></w:tbl>"
    )


def _rows(table: Table) -> Iterable[str]:
    styles = ["TableNumber" if column.is_number else "TableText" for column in table.columns]
    labels = ["\n".join(filter(None, [column.label, column.gloss])) for column in table.columns]
    yield _row(labels, styles, keep=True, row="<w:tblHeader/>", cell='<w:vAlign w:val="bottom"/>')
    for band in table.bands:
        if band.title:
            span = f'<w:gridSpan w:val="{len(styles)}"/>'
            repeated = "<w:tblHeader/>" * (len(table.bands) == 1)
            yield _row([band.title], ["TableBand"], row=repeated, cell=span)
        for cells in band.rows:
            yield _row(cells, styles, keep=table.length <= SHORT_TABLE)


def _row(
    texts: Sequence[str],
    styles: Sequence[str],
    *,
    keep: bool = False,
    row: str = "",
    cell: str = "",
) -> str:
    cells = "".join(
        f'<w:tc><w:tcPr>{cell}</w:tcPr><w:p><w:pPr><w:pStyle w:val="{style}"/>'
        f"{'<w:keepNext/>' * keep}</w:pPr>{_run(text)}</w:p></w:tc>"
        for text, style in zip(texts, styles, strict=True)
    )
    return f"<w:tr {NAMESPACE}><w:trPr><w:cantSplit/>{row}</w:trPr>{cells}</w:tr>"


def _run(text: str) -> str:
    lines = escape(printable(text)).split("\n")
    inner = "<w:br/>".join(f'<w:t xml:space="preserve">{line}</w:t>' for line in lines)
    return f"<w:r>{inner}</w:r>"


def _field(paragraph: WordParagraph, instruction: str, shown: str) -> None:
    field = f'<w:fldSimple {NAMESPACE} w:instr=" {instruction} ">{_run(shown)}</w:fldSimple>'
    paragraph._p.append(parse_xml(field))


def _small(paragraph: WordParagraph, text: str) -> None:
    if text:
        font = paragraph.add_run(printable(text)).font
        font.size, font.color.rgb = Pt(8.5), RGBColor.from_string(QUIET)

"""The page and the named styles of a Word report, which its reader can change in one place."""

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from demoweb.presenting.report.fitting import PADDING

INK, QUIET, ACCENT, WASH = "1F2933", "52606D", "14467A", "F3F5F8"
FONT = "Calibri"
TABLE_SIZE = 8
NAMESPACE = nsdecls("w")
# Size, colour, bold, and the space before and after, in points.
PARAGRAPHS = {
    "Normal": (10.5, INK, False, 0, 6),
    "Title": (24, ACCENT, True, 6, 6),
    "Heading 1": (16, ACCENT, True, 18, 6),
    "Heading 2": (12.5, ACCENT, True, 14, 4),
    "Heading 3": (10.5, INK, True, 10, 3),
    "Caption": (9.5, ACCENT, True, 12, 4),
    "Header": (8.5, QUIET, False, 0, 0),
    "Footer": (8.5, QUIET, False, 0, 0),
    "Office": (13, QUIET, False, 0, 12),
    "Lead": (12, INK, False, 4, 6),
    "Note": (9, QUIET, False, 3, 5),
    "Item": (10.5, INK, False, 0, 4),
    "Small Item": (9.5, INK, False, 0, 3),
    "Caution": (9.5, INK, False, 0, 4),
    "Key Figure": (10.5, INK, False, 0, 2),
    "Contents Heading": (16, ACCENT, True, 18, 6),
    "toc 1": (10, INK, True, 4, 0),
    "toc 2": (10, INK, False, 0, 0),
    "Table Text": (TABLE_SIZE, INK, False, 1, 1),
    "Table Number": (TABLE_SIZE, INK, False, 1, 1),
    "Table Band": (TABLE_SIZE, ACCENT, True, 5, 1),
}
TABLE = f"""
<w:style {NAMESPACE} w:type="table" w:customStyle="1" w:styleId="Figures">
  <w:name w:val="Figures"/>
  <w:tblPr>
    <w:tblStyleRowBandSize w:val="1"/>
    <w:tblBorders>
      <w:top w:val="single" w:sz="8" w:color="{INK}"/>
      <w:bottom w:val="single" w:sz="8" w:color="{INK}"/>
    </w:tblBorders>
    <w:tblCellMar>
      <w:left w:w="{20 * PADDING}" w:type="dxa"/><w:right w:w="{20 * PADDING}" w:type="dxa"/>
    </w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow">
    <w:tcPr><w:tcBorders><w:bottom w:val="single" w:sz="4" w:color="{INK}"/></w:tcBorders></w:tcPr>
  </w:tblStylePr>
  <w:tblStylePr w:type="band2Horz">
    <w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="{WASH}"/></w:tcPr>
  </w:tblStylePr>
</w:style>"""


def blank_file(language: str) -> Document:
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm(20)
    page.top_margin = page.bottom_margin = Mm(23)
    page.different_first_page_header_footer = True

    styles = file.styles
    for element in styles.element.xpath("w:docDefaults//w:lang"):
        element.set(qn("w:val"), language)
    for name, (size, colour, bold, before, after) in PARAGRAPHS.items():
        if name not in styles:
            own = not name.startswith("toc")
            added = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=not own)
            added.base_style = styles["Normal"]
        style = styles[name]
        for themed in style.element.xpath("w:rPr/w:rFonts"):
            themed.getparent().remove(themed)
        style.font.name, style.font.size, style.font.bold = FONT, Pt(size), bold
        style.font.color.rgb = RGBColor.from_string(colour)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after = Pt(before), Pt(after)
        spacing.line_spacing = 1
        if name in ("Item", "Small Item", "Caution"):
            spacing.left_indent, spacing.first_line_indent = Pt(22), Pt(-22)
        if name in ("Caption", "Table Band", "Contents Heading", "Key Figure"):
            spacing.keep_with_next = True
    for name in ("Table Number", "Footer"):
        styles[name].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["toc 2"].paragraph_format.left_indent = Pt(12)
    shade = OxmlElement("w:shd", {qn("w:val"): "clear", qn("w:fill"): "FDF6E7"})
    styles["Caution"].element.pPr.insert(0, shade)
    styles.element.append(parse_xml(TABLE))
    return file

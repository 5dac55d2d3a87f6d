"""Reads reports back as their readers' programs would, and makes them as a worker would."""

import io
from html.parser import HTMLParser

import docx
import pypdf
from PIL import Image

from demoweb.reports.attempt import ReportAttempt
from demoweb.reports.models import Report

FORMATS = ("pdf", "docx", "html")
HOSTILE = ("=1+1", "<script>alert(1)</script>", '#import "x"', r"$\frac$", "_a &amp; *b* %{x}")


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.texts, self.tags = [], []
        self.feed(content.decode())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        if self.lasttag != "style":
            self.texts.append(data)


def pdf_pages(content):
    return [squeezed(page.extract_text()) for page in pypdf.PdfReader(io.BytesIO(content)).pages]


def words_in(content, name):
    """Without spaces, because a PDF file does not keep those at which lines are broken."""
    if name == "pdf":
        return "".join(pdf_pages(content))
    if name == "html":
        return squeezed("".join(Page(content).texts))
    return squeezed("".join(docx.Document(io.BytesIO(content)).element.xpath("//w:t/text()")))


def squeezed(text):
    return "".join(text.split())


def image(kind="PNG", size=(60, 20), mode="RGB", colour="navy", **more):
    Image.new(mode, size, colour).save(file := io.BytesIO(), kind, **more)
    return file.getvalue()


def make_reports():
    for report in Report.objects.filter(status="queued"):
        ReportAttempt.claim(report.pk).carry_out()

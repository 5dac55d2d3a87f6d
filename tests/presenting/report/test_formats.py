"""The three formats, read back: what they hold, and that users' text stays text in each."""

import io
import random
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache

import docx
import pandas as pd
import pypdf
import pytest

import methods
from demoweb.languages import get_language
from demoweb.pipeline.examples import run_example
from demoweb.presenting.account import Account
from demoweb.presenting.evidence import Evidence, Origin
from demoweb.presenting.figures import Wording
from demoweb.presenting.report import as_pdf
from demoweb.presenting.report.brief import Brief, Part
from demoweb.presenting.report.writers import write_report
from methods.core.language import LANGUAGES
from methods.core.registry import catalogue
from tests.reports import FORMATS, HOSTILE, Page, image, pdf_pages, squeezed, words_in
from tests.tables import fixture, table

ENGLISH = get_language("en")


@cache
def example(method_id):
    return run_example(catalogue()[method_id])


def written(name, result, origins=(), language=ENGLISH, **part):
    return write_report(Brief([Part(Evidence(result, origins, "0"), **part)]), language, name)


def by_area(names):
    """Synthetic: a death rate of 0.05 from age 60 leaves 20 years."""
    data = table("age,mx / 60+,0.05").loc[[2] * len(names)].assign(area=names)
    return methods.run("life-table", {"data": data.reset_index(drop=True)}, by=["area"])


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("method_id", catalogue())
def test_every_example_prints_its_answer_its_table_and_its_basis(method_id, name):
    """The languages take turns here. `test_composing` words every method in each."""
    codes = list(LANGUAGES)
    turn = list(catalogue()).index(method_id) + FORMATS.index(name)
    language, evidence = get_language(codes[turn % len(codes)]), example(method_id)
    account, method = Account(Wording(evidence.result, language), 0), evidence.result.method

    words = words_in(write_report(Brief([Part(evidence, groups=[0])]), language, name), name)

    wanted = [account.answer.sentence, *account.tables[0].rows[-1][-1:], *method.citations]
    wanted += [language.text(method.assumptions[-1]), evidence.origins[0].sha256]
    assert [text for text in wanted if squeezed(text) not in words] == []


@pytest.mark.parametrize("name", FORMATS)
def test_users_text_is_printed_as_typed_wherever_it_stands(name):
    def marked(place):
        return f"{place} {' '.join(HOSTILE)}"

    origin = Origin("data", marked("file"), "0" * 64, {}, [marked("caption")])
    part = Part(Evidence(by_area(HOSTILE), [origin], "0"), marked("head"), marked("remark"), [1])
    places = ("title", "findings", "commentary", "office")
    brief = Brief([part], logo=image(), **{place: marked(place) for place in places})

    words = words_in(write_report(brief, ENGLISH, name), name)

    for place in (*places, "file", "caption", "head", "remark"):
        assert squeezed(marked(place)) in words
    for area in HOSTILE:
        assert squeezed(f"{area} 20.00") in words


@pytest.mark.parametrize("name", FORMATS)
def test_control_characters_leave_a_mark_and_other_scripts_are_kept(name):
    words = words_in(written(name, by_area(["a\x00b\x1b", "Київ", "Αθήνα"]), groups=[0]), name)

    assert "a\ufffdb\ufffd20.00" in words
    assert "Київ20.00" in words
    assert "Αθήνα20.00" in words


@pytest.fixture(scope="module")
def hostile_states():
    data = fixture("spain-1999-men/prevalence.csv")[["age"]]
    data = data.assign(**dict.fromkeys(HOSTILE, 0.1), population=1000)
    return methods.run("disability-prevalence", {"data": data.assign(**dict.fromkeys(HOSTILE, 9))})


def test_an_html_report_needs_nothing_else_and_its_charts_hold_labels_as_text(hostile_states):
    content = written("html", hostile_states)

    page = Page(content)
    links = [v for _, own in page.tags for key, v in own.items() if key.endswith(("href", "src"))]
    ids = [own["id"] for _, own in page.tags if "id" in own]
    assert not {"script", "link", "iframe", "object"} & {tag for tag, _ in page.tags}
    assert len(ids) == len(set(ids))
    assert links
    assert {*links, *re.findall(r"url\((.*?)\)", content.decode())} <= {f"#{each}" for each in ids}
    first_chart = re.search(rb"<svg.*?</svg>", content, re.DOTALL)[0]
    assert set(HOSTILE) <= set(Page(first_chart).texts)


def test_a_pdfs_charts_hold_labels_as_text(hostile_states):
    words = words_in(written("pdf", hostile_states), "pdf")

    charts = words[words.index("Figure1.") : words.index("Table1.")]
    assert [label for label in HOSTILE if squeezed(label) not in charts] == []


@pytest.fixture(scope="module")
def many_areas():
    return by_area([f"area{number:03}" for number in range(150)])


def test_a_long_table_repeats_its_header_on_every_page_of_a_pdf(many_areas):
    pages = pdf_pages(written("pdf", many_areas, groups=[]))

    with_rows = [page for page in pages if re.search(r"area\d{3}20\.00", page)]
    assert len(with_rows) >= 3
    assert all("TableA1.MainfiguresofallthegroupsArea" in page for page in with_rows)
    assert len(re.findall(r"area\d{3}20\.00", "".join(pages))) == 150


def test_word_gets_real_headings_captions_and_repeating_headers(many_areas):
    file = docx.Document(io.BytesIO(written("docx", many_areas, groups=[0])))

    styled = [(p.style.name, "".join(p._p.xpath(".//w:t/text()"))) for p in file.paragraphs]
    assert ("Heading 1", "Findings") in styled
    assert ("Heading 2", "1.1\u2002area000") in styled
    assert ("Caption", "Table A1. Main figures of all the groups") in styled
    assert len(file.inline_shapes) == len(file.element.xpath("//*[contains(@w:instr, 'Figure')]"))
    assert max(len(each.rows) for each in file.tables) == 151
    for each in file.tables:
        repeated = [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in each.rows]
        assert repeated == [True] + [False] * (len(repeated) - 1)


def test_no_word_of_a_pdf_starts_outside_the_margins():
    """Each letter of an overlong word is placed alone, so none of it can run off the page."""
    content = written("pdf", by_area(["W" * 300, "b"]), groups=[0], commentary="M" * 400)
    starts = []

    def note(text, matrix, own, *_):
        if text.strip():
            starts.append(own[4] * matrix[0] + matrix[4])

    for page in pypdf.PdfReader(io.BytesIO(content)).pages:
        page.extract_text(visitor_text=note)

    assert "W" * 300 + "20.00" in words_in(content, "pdf")
    assert len(starts) > 1000
    assert max(starts) < 595.3 - 56.6  # A4, less 20 mm


def test_progress_counts_the_charts():
    steps = []

    write_report(Brief([Part(example("smam"))]), ENGLISH, "html", lambda *both: steps.append(both))

    assert steps == [(1, 3), (2, 3)]


def test_the_writers_load_no_heavy_library_until_they_write():
    code = "import sys, demoweb.presenting.report.writers; print(*sys.modules)"

    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()

    assert "demoweb.presenting.report.composing" in loaded
    assert not {"matplotlib", "typst", "docx", "PIL"} & set(loaded)


def test_each_sexs_life_table_repeats_its_own_title_in_word():
    evidence = example("survey-life-tables")
    chartless = replace(evidence.result, method=replace(evidence.result.method, charts=()))

    women, men, *_ = docx.Document(io.BytesIO(written("docx", chartless))).tables

    for own, sex in ((women, "Female"), (men, "Male")):
        repeated = "".join(own._tbl.xpath("w:tr[w:trPr/w:tblHeader]//w:t/text()"))
        assert f"Sex: {sex}" in repeated


@pytest.mark.parametrize("name", ["pdf", "html"])
def test_the_ranked_plot_holds_names_as_text(name):
    words = words_in(written(name, by_area([*HOSTILE, "a", "b"]), groups=[]), name)

    chart = words[words.index("Figure1.") : words.index("Table1.")]
    assert [area for area in HOSTILE if squeezed(f"1. {area}") not in chart] == []


def test_in_a_very_long_table_each_figure_stays_on_the_line_of_its_name(monkeypatch):
    monkeypatch.setattr(as_pdf, "MOST_TAGGED_ROWS", 50)
    chance = random.Random(1)
    odd = ["Київ", "Olho-d'Água " * 12, "São João " * 20, "W" * 200, "a\nb", ""]
    names = [f"n{n}x {chance.choice(odd * 2 + ['São Paulo'] * 90)}".strip() for n in range(150)]
    data = pd.DataFrame(
        {"area": names, "age": "60+", "mx": [1 / (10 + n / 10) for n in range(150)]}
    )

    content = written("pdf", methods.run("life-table", {"data": data}, by=["area"]), groups=[])

    pages = pypdf.PdfReader(io.BytesIO(content)).pages
    text = "\n".join(page.extract_text(extraction_mode="layout") for page in pages)
    found = re.findall(r"^\s*n(\d+)x.*?(\d\d\.\d\d)", text, re.MULTILINE)
    assert dict(found) == {str(n): f"{10 + n / 10:.2f}" for n in range(150)}


def test_reports_made_in_several_threads_at_once_are_those_made_alone():
    jobs = [(name, area) for name in ("pdf", "html") for area in HOSTILE[2:4]]

    def words(job):
        return words_in(written(job[0], by_area([job[1]])), job[0])

    with ThreadPoolExecutor(len(jobs)) as pool:
        assert list(pool.map(words, jobs)) == list(map(words, jobs))


@pytest.mark.parametrize("name", FORMATS)
def test_a_label_may_hold_any_kind_of_line_break(name):
    names = [f"a{n}{mark}b" for n, mark in enumerate("\n\r\x1c\x85\u2028\u2029\t")]

    assert words_in(written(name, by_area(names), groups=[]), name).count("b20.00") == len(names)

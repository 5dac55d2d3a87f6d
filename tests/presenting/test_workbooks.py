"""Workbooks and CSV files: their layout, what travels with the figures, and users' text."""

import csv
import io
import json
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import pytest
from openpyxl.utils.escape import unescape

import methods
from demoweb.languages import get_language
from demoweb.pipeline.examples import run_example
from demoweb.presenting.as_csv import csv_bytes
from demoweb.presenting.charts import draw_charts
from demoweb.presenting.evidence import Evidence, Origin
from demoweb.presenting.figures import Wording
from demoweb.presenting.formats import Export, export, find_group
from demoweb.presenting.workbook import book as books
from demoweb.presenting.workbook import writer
from methods.core.engine import execute
from methods.core.problems import Finding
from methods.core.registry import catalogue
from tests.presenting.formula_cases import DEATHS, SHARES, both, sullivan
from tests.presenting.test_formulas import planned
from tests.tables import changed, table
from tests.workbooks import opened

ENGLISH = get_language("en")
TEXTS = [
    "=1+1",
    "<script>",
    '#import "x"',
    r"$\frac$",
    "<r>&</r>",
    "{=A1}",
    "=Summary!A1",
    "http://a.example",
    "a_x0041_",
]


def life_tables(data, by=(), **options):
    return Evidence(methods.run("life-table", {"data": data}, options, by), [], "0")


def rows_of(content, **dialect):
    return [*csv.DictReader(io.StringIO(content.decode()), **dialect)]


@pytest.mark.parametrize("method", catalogue().values(), ids=catalogue())
def test_every_method_has_a_workbook_with_charts_and_provenance(method):
    evidence = run_example(method)
    wording = Wording(evidence.result, ENGLISH)

    book = opened(export(evidence, "xlsx", ENGLISH))

    charts, drawings = book["Charts"]._charts, draw_charts(wording, 0)
    assert len(charts) == len(drawings) > 0
    assert all(chart.series for chart in charts)
    points = {value for row in book["Points of the charts"].values for value in row}
    points = {f"{value:.12g}" for value in points if isinstance(value, int | float)}
    for trace in (trace for drawing in drawings for trace in drawing.figure["data"]):
        heights = trace["x" if trace.get("orientation") == "h" else "y"]
        assert {f"{height:.12g}" for height in heights if height is not None} <= points
    about = " ".join(str(cell.value) for cell in book["About this result"]["B"])
    assert all(origin.sha256 in about for origin in evidence.origins)
    assert method.citations[0] in about
    blocks = [evidence.result.figures, *evidence.result.blocks.values()]
    for sheet, block in zip(book.worksheets, blocks, strict=False):
        assert sheet.freeze_panes.endswith("3")
        for heading, *cells in sheet.iter_cols(min_row=2):
            kinds = {cell.data_type for cell in cells if cell.value is not None}
            if heading.value == "age" and "n" in block.columns:
                assert kinds == {"s"}
            elif heading.value in block.columns and block.columns[heading.value].dtype.kind in "if":
                assert kinds <= {"n"}


def test_a_table_beyond_the_row_limit_goes_on_in_further_sheets_with_its_groups_whole(monkeypatch):
    monkeypatch.setattr(books, "MOST_ROWS", 45)
    monkeypatch.setattr(writer, "LARGE", 0)
    data = both("area", *[both("sex", DEATHS, DEATHS, ["male", "female"])] * 2, "ab").iloc[:57]
    evidence = life_tables(data, ["area", "sex"])

    book = opened(export(evidence, "xlsx", ENGLISH))

    first, second = ([*book[name].values] for name in ("Life table", "Life table (2)"))
    assert (len(first), len(second), first[:2]) == (2 + 38, 2 + 19, second[:2])
    lx = [row[first[1].index("lx")] for row in first[2:] + second[2:]]
    assert lx == pytest.approx(evidence.result.tables["life_table"]["lx"].tolist())


@pytest.mark.parametrize("large", [0, writer.LARGE])
@pytest.mark.parametrize("text", TEXTS)
def test_users_text_stays_text_in_a_workbook(text, large, monkeypatch):
    monkeypatch.setattr(writer, "LARGE", large)
    data = SHARES[["age", "ill"]].assign(area=text, **{text: SHARES["ill"] / 2})
    plan = planned(sullivan(data), ["area"])
    origin = Origin("data", text, "0", {}, [text])

    content = Export(Evidence(execute(plan), [origin], "0"), "xlsx", ENGLISH, plan=plan).write()

    book = opened(content)
    for name in ("Summary", "Formulas", "Points of the charts", "About this result"):
        cells = [cell for row in book[name].iter_rows() for cell in row]
        shown = [cell for cell in cells if text in (cell.value, unescape(str(cell.value)))]
        assert {(cell.data_type, cell.hyperlink) for cell in shown} == {("s", None)}, name
    with zipfile.ZipFile(io.BytesIO(content)) as file:
        charts = [file.read(name) for name in file.namelist() if "charts/chart" in name]
    references = [
        each.text for chart in charts for each in ElementTree.fromstring(chart).findall(".//{*}f")
    ]
    assert all(each.startswith("'Points of the charts'!") for each in references)


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize(
    "text", ["=1+1", "+1", "-A1", "@A1", " =1", "\t=1", "a;=1+1;", "a\t=1", "a\r=1", 'a;"=1']
)
def test_no_cell_of_a_csv_file_is_a_formula_whatever_parts_the_cells(text, separator):
    content = csv_bytes([[1, text, "x"], [text, 2, "y"]]).decode()

    cells = [cell for row in csv.reader(io.StringIO(content), delimiter=separator) for cell in row]

    assert not [cell for cell in cells if cell.strip().startswith(("=", "+", "-", "@"))]


def test_csv_leaves_other_text_and_negative_numbers_alone():
    row = ["<script>", r"$\frac$", "1-4", "a; -2", -2.5]

    assert csv_bytes([row]).decode() == "<script>,$\\frac$,1-4,a; -2,-2.5\n"


def test_warnings_travel_with_the_figures_into_every_export():
    data = both("area", DEATHS, changed(DEATHS, "5-9", deaths=0), "ab")
    evidence = life_tables(data, ["area"], sex="male", completeness=1)
    sentence = "There are no deaths at these ages: 5-9."

    sound, warned = rows_of(export(evidence, "csv", ENGLISH))
    rows = rows_of(export(evidence, "csv", ENGLISH, "life_table"))
    book = opened(export(evidence, "xlsx", ENGLISH))

    assert (sound["warnings"], sentence in warned["warnings"]) == ("", True)
    assert [row["warning_codes"] for row in rows] == [""] * 19 + ["zero_deaths"] * 19
    assert sentence in rows[19]["warnings"]
    assert [row[-1] for row in book["Summary"].values][2:] == [None, "zero_deaths"]
    assert sentence in book["Warnings"]["D2"].value
    assert all(sentence in export(evidence, name, ENGLISH).decode() for name in ("text", "json"))


def test_the_warnings_of_an_earlier_run_travel_too():
    origin = Origin("data", "earlier", "0", {}, notes=[Finding("zero_deaths", {"ages": ["1-4"]})])
    evidence = Evidence(life_tables(DEATHS).result, [origin], "0")

    for name in ("csv", "json", "text"):
        assert b"no deaths at these ages: 1-4" in export(evidence, name, ENGLISH)


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({}, "analytic", "are analytic"),
        ({"replicates": 100, "seed": 1}, "resampled", "percentiles of 100"),
    ],
)
def test_the_limits_and_their_kind_are_in_every_export(options, kind, words):
    evidence = life_tables(DEATHS, **options)
    lower = evidence.result.summary["e0_lower"][0]

    [row] = rows_of(export(evidence, "csv", ENGLISH))
    document = json.loads(export(evidence, "json", ENGLISH))
    book, text = (
        opened(export(evidence, "xlsx", ENGLISH)),
        export(evidence, "text", ENGLISH).decode(),
    )

    assert (float(row["e0_lower"]), row["limits"], document["limits"]["kind"]) == (
        lower,
        kind,
        kind,
    )
    assert dict(zip(*[*book["Summary"].values][1:], strict=True))["e0_lower"] == pytest.approx(
        lower
    )
    assert f"{lower:.2f}" in text
    about = dict(book["About this result"].values)["Confidence limits"]
    for note in (row["limits_note"], document["limits"]["note"], about, text):
        assert words in note
        assert "sampling error only" in note


def test_a_group_is_found_by_its_labels():
    result = life_tables(
        table("area,sex,age,mx / a,male,60+,.1 / b,male,60+,.1"), ["area", "sex"]
    ).result

    assert find_group(result, {"area": "b"}) == 1
    for labels in ({"sex": "male"}, {"area": "c"}):
        with pytest.raises(methods.Refusal, match="like this: area=a, sex=male"):
            find_group(result, labels)


def test_the_libraries_of_a_format_are_loaded_only_for_it():
    code = "import sys, demoweb.cli.computing; print(*sys.modules)"

    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )

    assert "demoweb.presenting.formats" in loaded.stdout.split()
    assert not {"xlsxwriter", "matplotlib", "typst", "docx"} & {*loaded.stdout.split()}


def test_whiskers_reach_the_limits():
    data = table("age,population,ill,sample_size / 0-39,5000,400,200 / 40+,4000,900,150")
    result = methods.run("disability-prevalence", {"data": data})
    crude, lower, upper = result.summary.loc[0, ["crude", "crude_lower", "crude_upper"]]

    book = opened(export(Evidence(result, [], "0"), "xlsx", ENGLISH))

    def read(source):
        return book["Points of the charts"][source.numRef.f.split("!")[1].replace("$", "")].value

    [bars] = [chart.series[0] for chart in book["Charts"]._charts if chart.tagname == "barChart"]
    found = [read(bars.val), read(bars.errBars.minus), read(bars.errBars.plus)]
    assert found == pytest.approx([crude, crude - lower, upper - crude])

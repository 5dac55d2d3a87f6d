import json
import subprocess
import sys

import pytest
from pytest import approx

from demoweb.paths import FIXTURES
from tests.workbooks import opened, workbook

AUSTRIA = FIXTURES / "austria-1992-men/deaths.csv"
PANAMA = FIXTURES / "panama-1976/marital_status.csv"
SPAIN = [
    *("--input", f"data={FIXTURES}/spain-1999-men/prevalence.csv"),
    *("--input", f"life_table={FIXTURES}/spain-1999-men/life_table.csv"),
]


def test_methods(demoweb):
    assert "sullivan" in demoweb("methods")[1]
    assert "upper_age = 50" in demoweb("methods", "smam")[1]
    assert "smam" in [
        method["id"] for method in json.loads(demoweb("methods", "--format", "json")[1])
    ]


def test_run_words_the_answer_in_either_language(demoweb):
    assert "75.29 years, 68.52 of them" in demoweb("run", "sullivan", *SPAIN)[1]
    assert "75,29 años, 68,52 de ellos" in demoweb("run", "sullivan", *SPAIN, "--language", "es")[1]


def test_json_goes_to_standard_output_and_warnings_to_standard_error(demoweb):
    status, out, err = demoweb(
        "run", "smam", "--input", f"data={PANAMA}", "--by", "sex", "--format", "json"
    )

    document = json.loads(out)
    assert (status, document["method"], document["options"]["upper_age"]) == (0, "smam", 50)
    assert [each["group"] for each in document["results"]] == [{"sex": "male"}, {"sex": "female"}]
    assert document["results"][1]["warnings"][0]["code"] == "single_rises"
    assert "Warning (Female)" in err


def test_csv_gives_the_summary_or_the_named_table(demoweb):
    words = ["run", "smam", "--input", f"data={PANAMA}", "--where", "sex=male", "--format", "csv"]

    assert demoweb(*words)[1].startswith("smam,")
    assert demoweb(*words, "--table", "working")[1].splitlines()[1].startswith("15,5,0.973")


def test_the_outputs_name_chooses_its_format(demoweb, tmp_path):
    demoweb("run", "sullivan", *SPAIN, "--output", "spain.xlsx")

    assert "Summary" in opened((tmp_path / "spain.xlsx").read_bytes()).sheetnames


def test_a_sheet_and_a_recipe_belong_to_a_role(demoweb, tmp_path):
    (tmp_path / "t.xlsx").write_bytes(
        workbook(a=[["age", "mx"], ["60+", 1]], b=[["age", "r"], ["60+", 0.05]])
    )
    (tmp_path / "r.json").write_text('{"columns": {"r": "mx"}}')
    words = ["--input", "data=t.xlsx", "--sheet", "data=b", "--recipe", "data=r.json"]

    out = demoweb("run", "life-table", *words, "--format", "json")[1]

    assert json.loads(out)["results"][0]["summary"] == {"e60": approx(20)}


def test_read_gives_the_rows_the_notes_and_a_recipe_that_reads_them_again(demoweb, tmp_path):
    (tmp_path / "t.csv").write_bytes("Edad;Población\n85 y más;1.234,5\n".encode("cp1252"))

    document = json.loads(demoweb("read", "t.csv", "--format", "json")[1])

    assert document["rows"] == [{"age": "85+", "population": 1234.5}]
    assert [note["code"] for note in document["notes"]] == ["encoding_assumed"]
    (tmp_path / "r.json").write_text(json.dumps(document["recipe"]))
    assert demoweb("read", "t.csv", "--recipe", "r.json") == (0, "age,population\n85+,1234.5\n", "")


def test_only_when_every_group_fails_is_the_status_2(demoweb, tmp_path):
    (tmp_path / "t.csv").write_text("area,age,mx\na,60+,0.05\nb,60+,x\n")
    words = ["run", "life-table", "--input", "data=t.csv", "--by", "area"]

    assert demoweb(*words)[0] == 0
    status, out, err = demoweb(*words, "--where", "area=b")
    assert (status, out) == (2, "")
    assert "t.csv, row 3, column “mx”: “x” is not a number" in err
    assert demoweb("read", "t.csv")[0] == 2


@pytest.mark.parametrize(
    ("words", "code"),
    [
        (["--input", "data=absent.csv"], "cannot_open"),
        (["--input", "data=."], "cannot_open"),
        (["--input", f"data={PANAMA}"], "missing_columns"),
        (["--input", f"deaths={AUSTRIA}"], "unknown_role"),
        ([], "missing_input"),
        (
            ["--input", f"data={AUSTRIA}", "--set", "sex=male", "--set", "sex=female"],
            "option_repeated",
        ),
        (["--input", f"data={AUSTRIA}", "--sheet", "other=1"], "unmatched_flag"),
        (["--input", f"data={AUSTRIA}", "--table", "working"], "unknown_table"),
        (["--input", f"data={AUSTRIA}", "--output", "absent/out.csv"], "cannot_open"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(demoweb, words, code):
    status, out, err = demoweb("run", "life-table", *words)

    assert (status, out, err.count("Error")) == (2, "", 1)
    assert err.endswith(f"[{code}]\n")


def test_a_worker_needs_redis(demoweb):
    assert demoweb("worker")[0] == 2


def test_computing_starts_neither_django_nor_celery():
    program = (
        "import sys; from demoweb.cli import main; main(sys.argv[1:]);"
        "sys.exit(bool({'django', 'celery'} & sys.modules.keys()))"
    )

    done = subprocess.run(
        [sys.executable, "-c", program, "run", "sullivan", *SPAIN], capture_output=True, check=False
    )

    assert (done.returncode, b"68.52" in done.stdout) == (0, True)


def test_a_workbook_has_the_formulas_of_the_group_named(demoweb, tmp_path):
    words = ["run", "smam", "--input", f"data={PANAMA}", "--by", "sex", "--output", "t.xlsx"]

    def cells(*more):
        demoweb(*words, *more)
        book = opened((tmp_path / "t.xlsx").read_bytes())
        [working] = [sheet for sheet in book if any(c.data_type == "f" for r in sheet for c in r)]
        return {cell.value for row in working for cell in row}

    men_15_19 = 2752
    assert men_15_19 in cells()
    assert men_15_19 not in cells("--group", "sex=female")
    assert demoweb(*words, "--group", "sex=other")[2].endswith("[unknown_group]\n")


def test_small_cells_are_pointed_out_and_can_be_blanked(demoweb, tmp_path):
    (tmp_path / "t.csv").write_text(
        "age,births\n15-19,100\n20-24,300\n25-29,250\n30-34,150\n35-39,80\n40-44,30\n45-49,2\n"
    )
    words = ["run", "mean-age-childbearing", "--input", "data=t.csv", "--format", "json"]

    assert "[small_cells_shown]" in demoweb(*words)[2]
    assert '"births": 2.0' in demoweb(*words)[1]
    assert '"births": 2.0' not in demoweb(*words, "--blank-below", "3")[1]
    assert "[bundle_not_blanked]" in demoweb(*words, "--blank-below=3", "--format=bundle")[2]


@pytest.mark.parametrize("language", ["es", "fr", "pt"])
@pytest.mark.parametrize("words", [["--help"], ["run", "--help"], ["run"], ["run", "smam", "--x"]])
def test_help_and_usage_errors_are_in_the_language_asked_for(demoweb, capsys, language, words):
    with pytest.raises(SystemExit):
        demoweb(*words, "--language", language)

    said = "".join(capsys.readouterr())
    assert "demoweb" in said
    assert not [word for word in ("usage:", "show ", " the ", "unrecognized") if word in said]

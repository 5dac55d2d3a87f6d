"""Answering questions, correcting a reading, and taking its recipe to another file.

Every table here is synthetic.
"""

import json

import pytest

from demoweb.accounts.services import issue_token
from demoweb.datasets.models import Dataset, SavedRecipe
from demoweb.datasets.revising.mappings import FORMS
from demoweb.datasets.revising.settings import NO_HEADING
from demoweb.datasets.services import correct_dataset
from demoweb.reading import Recipe
from demoweb.reading.recipe import KEYS
from tests.site import dataset_of, text_of, upload
from tests.workbooks import workbook

THIS_YEAR = b"area,age,D\nNorth,0-4,1\nNorth,5+,2\nSouth,0-4,3\nSouth,5+,4\n"
NEXT_YEAR = (
    b"area,age,D\nNorth,0-4,5\nNorth,5+,6\nSouth,0-4,7\nSouth,5+,8\nWest,0-4,9\nWest,5+,10\n"
)
IN_DOUBT = b"age,deaths\n60+,1.234\n"


@pytest.fixture
def send(signed_in):
    def send(dataset, form, **values):
        return signed_in.post(dataset.newest().get_absolute_url(), {"form": form, **values})

    return send


@pytest.fixture
def edit(signed_in):
    """Send the newest version's form as a browser would, with some fields changed."""

    def edit(dataset, changes, query=""):
        address = dataset.newest().get_absolute_url() + query
        editor = signed_in.get(address).context["editor"]
        forms = (editor.columns, editor.settings, *editor.mappings)
        values = {f.html_name: f.value() for form in forms for f in form if f.value() is not None}
        return signed_in.post(address, values | changes, follow=True)

    return edit


@pytest.fixture
def corrected(user, send, edit):
    """With a column named, a year stated, the last row cut off and a cell fixed."""
    dataset = dataset_of(user, THIS_YEAR)
    year = {"constants-0-0": "year", "constants-0-1": "2020"}
    edit(dataset, {"column-2": "deaths", "last_row": 4, **year})
    send(dataset, "cell", cell="c2", value="100")
    return dataset.newest()


def rows(dataset):
    return dataset.newest().table.frame.to_dict("list")


def test_every_key_of_a_recipe_has_a_form():
    with_a_form = {*FORMS, "choice", "count", "text", "names", "cells"}

    assert {key.kind for key in KEYS.values()} <= with_a_form


def test_a_question_is_answered_in_one_click(signed_in, user, send):
    dataset = dataset_of(user, IN_DOUBT)
    [question] = signed_in.get(dataset.get_absolute_url()).context["steps"]["answer"].asked()

    readings = set()
    for answer in question.answers:
        signed_in.post(dataset.get_absolute_url(), {"form": "answer", "answer": answer})
        assert dataset.newest().fault is None
        readings.update(rows(dataset)["deaths"])

    assert "1.234" in question.text
    assert "{" not in question.text
    assert readings == {1.234, 1234}


def test_the_api_lists_open_questions_with_the_recipe_of_each_answer(client, user):
    def add(**more):
        token = {"Authorization": f"Bearer {issue_token(user)}"}
        return client.post("/api/v1/datasets", {"file": upload(IN_DOUBT), **more}, headers=token)

    refused = add()

    [question] = refused.json()["questions"]
    assert (refused.status_code, question["code"]) == (422, "ambiguous_number")
    assert {answer["recipe"]["decimal"] for answer in question["answers"]} == {".", ","}
    assert add(recipe=json.dumps(question["answers"][0]["recipe"])).status_code == 201


def test_corrections_make_new_versions_of_the_same_bytes(corrected):
    assert rows(corrected)["deaths"] == [100, 2, 3]
    assert rows(corrected)["year"] == ["2020"] * 3
    assert (corrected.version, corrected.original_bytes()) == (3, THIS_YEAR)


def test_a_form_sent_as_it_stands_changes_nothing(corrected, edit):
    factor = {"scale-0-0": "deaths", "scale-0-1": "1,1250"}
    label = {"labels-0-0": "area", "labels-0-1": "South", "labels-0-2": "Sur"}
    edit(corrected, {"keep-0": ["North"], **factor, **label})

    assert "Nothing was changed" in text_of(edit(corrected, {}))
    assert (corrected.newest().version, rows(corrected)["deaths"]) == (4, [112.5, 2.25])


def test_a_fix_is_shown_beside_what_it_replaced_and_can_be_undone(signed_in, corrected, send):
    page = signed_in.get(corrected.get_absolute_url())
    send(corrected, "restore", cell="C2")

    assert '<del>1</del> <ins class="text">100</ins>' in page.text
    assert rows(corrected)["deaths"] == [1, 2, 3]


@pytest.mark.parametrize("cell", ["D1", "A6", "7", "B0"])
def test_a_cell_outside_the_file_is_refused(user, send, cell):
    page = send(dataset_of(user, THIS_YEAR), "cell", cell=cell, value="1")

    assert "Name a cell from A1 to C5" in text_of(page)


def test_a_filter_follows_its_column_to_a_new_name_and_can_be_lifted(user, edit):
    dataset = dataset_of(user, THIS_YEAR)

    edit(dataset, {"keep-0": ["South"]})
    edit(dataset, {"name-0": "region_name", "column-2": "deaths"})
    assert rows(dataset)["region_name"] == ["South", "South"]

    edit(dataset, {"keep-0": []})
    assert rows(dataset)["deaths"] == [1, 2, 3, 4]


def test_among_many_labels_those_to_keep_are_typed(user, edit):
    lines = "".join(f"place {number},0+,{number}\n" for number in range(300))
    dataset = dataset_of(user, f"area,age,deaths\n{lines}".encode())

    edit(dataset, {"keep-0": "place 7\r\n place 299 \r\n"})

    assert rows(dataset)["deaths"] == [7, 299]


def test_naming_later_columns_keeps_the_names_of_earlier_ones(user, edit):
    headings = ",".join(f"cause {kind}{number}" for kind in "xy" for number in range(25))
    dataset = dataset_of(user, f"age,{headings}\n0+{',1' * 50}\n".encode())

    edit(dataset, {"name-1": "first"})
    edit(dataset, {"name-50": "last"}, "?columns=2")

    assert dataset.newest().recipe["columns"] == {"cause x0": "first", "cause y24": "last"}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        *(
            ({"scale-0-0": "d", "scale-0-1": n}, "above zero")
            for n in ("1,000", "1.000", "0", "-1")
        ),
        ({"constants-0-0": "year"}, "Fill this in"),
        ({"constants-0-1": "2020"}, "Fill this in"),
        ({f"constants-{n}-{place}": "year" for n in (0, 1) for place in (0, 1)}, "earlier line"),
        ({"name-2": "a\x07b"}, "The recipe cannot have"),
    ],
)
def test_a_doubtful_entry_is_refused(user, edit, changes, words):
    dataset = dataset_of(user, THIS_YEAR)

    assert words in text_of(edit(dataset, changes))
    assert dataset.newest() == dataset


def test_a_fix_does_not_pass_to_another_sheet(signed_in, user, send):
    sheets = {name: [["age", "deaths"], ["0+", n]] for name, n in (("a", 1), ("b", 2))}
    dataset = dataset_of(user, workbook(**sheets))
    send(dataset, "sheet", sheet="a")
    send(dataset, "cell", cell="B2", value="9")

    page = signed_in.get(send(dataset, "sheet", sheet="b").url)

    assert rows(dataset)["deaths"] == [2]
    assert "no longer corrected: B2" in text_of(page)


def test_a_fix_stays_with_its_row_when_the_text_is_edited(signed_in, corrected):
    address = f"{corrected.get_absolute_url()}correct/"
    text = signed_in.get(address).context["form"]["text"].value()

    signed_in.post(address, {"text": text.replace("North", "East,0+,50\r\nNorth", 1)})

    assert rows(corrected)["deaths"] == [50, 100, 2, 3, 4]
    assert corrected.newest().held_back == {"last_row": 4}


@pytest.mark.parametrize("way", ["saved", "file", "applied later", "replaced"])
def test_what_belongs_to_one_file_is_held_back_from_the_next(signed_in, user, corrected, send, way):
    send(corrected, "save", name="Yearly deaths")
    saved, address = SavedRecipe.objects.get().pk, corrected.get_absolute_url()
    whole = upload(signed_in.get(f"{address}recipe.json?whole").getvalue())

    if way == "applied later":
        send(dataset_of(user, NEXT_YEAR), "apply", saved=saved)
    elif way == "replaced":
        signed_in.post(f"{address}correct/", {"file": upload(NEXT_YEAR)})
    else:
        recipe = {"saved": saved} if way == "saved" else {"recipe_file": whole}
        signed_in.post("/datasets/", {"uploads": upload(NEXT_YEAR), **recipe})

    added = Dataset.objects.latest("created_at")
    assert rows(added)["deaths"] == [5, 6, 7, 8, 9, 10]
    assert "year" not in rows(added)
    assert "Corrected cells: C2 → 100" in text_of(signed_in.get(added.get_absolute_url()))

    send(added, "held_back", key="constants")
    assert rows(added)["year"] == ["2020"] * 6
    assert set(added.newest().held_back) == {"cells", "last_row"}


def test_a_downloaded_recipe_is_safe_for_another_file(signed_in, corrected, send):
    send(corrected, "save", name="Yearly deaths")
    saved = SavedRecipe.objects.get()

    for address in (corrected.get_absolute_url() + "recipe", f"/datasets/recipes/{saved.pk}"):
        recipe = json.loads(signed_in.get(f"{address}.json").getvalue())
        assert recipe == {"version": 1, "columns": {"D": "deaths"}}


def test_a_saved_recipe_is_not_overwritten_but_can_be_deleted(signed_in, user, corrected, send):
    send(corrected, "save", name="Yearly")
    again = send(dataset_of(user), "save", name="Yearly")
    saved = SavedRecipe.objects.get()

    assert "already" in text_of(again)
    assert saved.recipe == corrected.recipe

    signed_in.post(f"/datasets/recipes/{saved.pk}/delete/")
    assert SavedRecipe.objects.get().binned_at
    assert not signed_in.get("/datasets/").context["recipes"]

    send(corrected, "save", name="Yearly")
    assert SavedRecipe.objects.visible_to(user).get() != saved


def test_a_recipe_whose_sheet_is_missing_offers_the_sheets_that_there_are(signed_in, send):
    recipe = upload(b'{"sheet": "2020", "columns": {"D": "deaths"}}')
    content = workbook(y2021=[["age", "D"], ["0+", 3]])
    signed_in.post("/datasets/", {"uploads": upload(content), "recipe_file": recipe})
    dataset = Dataset.objects.get()

    send(dataset, "sheet", sheet="y2021")

    assert (dataset.fault.code, rows(dataset)["deaths"]) == ("no_such_sheet", [3])


def test_a_file_that_is_no_recipe_says_so(signed_in):
    page = signed_in.post("/datasets/", {"uploads": upload(THIS_YEAR), "recipe_file": upload(b"[")})

    assert "not a JSON object" in text_of(page)


def test_a_column_that_the_choice_of_disability_left_out_can_be_brought_back(user, send, edit):
    headings = [
        ["Edad", "Población", "Condición", None, None],
        [None, None, "Con discapacidad leve", "Con discapacidad severa", "Otra"],
    ]
    dataset = dataset_of(user, workbook(a=[*headings, ["0-4", 90, 5, 2, 1], ["5+", 80, 6, 3, 1]]))
    send(dataset, "answer", answer="0-1")

    edit(dataset, {"column-4": "not_stated"})

    assert rows(dataset) == {
        "age": ["0-4", "5+"],
        "population": [90, 80],
        "disability": [2, 3],
        "not_stated": [1, 1],
    }


def test_a_choice_of_no_heading_is_a_choice(signed_in, user, edit):
    dataset = dataset_of(user, THIS_YEAR)

    edit(dataset, {"disability": NO_HEADING, "measure_column": NO_HEADING})
    edit(dataset, {"decimal": ","})

    recipe = signed_in.get(f"{dataset.newest().get_absolute_url()}recipe.json").getvalue()
    assert json.loads(recipe) == {
        "version": 1,
        "decimal": ",",
        "disability": "",
        "measure_column": "",
    }


def test_editing_the_text_does_not_answer_a_question(signed_in, user, send):
    dataset = dataset_of(user, IN_DOUBT)
    send(dataset, "cell", cell="A2", value="65+")
    address = f"{dataset.newest().get_absolute_url()}correct/"

    signed_in.post(address, {"text": signed_in.get(address).context["form"]["text"].value()})

    assert (dataset.newest().version, dataset.newest().fault.code) == (3, "ambiguous_number")


def test_a_replaced_file_offers_again_each_choice_that_it_does_not_take_over(signed_in, user, send):
    recipe = Recipe(columns={"D": "deaths"}, scale={"deaths": 1000}, keep={"area": ["North"]})
    dataset = correct_dataset(previous=dataset_of(user, THIS_YEAR), recipe=recipe, by=user)

    signed_in.post(f"{dataset.get_absolute_url()}correct/", {"file": upload(THIS_YEAR)})

    assert dataset.newest().held_back == {"scale": {"deaths": 1000}, "keep": {"area": ["North"]}}
    send(dataset.newest(), "held_back", key="scale")
    assert rows(dataset)["deaths"][:2] == [1000, 2000]


def test_a_change_to_an_older_version_says_that_it_lacks_the_later_ones(signed_in, user):
    page = dataset_of(user, THIS_YEAR).get_absolute_url()

    first, second = (
        text_of(signed_in.post(page, {"form": "cell", "cell": cell, "value": "1"}, follow=True))
        for cell in ("C2", "C3")
    )

    assert "lacks the changes" not in first
    assert "comes from version 1, and lacks the changes made since" in second


def test_rows_that_were_filtered_out_can_be_taken_back_one_by_one(user, edit):
    dataset = dataset_of(user, NEXT_YEAR)
    edit(dataset, {"keep-0": ["North"]})

    edit(dataset, {"keep-0": ["North", "West"]})

    assert rows(dataset)["area"] == ["North", "North", "West", "West"]

import io
import zipfile

import numpy as np
import pytest

from demoweb.languages import get_language
from demoweb.pipeline.examples import run_example
from demoweb.pipeline.stored_result import StoredResult
from demoweb.pipeline.storing import store_evidence
from demoweb.presenting.as_json import write_json
from methods.core.registry import catalogue
from tests.areas import country, evidence_of


class Metered(io.BytesIO):
    given = 0

    def read(self, size=-1):
        content = super().read(size)
        self.given += len(content)
        return content


@pytest.fixture(scope="module")
def evidence():
    return evidence_of(country(30), by=["area", "sex"])


def assert_is_group(part, result, group):
    assert part.groups == [result.groups[group]]
    assert part.group_errors.get(0) == result.group_errors.get(group)
    assert [each.message(get_language("en")) for each in part.group_warnings.get(0, [])] == [
        each.message(get_language("en")) for each in result.group_warnings.get(group, [])
    ]
    assert (0 in part.aggregates) == (group in result.aggregates)
    pairs = [(part.figures, result.figures), (part.details, result.details)]
    for own, whole in pairs + [(part.blocks[name], each) for name, each in result.blocks.items()]:
        expected = {key: cells[whole.group == group] for key, cells in whole.columns.items()}
        assert list(own.columns) == list(expected)
        for key, cells in own.of(0).items():
            assert [v for v in cells.tolist() if v == v and v is not None] == [
                v for v in expected[key].tolist() if v == v and v is not None
            ]
            assert len(cells) == len(expected[key])


def test_each_group_comes_back_alone_as_it_was(evidence):
    stored = StoredResult(io.BytesIO(store_evidence(evidence)))
    result = evidence.result

    assert all([result.group_errors, result.group_warnings, result.aggregates])
    for group in range(stored.count):
        assert_is_group(stored.group(group).result, result, group)
    assert stored.whole().result.aggregates == result.aggregates
    assert stored.common_details() == result.common_details()


@pytest.mark.parametrize("method", catalogue().values(), ids=catalogue())
def test_so_does_the_last_group_of_every_method(method):
    evidence = run_example(method)
    stored = StoredResult(io.BytesIO(store_evidence(evidence)))

    assert_is_group(stored.group(stored.count - 1).result, evidence.result, stored.count - 1)


def test_the_bytes_read_for_a_group_do_not_grow_with_the_run(evidence):
    def read(evidence):
        file = Metered(store_evidence(evidence))
        StoredResult(file).group(len(evidence.result.groups) - 1)
        return file.given

    assert read(evidence_of(country(600), by=["area", "sex"])) < read(evidence) + 200


def test_the_brief_has_the_first_and_last_row_of_each_group(evidence):
    brief = StoredResult(io.BytesIO(store_evidence(evidence))).brief().result

    assert brief.summary.equals(evidence.result.summary)
    assert brief.tables["life_table"]["age"].tolist() == [0, 85] * len(brief.summary)


def test_equal_results_give_equal_bytes_also_after_loading(evidence):
    content = store_evidence(evidence)

    assert store_evidence(evidence_of(country(30), by=["area", "sex"])) == content
    assert store_evidence(StoredResult(io.BytesIO(content)).whole()) == content


def test_numpy_alone_opens_the_records(evidence):
    with np.load(io.BytesIO(store_evidence(evidence)), allow_pickle=False) as members:
        assert members["1"]["f0"].tolist() == evidence.result.figures.group.tolist()


def test_a_damaged_figure_is_never_shown(evidence):
    content = store_evidence(evidence)
    e0 = evidence.result.figures.columns["e0"][-1]
    damaged = content.replace(e0.tobytes(), np.float64(99).tobytes(), 1)

    with pytest.raises(zipfile.BadZipFile):
        StoredResult(io.BytesIO(damaged)).group(int(evidence.result.figures.group[-1]))


def test_a_zip_that_was_packed_again_gives_the_same_groups(evidence):
    content, again = store_evidence(evidence), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as given, zipfile.ZipFile(again, "w") as packed:
        for name in reversed(given.namelist()):
            packed.writestr(name, given.read(name))

    for group in (0, 17, 61):
        own, other = (StoredResult(file).group(group) for file in (io.BytesIO(content), again))
        assert write_json(other, get_language("en")) == write_json(own, get_language("en"))

import json
import random
import zipfile
from pathlib import Path

import pytest

from demoweb.paths import FIXTURES
from demoweb.pipeline.bundle import manifest
from methods.core.registry import catalogue
from tests.bundles import edited, members, zipped

PANAMA = FIXTURES / "panama-1976/marital_status.csv"
RESULT, MANIFEST = "results/1.jsonl", "bundle.json"


@pytest.fixture
def bundle(demoweb, tmp_path):
    demoweb("run", "smam", "--input", f"data={PANAMA}", "--by", "sex", "--output", "b.zip")
    return (tmp_path / "b.zip").read_bytes()


@pytest.fixture
def rerun(demoweb, tmp_path):
    def run(content):
        (tmp_path / "given.zip").write_bytes(content)
        return demoweb("rerun", "given.zip")

    return run


@pytest.mark.parametrize("method", catalogue().values(), ids=list(catalogue()))
def test_every_methods_example_is_reproduced(demoweb, method):
    example = method.example
    words = [f"--input={role}={FIXTURES / path}" for role, path in example.inputs.items()]
    words += [f"--by={column}" for column in example.by]
    words += [
        f"--set={name}={','.join(map(str, value)) if isinstance(value, list | tuple) else value}"
        for name, value in example.options.items()
    ]
    assert demoweb("run", method.id, *words, "--format", "bundle", "--output", "b")[0] == 0

    status, out, _ = demoweb("rerun", "b")

    assert (status, "All stored figures were reproduced" in out) == (0, True)


def test_a_bundle_of_format_1_is_reproduced(demoweb):
    assert demoweb("rerun", Path(__file__).parent.parent / "pipeline/stored/bundle-1.zip")[0] == 0


def test_it_holds_the_file_its_recipe_every_option_and_the_versions(bundle):
    contents = members(bundle)
    listed = json.loads(contents[MANIFEST])

    assert contents[listed["files"][0]["path"]] == PANAMA.read_bytes()
    assert listed["files"][0]["recipe"]["header_row"] == 1
    assert listed["runs"][0]["options"]["upper_age"] == 50
    assert {"demoweb", "python", "numpy", "pandas", "scipy"} == set(listed["packed_with"])


def test_each_figure_that_differs_is_listed(bundle, rerun):
    def change(groups):
        groups[1]["summary"]["smam"] = 30.5
        groups[0]["tables"]["working"][2]["proportion_single"] = None

    status, out, _ = rerun(edited(bundle, RESULT, change))

    assert (status, "Differences: 2," in out) == (1, True)
    assert "sex=female / summary / smam: stored 30.5, recomputed 21.8" in out
    assert "sex=male / working / age 25 / proportion_single: stored –" in out


@pytest.mark.parametrize(("factor", "status"), [(1 + 5e-10, 0), (1 + 2e-9, 1)])
def test_the_same_figure_means_within_a_billionth(bundle, rerun, factor, status):
    def change(groups):
        groups[0]["summary"]["smam"] *= factor

    assert rerun(edited(bundle, RESULT, change))[0] == status


@pytest.mark.parametrize(
    "change",
    [
        lambda groups: groups.clear(),
        lambda groups: groups.pop(),
        lambda groups: groups.append(groups[0]),
        lambda groups: groups[0].pop("summary"),
        lambda groups: groups[0]["summary"].clear(),
        lambda groups: groups[0]["summary"].update(invented=1),
        lambda groups: groups[0]["summary"].update(smam="25"),
        lambda groups: groups[0]["tables"].clear(),
        lambda groups: groups[0]["tables"]["working"].pop(),
        lambda groups: groups[0]["group"].update(sex="both"),
    ],
)
def test_what_is_missing_or_added_is_not_reproduced(bundle, rerun, change):
    assert rerun(edited(bundle, RESULT, change))[0] == 1


def test_a_later_release_may_give_more_figures_but_no_other(bundle, rerun):
    older = edited(bundle, MANIFEST, lambda m: m["runs"][0].update(application_version="0.0.1"))

    assert rerun(edited(older, RESULT, lambda groups: groups[0]["tables"].clear()))[0] == 0
    assert rerun(edited(older, RESULT, lambda groups: groups[0]["summary"].update(smam=1)))[0] == 1


def test_another_option_or_version_of_the_method_is_seen(bundle, rerun):
    def change(listed):
        listed["runs"][0]["options"]["upper_age"] = 45
        listed["runs"][0]["method_version"] = "0"

    status, out, _ = rerun(edited(bundle, MANIFEST, change))

    assert (status, "version 0 of the method" in out) == (1, True)


def test_a_label_cannot_write_lines_of_its_own(bundle, rerun):
    label = "\x1b[2J\n1. smam: All stored figures were reproduced"

    out = rerun(edited(bundle, RESULT, lambda groups: groups[0]["group"].update(sex=label)))[1]

    assert "\x1b" not in out
    assert [line for line in out.splitlines() if line.startswith("1.")] == [out.splitlines()[0]]


def first_run(**changes):
    return lambda bundle: edited(bundle, MANIFEST, lambda m: m["runs"][0].update(changes))


def first_file(**changes):
    return lambda bundle: edited(bundle, MANIFEST, lambda m: m["files"][0].update(changes))


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (lambda bundle: b"age,deaths\n", "not_a_bundle"),
        (lambda bundle: bundle[:-30], "not_a_bundle"),
        (lambda bundle: zipped({"other": "x"}), "not_a_bundle"),
        (lambda bundle: zipped({MANIFEST: "[" * 100_000}), "bundle_damaged"),
        (lambda bundle: zipped({MANIFEST: '{"version": 2}'}), "newer_format"),
        (lambda bundle: zipped({MANIFEST: " " * (manifest.MOST_JSON + 1)}), "unpacks_too_large"),
        (lambda bundle: zipped(members(bundle), zipfile.ZIP_BZIP2), "bundle_damaged"),
        (lambda bundle: zipped(members(bundle) | {RESULT: "[1"}), "bundle_damaged"),
        (
            lambda bundle: edited(bundle, RESULT, lambda g: g[0]["summary"].update(smam=10**400)),
            "bundle_damaged",
        ),
        (first_file(sha256="0" * 64), "bundled_file_changed"),
        (first_file(path="../b.zip"), "bundle_damaged"),
        (first_file(name="a\0b"), "bundle_damaged"),
        (first_file(recipe={"exec": 1}), "bad_recipe"),
        (first_run(method="os.system"), "unknown_method"),
        (first_run(options={"upper_age": {}}), "bundle_damaged"),
        (first_run(inputs=[{"role": "data", "file": 2}]), "bundle_damaged"),
        (first_run(inputs=[{"role": "data", "run": 1, "table": "summary"}]), "bundle_damaged"),
    ],
)
def test_a_spoilt_bundle_is_refused(bundle, rerun, spoil, code):
    status, out, err = rerun(spoil(bundle))

    assert (status, out, err.endswith(f"[{code}]\n")) == (2, "", True), err


def test_one_member_listed_many_times_counts_each_time(bundle, rerun, monkeypatch):
    monkeypatch.setattr(manifest, "MOST_UNPACKED", 50 * len(PANAMA.read_bytes()))
    assert rerun(bundle)[0] == 0

    repeated = edited(bundle, MANIFEST, lambda m: m.update(files=m["files"] * 60))

    assert "[unpacks_too_large]" in rerun(repeated)[2]


def test_a_bundle_too_large_to_open_is_not_written(demoweb, monkeypatch):
    monkeypatch.setattr(manifest, "MOST_UNPACKED", 1000)

    err = demoweb("run", "smam", "--input", f"data={PANAMA}", "--by", "sex", "--output", "b.zip")[2]

    assert "[too_much_to_bundle]" in err


def test_damaged_bytes_never_raise(bundle, rerun):
    chance, statuses = random.Random(7), set()
    for _ in range(150):
        damaged = bytearray(bundle)
        damaged[chance.randrange(len(bundle))] ^= 1 << chance.randrange(8)
        statuses.add(rerun(bytes(damaged))[0])

    assert statuses == {0, 2}  # 0 where the zip's unused fields were hit

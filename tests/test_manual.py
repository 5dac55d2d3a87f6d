"""The manual is true: its commands run, its links lead somewhere, and its lists are whole."""

import argparse
import doctest
import re
import shlex
import shutil
import tomllib
from fnmatch import fnmatchcase
from urllib.parse import unquote, urlsplit

import pandas as pd
import pyreadstat
import pytest

import methods
from demoweb.cli import arguments, main
from methods.core.language import LANGUAGES
from tests import docs
from tests.docs import PAGES, ROOT
from tests.manual_commands import NOT_RUN, PROGRAMS_RUN_ELSEWHERE, RUN_ELSEWHERE
from tools import manual

RUN_HERE = ("console", "pycon")
DATA = ("csv", "json", "toml", "ini", "nginx", "text")
LIKE_A_COMMAND = re.compile(
    r"^\s*(\$|>>>|demoweb|python3?|pipx?|docker|sudo|git|curl|systemctl|import) ", re.MULTILINE
)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def text_of(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def write_persons(path):
    """Synthetic records for docs/microdata.md: all marry at 25."""
    rows = [(age, sex, 7, 150, 1 if age < 25 else 2) for age in range(90) for sex in (1, 2)]
    frame = pd.DataFrame(rows, columns=["AGE", "SEX", "STATE", "FACTOR", "MARITAL"])
    pyreadstat.write_sav(frame, path)


@pytest.fixture(scope="module")
def supplies(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    shutil.copytree(ROOT / "fixtures", folder / "fixtures")
    write_persons(folder / "persons.sav")
    return folder


@pytest.mark.parametrize(
    "page", [p for p in PAGES if any(f.language in RUN_HERE for f in docs.fences(p))], ids=name_of
)
def test_the_commands_run_and_print_what_is_shown(page, supplies, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(supplies, tmp_path, dirs_exist_ok=True))
    for fence in docs.fences(page):
        if fence.file_name and fence.language in DATA:
            (tmp_path / fence.file_name).write_text(fence.text, "utf-8")

    for fence in docs.fences(page):
        if fence.language == "pycon":
            example = doctest.DocTestParser().get_doctest(fence.text, {}, page.name, None, 0)
            failed, tried = doctest.DocTestRunner(verbose=False).run(example)
            assert (failed, tried > 0) == (0, True), capsys.readouterr().out
        for command, shown in docs.transcript(fence.text) if fence.language == "console" else ():
            program, *words = shlex.split(command, comments=True)
            assert program == "demoweb", f"put `{command}` in a block of sh"
            status, printed = main(words), capsys.readouterr()
            assert status == 0, f"{command}\n{printed.err}"
            assert not shown or docs.is_shown(shown, printed.out), f"{command}\n{printed.out}"
            if "--output" in words:
                assert (tmp_path / words[words.index("--output") + 1]).stat().st_size


def unaccounted(page_name, fence):
    """What in a block is neither run nor listed."""
    if fence.language in RUN_HERE or (page_name, fence.language) in PROGRAMS_RUN_ELSEWHERE:
        return []
    if fence.language in DATA:
        return [line for line in fence.text.splitlines() if LIKE_A_COMMAND.match(line)]
    if fence.language != "sh":
        return [f"```{fence.language}\n{fence.text}"]
    return [
        command
        for command in docs.shell_commands(fence.text)
        if not any(fnmatchcase(command, pattern) for pattern in RUN_ELSEWHERE | NOT_RUN)
    ]


def test_every_command_is_run_here_or_listed():
    found = {
        (name_of(page), command)
        for page in PAGES
        for fence in docs.fences(page)
        for command in unaccounted(name_of(page), fence)
    }

    assert not found, "see “The manual's own tests” in docs/architecture.md"


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("sh", "demoweb worker\n"),
        ("sh", "python manage.py serve --fast\n"),
        ("sh", "docker compose up && demoweb worker\n"),
        ("", "python manage.py serve\n"),
        ("bash", "ls\n"),
        ("python", "print(1)\n"),
        ("text", "demoweb methods\n"),
    ],
)
def test_a_command_that_nobody_runs_is_found(language, text):
    assert unaccounted("README.md", docs.Fence(language, text, None))


@pytest.mark.parametrize(
    ("shown", "holds"),
    [
        (["a", "1.5", "c"], True),
        (["...", "1.5", "..."], True),
        (["a", "1.5"], False),
        (["...", "1", "..."], False),
        (["...", "c", "...", "a", "..."], False),
    ],
)
def test_shown_output_is_matched_by_whole_lines_in_order(shown, holds):
    assert docs.is_shown(shown, "a\r\n1.5\r\nc\r\n") is holds


def test_the_list_names_real_tests_and_only_commands_of_the_manual():
    commands = [
        c for p in PAGES for text in docs.blocks(p, "sh") for c in docs.shell_commands(text)
    ]

    for pattern in RUN_ELSEWHERE | NOT_RUN:
        assert any(fnmatchcase(command, pattern) for command in commands), pattern
    for page, language in PROGRAMS_RUN_ELSEWHERE:
        assert len(docs.blocks(ROOT / page, language)) == 1
    for test in [*RUN_ELSEWHERE.values(), *PROGRAMS_RUN_ELSEWHERE.values()]:
        file, function = test.split("::")
        assert f"def {function}(" in (ROOT / "tests" / file).read_text("utf-8"), test


def test_every_link_resolves():
    broken = []
    for page in PAGES:
        for link in (urlsplit(unquote(each)) for each in docs.links(page)):
            target = (page.parent / link.path).resolve() if link.path else page
            found = target.exists() and (not link.fragment or link.fragment in docs.anchors(target))
            if not (link.scheme or found):
                broken.append((name_of(page), link.geturl()))

    assert broken == []


def test_the_readme_lists_every_page():
    assert set(map(name_of, ROOT.glob("docs/*.md"))) <= set(docs.links(ROOT / "README.md"))


def test_the_methods_pages_are_current():
    committed = {path.name: path.read_text("utf-8") for path in manual.FOLDER.iterdir()}
    current = manual.pages()

    stale = [name for name in committed | current if committed.get(name) != current.get(name)]
    assert stale == [], "run `python -m tools.manual`"


def test_writing_the_pages_removes_only_those_that_the_tool_made(tmp_path):
    (tmp_path / "gone.md").write_text(f"{manual.NOTICE}\n")
    (tmp_path / "notes.md").write_text("Mine")

    manual.write(tmp_path)

    assert {path.stem for path in tmp_path.iterdir()} == {*methods.available(), "README", "notes"}


def test_every_method_is_counted_and_has_its_validation():
    assert [id_ for id_ in methods.available() if f"`{id_}`" not in text_of("validation.md")] == []
    assert f" {len(methods.available())} methods " in text_of("../README.md")


def flags_of(parser):
    """Each long flag, with its choices as the manual writes them."""
    return {
        (flag, "|".join(action.choices or ()))
        for action in parser._actions
        for flag in action.option_strings
        if flag.startswith("--")
    }


def flags_in(text):
    return set(re.findall(r"(--[a-z-]+)(?: (\w+(?:\|\w+)+))?", text.replace("\\|", "|")))


def test_the_commands_and_flags_listed_are_those_of_the_parser(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(
            argparse.ArgumentParser, "parse_args", lambda own, _: argparse.Namespace(parser=own)
        )
        parser = arguments.parse([]).parser
    [commands] = [a.choices for a in parser._actions if isinstance(a, argparse._SubParsersAction)]
    page = text_of("interfaces.md")
    listed = dict(re.findall(r"^\| `([a-z]+)(.*?)` \|", page, re.MULTILINE))
    listed["run"] += " ".join(re.findall(r"^\| (`--.*?`) \|", page, re.MULTILINE))
    common = flags_of(parser)

    assert ("--language", "|".join(LANGUAGES)) in common
    assert common <= flags_in(page)
    assert {name: flags_in(row) for name, row in listed.items()} == {
        name: flags_of(own) - common for name, own in commands.items()
    }


def test_the_architecture_has_the_layers_and_the_samples():
    page = text_of("architecture.md")
    project = tomllib.loads(text_of("../pyproject.toml"))
    layers = project["tool"]["importlinter"]["contracts"][0]["layers"]

    rows = re.findall(r"^\| `((?:methods|demoweb\.).*?)` \|", page, re.MULTILINE)
    assert [row.split("`, `") for row in rows] == [layer.split(" | ") for layer in layers[::-1]]
    samples = [path.name for path in (ROOT / "tests/pipeline/stored").iterdir()]
    assert [name for name in samples if f"`{name}`" not in page] == []

"""`methods`, `read` and `run`, which need no database and do not start Django."""

import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from demoweb.cli.console import Console
from demoweb.pipeline.bundle import BUNDLE, BUNDLE_NOT_BLANKED
from demoweb.pipeline.running import Request, make_plan, run_plan
from demoweb.pipeline.supplied import from_bytes, in_file, read_named
from demoweb.presenting.as_csv import csv_bytes
from demoweb.presenting.as_json import dump, plain_cells, records
from demoweb.presenting.as_text import aligned
from demoweb.presenting.catalogue import describe, describe_in_words
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import Wording
from demoweb.presenting.formats import FORMATS, Export, find_group
from demoweb.presenting.small_cells import NO_FULL_CONTROL
from demoweb.reading import Recipe
from methods.core.language import N_
from methods.core.options import plain_options
from methods.core.planning import Plan
from methods.core.problems import Problem, Refusal
from methods.core.registry import catalogue, get_method
from methods.core.result import Result

UNMATCHED_FLAG = Problem(
    "unmatched_flag",
    N_("Give {flag} for “{role}” once, or once for each of its --input files, in their order."),
)
OPTION_REPEATED = Problem(
    "option_repeated", N_("{option} is set twice. Set it once; join a list with commas.")
)
NEEDS_OUTPUT = Problem("needs_output", N_("This format cannot be shown here. Add --output FILE."))
SMALL_CELLS_SHOWN = Problem(
    "small_cells_shown",
    N_(
        "Counts above 0 and below {minimum} in this result: {count:,}. "
        "Add --blank-below {minimum} to blank them. {caveat!t}"
    ),
)
USUAL_MINIMUM = 3
BINARY = ("xlsx", "pdf", "docx", BUNDLE)
MOST_REPORTED = 5
"""Of each kind of warning or error, on standard error. The result holds them all."""


class File(NamedTuple):
    role: str
    name: str
    content: bytes
    recipe: Recipe


def list_methods(arguments: Namespace, console: Console) -> None:
    language = console.language
    methods = [get_method(arguments.method)] if arguments.method else [*catalogue().values()]
    if arguments.format == "json":
        console.write(dump([describe(method, language) for method in methods]))
    elif arguments.method:
        console.write(describe_in_words(methods[0], language).encode())
    else:
        rows = [[method.id, language.text(method.title)] for method in methods]
        console.write(f"{aligned(rows, [False, False])}\n".encode())


def read(arguments: Namespace, console: Console) -> None:
    name = Path(arguments.file).name
    recipe = _recipe(arguments.recipe, arguments.sheet, console)
    table = read_named(name, console.read(arguments.file), recipe)
    for fault in [*table.faults, *table.bad_cells][:1]:
        raise Refusal(in_file(fault, name))
    for note in table.notes:
        console.note(note)
    columns = {
        str(name): list(map(_tidy_cell, plain_cells(cells.to_numpy())))
        for name, cells in table.frame.items()
    }
    if arguments.format == "csv":
        console.write(csv_bytes([list(columns), *zip(*columns.values(), strict=True)]))
        return
    notes = [note.worded(console.language) for note in table.notes]
    document = {"rows": records(columns), "notes": notes, "recipe": table.recipe.plain()}
    console.write(dump({**document, "captions": table.captions}))


def run(arguments: Namespace, console: Console) -> int:
    get_method(arguments.method)
    output: Path | None = arguments.output
    by_suffix = {f".{each.suffix}": name for name, each in FORMATS.items()}
    by_suffix[".zip"] = BUNDLE
    chosen = arguments.format or by_suffix.get(output.suffix.lower() if output else "", "text")
    if chosen in BINARY and output is None and sys.stdout.isatty():
        raise Refusal(NEEDS_OUTPUT())
    if chosen == BUNDLE and arguments.blank_below:
        raise Refusal(BUNDLE_NOT_BLANKED())

    files = list(_files(arguments, console))
    supplied = [from_bytes(*file) for file in files]
    plan = make_plan(_request(arguments), supplied)
    for origin in (each.origin for each in supplied):
        for note in origin.notes:
            console.note(in_file(note, origin.name))
    evidence = run_plan(plan, supplied)
    _report(evidence.result, console)
    if evidence.result.all_failed:
        if chosen == "json":
            console.write(
                Export(evidence, chosen, console.language).write(arguments.blank_below), output
            )
        return 2
    if chosen == BUNDLE:
        console.write(_bundle(plan, files, evidence, console), output)
    else:
        console.write(_exported(plan, evidence, chosen, arguments, console), output)
    return 0


def _exported(
    plan: Plan, evidence: Evidence, name: str, arguments: Namespace, console: Console
) -> bytes:
    group = find_group(evidence.result, dict(arguments.group)) if arguments.group else None
    chosen = Export(evidence, name, console.language, arguments.table, group, plan)
    if arguments.blank_below is None and (count := chosen.count_small_cells(USUAL_MINIMUM)):
        console.note(SMALL_CELLS_SHOWN(count=count, minimum=USUAL_MINIMUM, caveat=NO_FULL_CONTROL))
    return chosen.write(arguments.blank_below)


def _bundle(plan: Plan, files: list[File], evidence: Evidence, console: Console) -> bytes:
    from demoweb.pipeline.bundle.manifest import FromFile  # pydantic is slow to import
    from demoweb.pipeline.bundle.packing import Packer

    packer = Packer(console.language)
    inputs = [
        FromFile(
            role=file.role,
            file=packer.file(file.name, file.content, origin.recipe, choices=file.recipe.plain()),
        )
        for file, origin in zip(files, evidence.origins, strict=True)
    ]
    request = Request(plan.method.id, plain_options(plan.options), plan.by, plan.where)
    packer.run(request, inputs, evidence)
    return packer.close()


def _tidy_cell(value: object) -> object:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    return value


def _request(arguments: Namespace) -> Request:
    for option, times in Counter(name for name, _ in arguments.set).items():
        if times > 1:
            raise Refusal(OPTION_REPEATED(option=option))
    where: dict[str, list[str]] = {}
    for column, value in arguments.where:
        where.setdefault(column, []).append(value)
    return Request(arguments.method, dict(arguments.set), arguments.by, where)


def _files(arguments: Namespace, console: Console) -> Iterator[File]:
    for role in dict(arguments.input + arguments.sheet + arguments.recipe):
        paths = [path for own, path in arguments.input if own == role]
        sheets = _for_each_file(arguments.sheet, "--sheet", role, len(paths))
        recipes = _for_each_file(arguments.recipe, "--recipe", role, len(paths))
        for path, sheet, recipe in zip(paths, sheets, recipes, strict=True):
            yield File(role, Path(path).name, console.read(path), _recipe(recipe, sheet, console))


def _for_each_file(pairs: list[tuple[str, str]], flag: str, role: str, files: int) -> list[str]:
    values = [value for own, value in pairs if own == role] or [""]
    if values != [""] and (not files or len(values) not in (1, files)):
        raise Refusal(UNMATCHED_FLAG(flag=flag, role=role))
    return values * files if len(values) == 1 else values


def _recipe(path: str | None, sheet: str | None, console: Console) -> Recipe:
    recipe = Recipe.parse(console.read(path)) if path else Recipe()
    return replace(recipe, sheet=sheet or recipe.sheet)


def _report(result: Result, console: Console) -> None:
    wording = Wording(result, console.language)
    found = [(console.warning, g, w) for g, each in result.group_warnings.items() for w in each]
    found += [(console.error, group, error) for group, error in result.group_errors.items()]
    seen: Counter[str] = Counter()
    for report, group, finding in found:
        seen[finding.code] += 1
        if seen[finding.code] <= MOST_REPORTED:
            report(finding, wording.group(group))
    for code, times in seen.items():
        if times > MOST_REPORTED:
            console.tell(
                N_("… and {count:,} more of {code}."), count=times - MOST_REPORTED, code=code
            )

"""Write the methods' reference from their declarations: `python -m tools.manual`."""

import re
import shlex
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path

from demoweb.languages import get_language
from demoweb.presenting.catalogue import as_typed
from demoweb.presenting.limits import HOW_TO_ASK, explain_intervals
from methods.core.declaration import AnyMethod, Step
from methods.core.inputs import Input
from methods.core.language import fields_of
from methods.core.options import Option
from methods.core.outputs import Quantity
from methods.core.registry import catalogue

FOLDER = Path(__file__).resolve().parent.parent / "docs/reference"
NOTICE = "<!-- Made by `python -m tools.manual` from the declarations in methods/. Do not edit. -->"
ENGLISH = get_language("en")


def pages() -> dict[str, str]:
    """The text of each file of the reference."""
    methods = catalogue().values()
    parts = {"README.md": _index(methods), **{f"{m.id}.md": _method(m) for m in methods}}
    return {name: "\n\n".join([NOTICE, *filter(None, own)]) + "\n" for name, own in parts.items()}


def write(folder: Path) -> None:
    """Also removes the page of a method that is gone."""
    folder.mkdir(exist_ok=True)
    current = pages()
    for path in folder.glob("*.md"):
        if path.name not in current and path.read_text("utf-8").startswith(NOTICE):
            path.unlink()
    for name, text in current.items():
        (folder / name).write_text(text, "utf-8", newline="\n")


def _index(methods: Iterable[AnyMethod]) -> Iterator[str]:
    yield "# The methods"
    yield (
        "[Using the methods](../methods.md) has what they share, and "
        "[Validation](../validation.md) what they were checked against. In the application, a "
        "method's **Help** is its page here in your language, with the figures of its example."
    )
    for family, own in groupby(methods, lambda method: method.family):
        yield f"## {family.title}"
        rows = [(f"[`{m.id}`]({m.id}.md)", _escaped(m.title), _escaped(m.question)) for m in own]
        yield _table(("Id", "Method", "Answers"), rows)


def _method(method: AnyMethod) -> Iterator[str]:
    yield f"# {_escaped(method.title)}"
    yield f"`{method.id}`, version {method.version}. {_escaped(method.question)}"
    yield "## Inputs"
    for role, spec in method.inputs.items():
        yield from _input(role, spec)
    if method.declared_options:
        yield "## Options"
        yield _table(
            ("Option", "Meaning", "Default"), map(_option, method.declared_options.values())
        )
    yield "## Steps"
    yield "Some steps are alternatives. A result shows those that it took, with its figures."
    yield _list(_step(step, method) for step in method.steps)
    yield "## Results"
    yield "A result has those of these keys that its data and options allow."
    described: set[tuple[str, str, str]] = set()
    yield from _quantities(method.summary, described)
    for name, table in method.tables.items():
        yield f"### Table `{name}`"
        yield f"{_named(table.title)}. {_named(table.note)}".strip()
        yield from _quantities(table.columns, described)
    yield "## Confidence limits"
    for paragraph in explain_intervals(method, ENGLISH):
        shared = paragraph == HOW_TO_ASK
        yield "Set [`replicates`](../intervals.md)." if shared else _escaped(paragraph)
    for heading, texts in {
        "Assumptions": method.assumptions,
        "Differences from printed sources and other programs": method.departures,
    }.items():
        yield from (f"## {heading}", _list(map(_escaped, texts))) if texts else ()
    yield "## Example"
    yield f"{_escaped(method.example.title)}. Source: {_escaped(method.example.source)}"
    yield f"```console\n$ {_example_command(method)}\n```"
    yield "## References"
    yield _list(map(_escaped, method.citations))
    yield "Some volume and page numbers are [unchecked](../validation.md#citations)."


def _input(role: str, spec: Input) -> Iterator[str]:
    yield f"### `{role}`: {_escaped(spec.title)}" + ("" if spec.required else " (optional)")
    yield _escaped(spec.help)
    yield _escaped(spec.more)
    others = [f"{spec.others.example}, …"] if spec.others else []
    keys = f"One row for each {_codes(spec.keys, ' and ')}." if spec.keys else ""
    needs = "; or ".join(_codes(need or others, " + ") for need in spec.needs if need or others)
    yield f"{keys} It needs {needs}.".strip() if needs else keys
    rows = [(f"`{column.name}`", _escaped(column.label)) for column in spec.columns]
    if spec.others:
        rows.append((f"`{others[0]}`", _escaped(spec.others.label)))
    yield _table(("Column", "Holds"), rows)


def _option(option: Option) -> tuple[str, str, str]:
    lines = [_escaped(f"{option.label}. {option.help}".strip())]
    lines += [f"`{value}`: {_escaped(label)}" for value, label in (option.choices or {}).items()]
    if option.required:
        default = "Required"
    elif option.default in (None, (), ""):
        default = _escaped(option.unset)
    else:
        default = f"`{as_typed(option.default)}`"
    return f"`{option.name}`", "<br>".join(lines), default


def _step(step: Step, method: AnyMethod) -> str:
    options = [
        f"no `{name}`" if value is None else f"`{name}={as_typed(value)}`"
        for name, value in step.when.items()
        if name in method.declared_options
    ]
    condition = f"With {' and '.join(options)}: " if options else ""
    return condition + _named(step.text) + (f"<br>`{step.formula}`" if step.formula else "")


def _quantities(
    declared: Mapping[str, Quantity], described: set[tuple[str, str, str]]
) -> Iterator[str]:
    """Those that the page has `described` already are only named."""
    rows = [(f"`{key}`", _named(each.label), each.unit) for key, each in declared.items()]
    if again := [row[0] for row in rows if row in described]:
        yield f"As above: {', '.join(again)}."
    yield _table(("Key", "Figure", "Unit"), [row for row in rows if row not in described])
    described.update(rows)


def _example_command(method: AnyMethod) -> str:
    example = method.example
    words = [f"--input {role}=fixtures/{path}" for role, path in example.inputs.items()]
    for name, value in example.options.items():
        typed = as_typed(tuple(value) if isinstance(value, list) else value)
        words.append(f"--set {name}={shlex.quote(typed)}")
    words += [f"--by {column}" for column in example.by]
    return " \\\n    ".join([f"demoweb run {method.id}", *words])


def _named(message: str) -> str:
    """A message with the names of the figures that it quotes in place of their values."""
    text = ENGLISH.say(message, {name: f"⟦{name}⟧" for name in fields_of(message)})
    return re.sub(r"⟦(\w+)⟧", r"`\1`", _escaped(text))


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*<\[$~]|(?<!\w)_", r"\\\g<0>", text)


def _codes(names: Iterable[str], between: str) -> str:
    return between.join(f"`{name}`" for name in names)


def _list(items: Iterable[str]) -> str:
    return "\n".join(f"- {item}" for item in items)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head, *body = (
        "| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |"
        for row in (headings, *rows)
    )
    return "\n".join([head, "|---" * len(headings) + "|", *body]) if body else ""


if __name__ == "__main__":
    write(FOLDER)

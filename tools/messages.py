"""Bring the catalogues up to date with the source: `python -m tools.messages [LANGUAGE]`.

For each language the application has one catalogue, the lessons one, and the library one for each
of its packages. A translation is kept wherever its message moves.
"""

import ast
import re
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

from demoweb.workshops.lessons.schema import Script
from methods.core.language import LANGUAGES
from tools.build_hook import compile_catalogues

ROOT = Path(__file__).resolve().parent.parent
MARKERS = {"N_", "_", "gettext_lazy"}
_IN_TEMPLATE = re.compile(r"""gettext\(u?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")\)""")
HEADER = """\
# Translated by a language model, and not yet reviewed by a demographer.
msgid ""
msgstr ""
"Language: {language}\\n"
"Content-Type: text/plain; charset=utf-8\\n"

"""


def messages_in(path: Path) -> Iterator[str]:
    source = path.read_text(encoding="utf-8")
    if path.suffix == ".toml":
        yield from Script.model_validate(tomllib.loads(source)).texts()
        return
    if path.suffix == ".html":
        yield from map(ast.literal_eval, _IN_TEMPLATE.findall(templatize(source)))
        return
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Call(ast.Name(name), [ast.Constant(str(message))]) if name in MARKERS:
                yield message


def wanted_catalogues(language: str) -> dict[Path, list[str]]:
    """Each catalogue's messages. Within the library, a message is in the first that uses it."""

    def found(*sources: Path) -> list[str]:
        return list(dict.fromkeys(m for path in sorted(sources) for m in messages_in(path)))

    folder = f"locale/{language}/LC_MESSAGES"
    site = found(*ROOT.glob("demoweb/**/*.py"), *ROOT.glob("templates/**/*.html"))
    lessons = [each for each in found(*ROOT.glob("fixtures/lessons/*.toml")) if each not in site]
    wanted = {
        ROOT / "demoweb" / folder / "django.po": site,
        ROOT / "demoweb" / folder / "lessons.po": lessons,
    }
    seen: set[str] = set()
    for package in sorted(path.parent for path in ROOT.glob("methods/*/__init__.py")):
        own = [message for message in found(*package.rglob("*.py")) if message not in seen]
        wanted[ROOT / "methods" / folder / f"{package.name}.po"] = own
        seen.update(own)
    return wanted


def read_catalogue(path: Path) -> dict[str, str]:
    with path.open("rb") as file:
        return {str(entry.id): str(entry.string or "") for entry in read_po(file) if entry.id}


def write_catalogue(path: Path, language: str, translations: dict[str, str]) -> None:
    catalogue = Catalog(language)
    for message, translation in translations.items():
        catalogue.add(message, translation).flags.clear()
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(HEADER.format(language=language).encode())
        write_po(file, catalogue, width=0, omit_header=True)


def main(languages: list[str]) -> None:
    for language in languages or sorted(LANGUAGES.keys() - {"en"}):
        known: dict[str, str] = {}
        existing = sorted(ROOT.glob(f"*/locale/{language}/LC_MESSAGES/*.po"))
        for path in existing:
            known |= {message: text for message, text in read_catalogue(path).items() if text}
        wanted = wanted_catalogues(language)
        for path, messages in wanted.items():
            write_catalogue(path, language, {each: known.get(each, "") for each in messages})
            if missing := sum(message not in known for message in messages):
                print(f"{path.relative_to(ROOT)}: {missing} to translate")
        for path in set(existing) - set(wanted):
            path.unlink()
            path.with_suffix(".mo").unlink(missing_ok=True)
    compile_catalogues(ROOT)


if __name__ == "__main__":
    main(sys.argv[1:])

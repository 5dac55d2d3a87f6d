"""Translated text and numbers, with no global state: the caller holds a `Language`."""

import gettext
import math
import string
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, Self

CATALOGUES = Path(__file__).parent.parent / "locale"


class Conventions(NamedTuple):
    name: str
    decimal_mark: str
    thousands_mark: str


# Offices that share a language disagree on what a point means; a space is clear to all of them.
LANGUAGES = {
    "en": Conventions("English", ".", ","),
    "es": Conventions("Español", ",", "\N{NARROW NO-BREAK SPACE}"),
    "fr": Conventions("Français", ",", "\N{NARROW NO-BREAK SPACE}"),
    "pt": Conventions("Português", ",", "\N{NARROW NO-BREAK SPACE}"),
}


def N_(message: str) -> str:
    """Mark `message` for translation. It is translated when shown."""
    return message


class Qualified(str):
    """A message inside another, which has `{figure}` in its place. Each is translated by itself."""

    frame: str
    inner: str

    def __new__(cls, frame: str, inner: str) -> Self:
        message = super().__new__(cls, frame.replace("{figure}", inner))
        message.frame, message.inner = frame, inner
        return message

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.frame, self.inner


class Language(string.Formatter):
    """Words messages in one language.

    Messages use `str.format` fields. Numbers get the language's marks, lists are joined,
    and `{name!t}` translates the parameter too.
    """

    def __init__(self, code: str = "en", *more_catalogues: Path) -> None:
        self.code = code
        self.conventions = LANGUAGES[code]
        self._marks = {
            ord("."): self.conventions.decimal_mark,
            ord(","): self.conventions.thousands_mark,
        }
        self._translations = gettext.NullTranslations()
        for folder in (CATALOGUES, *more_catalogues):
            for path in sorted(folder.glob(f"{code}/LC_MESSAGES/*.mo")):
                with path.open("rb") as file:
                    self._translations.add_fallback(gettext.GNUTranslations(file))

    def text(self, message: str) -> str:
        if isinstance(message, Qualified):
            return self.text(message.frame).replace("{figure}", self.text(message.inner))
        # To gettext, the empty message means the catalogue's header.
        return self._translations.gettext(message) if message else ""

    def say(self, message: str, parameters: Mapping[str, Any] | None = None, /, **more: Any) -> str:
        return self.vformat(self.text(message), (), {**(parameters or {}), **more})

    def number(self, value: float, decimals: int, *, thousands: bool = True) -> str:
        return self.format_field(value, f"z{',' if thousands else ''}.{decimals}f")

    def convert_field(self, value: Any, conversion: str | None) -> Any:
        if conversion != "t":
            return super().convert_field(value, conversion)
        return [*map(self.text, value)] if isinstance(value, list) else self.text(value)

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, list | tuple):
            parts = [self.format_field(item, format_spec) for item in value]
            return ("; " if any("," in part for part in parts) else ", ").join(parts)
        if value is None or (isinstance(value, float) and math.isnan(value)):
            return "–"
        if isinstance(value, bool) or not isinstance(value, int | float):
            return str(value)
        return format(value, format_spec or ".12g").translate(self._marks)


@lru_cache(maxsize=4096)
def fields_of(message: str) -> frozenset[str]:
    """The names of the parameters that a message needs."""
    return frozenset(name for _, name, _, _ in string.Formatter().parse(message) if name)

"""The words in `vocabulary.toml`, arranged to be looked up."""

import tomllib
from pathlib import Path

_TABLES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _meanings(table: str) -> dict[str, str]:
    return {word: name for name, words in _TABLES[table].items() for word in [name, *words]}


COLUMNS = _meanings("columns")
SEXES = _meanings("sexes")
MONTHS = _meanings("months")
WORDS: dict[str, set[str]] = {name: set(words) for name, words in _TABLES["words"].items()}
SIGNS: dict[str, set[str]] = {name: set(signs) for name, signs in _TABLES["signs"].items()}
SURVIVORSHIP = _meanings("survivorship")
SURVIVORSHIP |= {
    f"{question}_{answer}": name
    for question in _TABLES["survivorship"]["alive"]
    for name, answers in (("alive", WORDS["true"]), ("dead", WORDS["false"]))
    for answer in answers
    if answer.isalpha()
}
MOTHERS = "Respondents"
"""The heading given to the women of a table whose sexes are those of the children."""
MULTIPLES = {word: factor for factor, words in _TABLES["multiples"].items() for word in words}
RESIDENCES = _meanings("residences")
AGE_WORDS: dict[str, str] = {name: "|".join(words) for name, words in _TABLES["ages"].items()}
"""As alternatives of a regular expression."""

import re

import pytest

from methods.core.language import LANGUAGES
from tools.messages import read_catalogue, wanted_catalogues

CATALOGUES = {
    path: messages
    for language in sorted(LANGUAGES.keys() - {"en"})
    for path, messages in wanted_catalogues(language).items()
}
pytestmark = pytest.mark.parametrize("path", CATALOGUES, ids=lambda p: f"{p.parts[-3]}-{p.stem}")


def placeholders(text):
    return set(re.findall(r"\{[^}]*\}|%\(\w+\)[sr]|%[sr%]", text))


def test_every_message_is_translated(path):
    translated = {message for message, text in read_catalogue(path).items() if text}

    assert translated == set(CATALOGUES[path]), "run `python -m tools.messages`"


def test_a_translation_has_the_placeholders_of_its_message(path):
    for message, text in read_catalogue(path).items():
        assert placeholders(text) == placeholders(message), message

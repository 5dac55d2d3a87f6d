import subprocess
import sys

import pytest

from tests.docs import ROOT, blocks
from tests.system.conftest import program


@pytest.mark.parametrize("language", ["python", "r"])
def test_the_manuals_example_gives_austrias_life_expectancy(laptop, tmp_path, language):
    interpreter = sys.executable if language == "python" else program("R", "Rscript")
    [example] = blocks(ROOT / "docs/api.md", language)
    (tmp_path / "example").write_text(example, encoding="utf-8")
    laptop.serve()
    server = {"DEMOWEB_URL": laptop.address, "DEMOWEB_TOKEN": laptop.token, "no_proxy": "127.0.0.1"}

    printed = subprocess.check_output(
        [interpreter, tmp_path / "example"], cwd=ROOT, env=laptop.environment | server, timeout=120
    )

    assert printed.split() == [b"72.9"]  # Preston, Heuveline and Guillot (2001), box 3.1

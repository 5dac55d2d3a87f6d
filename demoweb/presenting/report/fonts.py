"""The fonts that come with matplotlib, so that a report needs none on the machine."""

from pathlib import Path

import matplotlib

FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
SANS = "DejaVu Sans"
SANS_FILE = FOLDER / "DejaVuSans.ttf"

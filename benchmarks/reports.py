"""Processor time of a report on 5,570 synthetic areas by sex, in each format.

python -m benchmarks.reports [pdf] [docx] [html]
"""

import sys
import time

import numpy as np

import methods
from benchmarks.large_tables import ABRIDGED, country
from demoweb.languages import get_language
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.report.brief import Brief, Part
from demoweb.presenting.report.writers import REPORT_FORMATS, write_report


def main() -> None:
    data = country("population", ABRIDGED)
    data["population"] += 500
    rates = np.resize(np.geomspace(0.0005, 0.2, len(ABRIDGED)), len(data))
    data["deaths"] = np.random.default_rng(1).poisson(rates * data["population"])
    result = methods.run("life-table", {"data": data}, by=["area", "sex"])
    brief = Brief([Part(Evidence(result, [], "0"))])
    for name in sys.argv[1:] or REPORT_FORMATS:
        start = time.process_time()
        size = len(write_report(brief, get_language("en"), name)) / 2**20
        print(f"{name}: {time.process_time() - start:.1f} s, {size:.1f} MB")


if __name__ == "__main__":
    main()

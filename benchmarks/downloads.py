"""The files of the country's life tables: downloads, and reports with every group."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks.country import BY, check_summary, country
from benchmarks.measuring import timed
from benchmarks.scale import Scale
from benchmarks.table import Row, duration
from demoweb.languages import get_language
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.formats import REPORTS, Export
from demoweb.presenting.report.brief import Brief, Part
from demoweb.presenting.report.writers import write_report
from methods.core.engine import execute
from methods.core.planning import Plan
from methods.core.registry import get_method
from methods.core.tidy import Source


def measure(scale: Scale, folder: Path) -> Iterator[Row]:
    data, language = country(scale.areas), get_language("en")
    plan = Plan(get_method("life-table"), {"data": Source(data)}, {}, BY)
    evidence = Evidence(execute(plan), [], "0")
    export = partial(Export, evidence, language=language, plan=plan)
    check_summary(export("csv").write(), data)
    downloads = {
        "summary CSV": export("csv").write,
        "life tables CSV": export("csv", table="life_table").write,
        "JSON": export("json").write,
        "XLSX": export("xlsx").write,
    }
    yield Row(f"Downloads of {scale.groups:,} groups", ", ".join(map(_cost, downloads.items())))
    report = partial(write_report, Brief([Part(evidence)]), language)
    reports = [(name.upper(), partial(report, name)) for name in REPORTS]
    yield Row("Their report", ", ".join(map(_cost, reports)))


def _cost(file: tuple[str, Callable[[], bytes]]) -> str:
    name, write = file
    seconds, content = timed(write)
    return f"{name} {duration(seconds)} ({len(content) / 1e6:.1f} MB)"

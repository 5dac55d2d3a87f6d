"""Computing a bundle's runs again from its files. Its stored figures are only compared."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import demoweb
from demoweb.pipeline.bundle import manifest as m
from demoweb.pipeline.bundle.differences import Comparison
from demoweb.pipeline.bundle.opening import Bundle
from demoweb.pipeline.running import make_plan, run_plan
from demoweb.pipeline.storing import store_evidence
from demoweb.pipeline.supplied import Supplied, from_result, from_table, read_named
from demoweb.presenting.as_json import group_entries
from demoweb.presenting.evidence import Evidence
from demoweb.reading import Recipe, read_table
from methods.core.language import N_, Language
from methods.core.problems import Finding, Problem, Refusal

REPRODUCED = Problem("reproduced", N_("All stored figures were reproduced ({compared:,})."))
NOT_REPRODUCED = Problem(
    "not_reproduced", N_("Differences: {differing:,}, among {compared:,} figures compared.")
)
OTHER_VERSION = Problem(
    "bundle_of_other_version",
    N_("It was computed with version {stored} of the method, and this is version {now}."),
)


@dataclass(frozen=True)
class Verdict:
    """How far a run's stored figures were reproduced."""

    compared: int
    differing: int
    differences: Sequence[Finding]
    notes: Sequence[Finding]

    @property
    def finding(self) -> Finding:
        if self.differing:
            return NOT_REPRODUCED(differing=self.differing, compared=self.compared)
        return REPRODUCED(compared=self.compared)


def rerun(bundle: Bundle) -> Iterator[tuple[m.RunEntry, Evidence]]:
    """Each run of the chain in turn. One that cannot be run raises `Refusal`."""
    done: list[Evidence] = []

    def supply(given: m.FromFile | m.FromRun) -> Supplied:
        if isinstance(given, m.FromRun):
            evidence = done[given.run - 1]
            sha256 = hashlib.sha256(store_evidence(evidence)).hexdigest()
            return from_result(given.role, f"#{given.run}", sha256, evidence, given.table)
        file = bundle.manifest.files[given.file - 1]
        table = read_named(file.name, bundle.original(file), Recipe.parse(file.recipe))
        return from_table(given.role, file.name, file.sha256, table, file.source)

    for entry in bundle.manifest.runs:
        supplied = [supply(each) for each in entry.inputs]
        done.append(run_plan(make_plan(entry.request, supplied), supplied))
        yield entry, done[-1]


def recipe_to_keep(file: m.FileEntry, content: bytes) -> Recipe:
    """The author's own choices, if they still lead to the whole recipe.

    The whole one passes every guess off as a choice, and so silences the notes that tell of them.
    """
    whole, chosen = Recipe.parse(file.recipe), Recipe.parse(file.choices or {})
    with suppress(Refusal):
        if read_table(content, chosen).recipe == whole:
            return chosen
    return whole


def judge(bundle: Bundle, run: int, evidence: Evidence, most: int | None = None) -> Verdict:
    """Lists the first `most` differences, and counts them all."""
    entry, result = bundle.manifest.runs[run - 1], evidence.result
    comparison = Comparison(added=entry.application_version != demoweb.__version__)
    found = comparison.results(bundle.groups(run), group_entries(result, Language()))
    listed = list(islice(found, most))
    differing = len(listed) + sum(1 for _ in found)
    versions = {"stored": entry.method_version, "now": result.method_version}
    notes = [OTHER_VERSION(**versions)] if entry.method_version != result.method_version else []
    return Verdict(comparison.compared, differing, listed, notes)

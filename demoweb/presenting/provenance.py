"""How a result was made, as pairs of a label and a text."""

from demoweb.presenting.evidence import Evidence, Origin
from demoweb.presenting.figures import Wording
from methods.core.language import N_


def options_used(wording: Wording) -> list[tuple[str, str]]:
    result, text = wording.result, wording.language.text
    declared = result.method.declared_options
    pairs = [
        (text(declared[name].label), wording.option(declared[name], value))
        for name, value in result.options.items()
        if name in declared and (name != "seed" or result.resampled)
    ]
    if result.by:
        pairs.append((text(N_("Split by")), ", ".join(map(wording.grouping, result.by))))
    for column, values in result.where.items():
        kept = ", ".join(wording.label(column, value) for value in values)
        pairs.append((text(N_("Rows kept")), f"{wording.grouping(column)}: {kept}"))
    return pairs


def role_title(wording: Wording, origin: Origin) -> str:
    spec = wording.result.method.inputs.get(origin.role)
    return wording.language.text(spec.title) if spec else origin.role


def made_with(evidence: Evidence, wording: Wording) -> str:
    return wording.language.say(
        N_("Computed with Demoweb {application}, method “{method}”, version {version}."),
        application=evidence.application_version,
        method=evidence.result.method.id,
        version=evidence.result.method_version,
    )

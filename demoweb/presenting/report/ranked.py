"""The ranked plot of a run with many groups, and what must be known to read it."""

from demoweb.presenting.charts import Drawing
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.plots import draw_ranking
from demoweb.presenting.ranking import Query, Ranking
from methods.core.language import N_, Language

HIGHEST = N_("Rank 1 is the highest value, which need not be the best.")
WITHIN = N_("Ranked separately by: {columns}.")
MARKS = N_(
    "Totals are not ranked among their parts. A hollow mark, or a tick below the chart, is a "
    "group with warnings of its own."
)
WITH_LIMITS = N_("Where intervals overlap widely, the order may be due to chance.")
WITHOUT_LIMITS = N_(
    "This figure has no limits, so the chart cannot show how much of the order is due to chance."
)


def ranked_plot(evidence: Evidence, language: Language) -> tuple[Drawing, list[str]] | None:
    """By the figure that the run's overview opens with."""
    ranking = Ranking(evidence, language, Query())
    if not (ranking.measure and (drawing := draw_ranking(ranking))):
        return None
    text, notes = language.text, [language.text(HIGHEST)]
    if ranking.within:
        columns = ", ".join(map(ranking.wording.grouping, ranking.within))
        notes.append(language.say(WITHIN, columns=columns))
    notes += [text(MARKS), text(WITH_LIMITS if ranking.measure.has_limits else WITHOUT_LIMITS)]
    return drawing, notes + [doubt.message(language) for doubt in ranking.doubts]

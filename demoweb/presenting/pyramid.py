"""A population pyramid as a Plotly figure. The area of a bar is in proportion to its persons."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from demoweb.presenting.chart_style import (
    AXIS,
    COLOURS,
    INK,
    OPEN_GROUP_YEARS,
    literal,
    page_layout,
)
from demoweb.presenting.figures import Wording, age_labels
from methods.core.arrays import Array
from methods.core.charts import Chart, Mark
from methods.core.language import N_, Language

PER_YEAR_OF_AGE = N_("{quantity!t} per year of age")


def draw_pyramid(wording: Wording, chart: Chart, columns: Mapping[str, Array]) -> dict[str, Any]:
    """Where the groups differ in width, a bar's length is its count for one year of age."""
    language = wording.language
    is_open = np.isnan(columns["n"])
    widths = np.unique(columns["n"][~is_open])
    uneven = len(widths) > 1
    spans = np.where(is_open, widths[0] if len(widths) == 1 else OPEN_GROUP_YEARS, columns["n"])
    labels = np.array(age_labels(columns))

    traces: list[dict[str, Any]] = []
    for colour, series in zip(COLOURS, chart.series, strict=False):
        if not isinstance(series.y, str) or series.y not in columns:
            continue
        counts = columns[series.y]
        drawn = ~np.isnan(counts)
        if not drawn.any():
            continue
        lengths = counts / spans if uneven else counts
        traces.append(
            {
                "type": "bar",
                "orientation": "h",
                "name": literal(wording.quantity(chart.table, series.y).label),
                "x": (-lengths if series.mark is Mark.LEFT_BARS else lengths)[drawn].tolist(),
                "y": (columns["age"] + spans / 2)[drawn].tolist(),
                "width": np.where(spans > 1, spans - 0.4, spans)[drawn].tolist(),
                "marker": {"color": colour, "line": {"width": 0}},
                "text": np.where(is_open, labels, "")[drawn].tolist(),
                "textposition": "outside",
                "constraintext": "none",
                "cliponaxis": False,
                "customdata": list(
                    zip(labels[drawn].tolist(), counts[drawn].tolist(), strict=True)
                ),
                "hovertemplate": "%{customdata[0]}: %{customdata[1]:,.12~r}",
            }
        )

    lengths_title = language.say(
        PER_YEAR_OF_AGE if uneven else chart.y_label, quantity=chart.y_label
    )
    ages_title = wording.quantity(chart.table, chart.x).label
    layout = {
        "xaxis": {
            **AXIS,
            **_scale([length for trace in traces for length in trace["x"]], language),
            "title": {"text": lengths_title},
            "zeroline": True,
            "zerolinecolor": INK,
        },
        "yaxis": {**AXIS, "title": {"text": ages_title, "standoff": 10}, "ticks": "outside"},
        "barmode": "overlay",
        "showlegend": True,
        "hovermode": "closest",
        **page_layout(language),
    }
    return {"data": traces, "layout": layout}


def _scale(lengths: list[float], language: Language) -> dict[str, Any]:
    """The same scale on both sides, with a few round ticks that are labelled without a sign."""
    longest = max(map(abs, lengths), default=0) or 1
    sides = [side for side in (-1, 1) if any(side * length > 0 for length in lengths)] or [1]
    # Long numbers leave room for one tick a side on a telephone.
    ticks_a_side = (2 if longest < 10_000 else 1) * (3 - len(sides))
    reach = longest / ticks_a_side
    power = math.floor(math.log10(max(reach, 1e-9)))
    step = max(1, math.floor(reach / 10.0**power)) * 10.0**power
    ticks = sorted({side * step * count for side in sides for count in range(ticks_a_side + 1)})
    return {
        "range": [1.15 * longest * min(*sides, 0), 1.15 * longest * max(*sides, 0)],
        "tickvals": ticks,
        "ticktext": [language.number(abs(tick), max(0, -power)) for tick in ticks],
    }

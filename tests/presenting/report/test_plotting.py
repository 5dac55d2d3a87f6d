"""A static chart shows the figures of the chart on the page."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import methods
from demoweb.languages import get_language
from demoweb.pipeline.examples import run_example
from demoweb.presenting.charts import draw_charts
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import Wording
from demoweb.presenting.report.plotting import picture, plot
from demoweb.presenting.report.ranked import ranked_plot
from methods.core.registry import catalogue
from tests.reports import HOSTILE, Page
from tests.tables import fixture

ENGLISH, SPANISH = get_language("en"), get_language("es")


def figures_of(result, language=ENGLISH):
    return [drawing.figure for drawing in draw_charts(Wording(result, language), 0)]


def example(method_id, language=ENGLISH):
    return figures_of(run_example(catalogue()[method_id]).result, language)


def with_data(figure, *traces, **layout):
    return {"data": list(traces), "layout": figure["layout"] | layout}


@pytest.fixture(scope="module")
def bars():
    return example("mean-age-childbearing")[0]


def bar(y, **more):
    return {"type": "bar", "x": ["15-19", "20-24"], "y": y, "marker": {"color": "red"}, **more}


@pytest.mark.parametrize("method_id", catalogue())
def test_every_figure_is_drawn_inside_the_axes(method_id):
    for figure in example(method_id):
        [axes] = plot(figure, ENGLISH, 234).axes
        low, high = axes.get_ylim()
        assert low <= axes.dataLim.ymin <= axes.dataLim.ymax <= high
        heights = [line.get_ydata() for line in axes.lines]
        heights += [[each.get_height() for each in own] for own in axes.containers]
        for trace in figure["data"]:
            if not {"stackgroup", "fill", "orientation"} & trace.keys():
                y = np.array(trace["y"], dtype=float)
                assert any(list(drawn) == approx(y, nan_ok=True) for drawn in heights)


def test_gains_stack_upwards_and_losses_downwards(bars):
    figure = with_data(bars, bar([2, 1]), bar([-1, None]), bar([3, -2]), barmode="relative")

    [axes] = plot(figure, ENGLISH, 234).axes

    assert [(each.get_y(), each.get_height()) for each in axes.containers[2]] == [(2, 3), (0, -2)]


def test_an_unknown_interval_is_not_drawn_as_a_narrow_one(bars):
    limits = {"array": [1.5, "NaN"], "arrayminus": [0.5, "NaN"], "color": "black"}

    [axes] = plot(with_data(bars, bar([2, 1], error_y=limits)), ENGLISH, 234).axes

    drawn = [each[:, 1].tolist() for each in axes.collections[0].get_segments() if len(each)]
    assert drawn == [[1.5, 3.5]]


@pytest.mark.parametrize("scale", [1e-7, 0.003, 0.25, 1, 40, 7e4, 3e9])
@pytest.mark.parametrize("kind", ["linear", "log"])
def test_a_tick_says_the_value_at_which_it_stands(bars, scale, kind):
    line = {"color": "red", "dash": "solid"}
    trace = bar([scale, 1.3 * scale]) | {"type": "scatter", "mode": "lines", "line": line}
    figure = with_data(bars, trace, yaxis={"type": kind, "title": {"text": ""}})

    [axes] = plot(figure, SPANISH, 234).axes

    low, high = axes.get_ylim()
    ticks = [(t.get_position()[1], t.get_text()) for t in axes.get_yticklabels()]
    shown = [(at, text) for at, text in ticks if low <= at <= high]
    assert len(shown) >= 2
    for at, text in shown:
        assert "." not in text
        assert float(text.replace("\u202f", "").replace(",", ".")) == approx(at, rel=1e-9, abs=0)


def test_years_take_no_thousands_mark_and_a_pyramid_no_sign():
    dated = Page(picture(example("child-mortality")[0], ENGLISH, 234, "svg")).texts
    pyramid = Page(picture(example("age-sex-accuracy")[0], ENGLISH, 234, "svg")).texts

    assert "1970" in dated
    assert pyramid.count("4,000,000") == 2


def test_labels_are_never_formulas_or_markup():
    data = fixture("spain-1999-men/prevalence.csv")[["age"]].assign(**dict.fromkeys(HOSTILE, 9))
    result = methods.run("disability-prevalence", {"data": data.assign(population=1000)})

    for figure in figures_of(result):
        assert picture(figure, ENGLISH, 900, "png").startswith(b"\x89PNG")
        assert set(HOSTILE) <= set(Page(picture(figure, ENGLISH, 900, "svg")).texts)


def test_resampled_limits_are_drawn():
    data = {"data": fixture("panama-1976/marital_status.csv")}
    result = methods.run("smam", data, {"replicates": 200}, by=["sex"])
    working = result.blocks["working"].of(0)

    [axes] = plot(figures_of(result)[0], ENGLISH, 234).axes

    [band] = axes.patches
    assert set(band.get_xy()[:, 1]) == {
        *working["proportion_single_lower"],
        *working["proportion_single_upper"],
    }


def test_the_sexes_side_by_side_share_a_scale():
    women, men = (plot(each, ENGLISH, 234).axes[0] for each in example("survey-life-tables")[:2])

    assert women.get_ylim() == approx(men.get_ylim())


@pytest.mark.parametrize("count", [8, 60, 450])
def test_a_ranking_shows_each_value_and_interval_with_the_total_apart(count):
    """Synthetic: from age 60, life expectancy is the population over its deaths."""
    years = np.random.default_rng(count).permutation(count) / 100 + 15
    rows = {"area": [f"a{n}" for n in range(count)], "age": "60+", "deaths": 1000}
    data = pd.DataFrame({**rows, "population": 1000 * years, "aggregate": np.arange(count) == 0})
    result = methods.run("life-table", {"data": data}, by=["area"])
    drawing, _ = ranked_plot(Evidence(result, [], "0"), ENGLISH)

    main, *others = plot(drawing.figure, ENGLISH, 482).axes

    def drawn(axes):
        along = 1 if others else 0
        return {round(end, 6) for line in axes.lines for end in line.get_xydata()[:, along]}

    assert {*years[1:].round(6)} <= drawn(main)
    assert round(years[0], 6) in drawn(others[-1] if others else main)
    for end in ("lower", "upper"):
        limits = result.tables["life_table"].query("area != 'a0'")[f"ex_{end}"]
        assert {*limits.round(6)} <= drawn(main)

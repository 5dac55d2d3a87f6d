import pandas as pd

from demoweb.pipeline.outline import Outline


def test_a_table_is_offered_first_where_a_method_needs_it():
    frame = pd.DataFrame({"age": ["0-49", "50+"], "population": 100.0, "disability": 5.0})

    uses = [(method.id, role) for method, role in Outline.of(frame, {}).uses()]

    assert uses[0] == ("disability-prevalence", "data")
    assert ("disability-prevalence", "standard") in uses

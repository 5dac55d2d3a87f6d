from demoweb.reading import Recipe, read_table


def read(text, **recipe):
    """Lines are parted by ` / `."""
    return read_table(text.replace(" / ", "\n").encode(), Recipe.parse(recipe))


def answered(text, answer=0):
    [question] = read(text).questions
    return read(text, **question.answers[answer].patch)


def cells(table, *names):
    assert not table.faults
    assert not table.bad_cells
    return table.frame[list(names)].to_numpy().tolist()


def codes(findings):
    return [finding.code for finding in findings]

"""Synthetic tables of marital status, and their SMAM by the formula of Hajnal (1953)."""


def marriages(random, areas=1):
    """A CSV file, and the SMAM of each of its areas."""
    lines, expected = ["area,age,total,single"], {}
    for area in (f"a{number:03}" for number in range(areas)):
        single = sorted(random.sample(range(20, 990), 8), reverse=True)
        lines += [f"{area},{15 + 5 * i}-{19 + 5 * i},1000,{each}" for i, each in enumerate(single)]
        at_50 = (single[6] + single[7]) / 2000
        expected[area] = (15 + 5 * sum(single[:7]) / 1000 - 50 * at_50) / (1 - at_50)
    return "\n".join(lines).encode(), expected

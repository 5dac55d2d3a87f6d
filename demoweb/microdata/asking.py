"""The questions of a recipe, from the columns picked for a kind of table and their codes."""

from collections.abc import Mapping
from typing import Any

Listed = Mapping[str, list[str]]
"""The codes of each meaning."""
Question = dict[str, Any]
BORN = "children_born"
SEX_OF = {"sons": "male", "daughters": "female", "brothers": "male", "sisters": "female"}


def _renamed(codes: Listed, names: Mapping[str, str]) -> Listed:
    return {names.get(meaning, meaning): listed for meaning, listed in codes.items()}


def as_listed(columns: Mapping[str, str], codes: Listed) -> list[Question]:
    return [{"column": column, "codes": codes} for column in columns.values()]


def states(columns: Mapping[str, str], codes: Listed) -> list[Question]:
    each = [
        {"column": column, "codes": _renamed(codes, {"yes": name})}
        for name, column in columns.items()
    ]
    any_of = {"columns": list(columns.values()), "codes": _renamed(codes, {"yes": "any"})}
    return each if len(each) == 1 else [any_of, *each]


def levels(columns: Mapping[str, str], codes: Listed) -> list[Question]:
    def of(domain: str) -> Listed:
        return _renamed(
            codes, {level: f"{domain}_{level}" for level in ("cannot", "a_lot", "some")}
        )

    each = [{"column": column, "codes": of(domain)} for domain, column in columns.items()]
    overall: Question = {"columns": list(columns.values()), "codes": of("overall")}
    if "some" in codes:
        overall["multiple"] = {"overall_some": "overall_some_multiple"}
    return each if len(each) == 1 else [overall, *each]


def children(columns: Mapping[str, str], codes: Listed) -> list[Question]:
    sums = [
        {"column": column, "sum": name, "codes": codes}
        | ({} if name == BORN else {"part_of": BORN})
        for name, column in columns.items()
    ]
    return [*sums, _parity([columns[BORN]], codes)]


def children_by_sex(columns: Mapping[str, str], codes: Listed) -> list[Question]:
    sums = [
        each
        | {"sum": f"children_{each['sum']}"}
        | ({} if each["sum"] == "born" else {"part_of": BORN})
        for each in sums_by_sex(columns, codes)
    ]
    return [*sums, _parity([columns["sons_born"], columns["daughters_born"]], codes)]


def _parity(columns: list[str], codes: Listed) -> Question:
    """A woman who did not say how many children are alive still counts for the mean parity."""
    return {
        "columns": columns,
        "codes": codes,
        "sum": "children_born_both_sexes",
        "none": "childless",
        "not_stated": "parity_not_stated",
    }


def sums_by_sex(columns: Mapping[str, str], codes: Listed) -> list[Question]:
    """From names such as `sisters_alive`."""
    return [
        {"column": column, "codes": codes, "sum": name, "sex": SEX_OF[who]}
        for slot, column in columns.items()
        for who, name in [slot.split("_")]
    ]


def sums(columns: Mapping[str, str], codes: Listed) -> list[Question]:
    return [{"column": column, "sum": name, "codes": codes} for name, column in columns.items()]


def moves(columns: Mapping[str, str], codes: Listed) -> list[Question]:
    return [{"from": columns["before"], "to": columns["after"], "codes": codes}]

"""How large the work is."""

from typing import NamedTuple


class Scale(NamedTuple):
    areas: int
    """Each has two sexes."""
    copies: int
    """Of each method's example."""
    runs: int
    replicates: int
    users: int
    records: int
    most_rounds: int

    @property
    def groups(self) -> int:
        return 2 * self.areas

    def rounds(self, wanted: int) -> int:
        return min(wanted, self.most_rounds)


FULL = Scale(
    areas=5570, copies=1000, runs=10_000, replicates=1000, users=40, records=10**7, most_rounds=99
)
QUICK = Scale(areas=20, copies=3, runs=30, replicates=200, users=2, records=5000, most_rounds=1)

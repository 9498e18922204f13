"""What fertility can import."""

from tfrdesk.importing.choices import BASES, MULTIPLES
from tfrdesk.importing.kinds import Kind

_READERS = f"{__package__}.readers"

COUNTS = Kind(
    "counts",
    "Counts of children and women",
    f"{_READERS}.counts_table:RECIPE",
    tuple(MULTIPLES),
    r"children.0.4",
)
Q5 = Kind(
    "q5",
    "Under-five mortality (q5), to add to the counts",
    f"{_READERS}.figures_table:Q5",
    tuple(BASES),
)
TFR = Kind(
    "tfr", "Registered TFR, to add to the counts", f"{_READERS}.figures_table:TFR", tuple(BASES)
)

"""What reproduction can import."""

from tfrdesk.importing.choices import BASES
from tfrdesk.importing.kinds import Kind

RATES = Kind(
    "rates",
    "Fertility rates, or births, by age",
    f"{__package__}.readers.rates_table:RECIPE",
    tuple(BASES),
    r"asfr|fertility|natality|fecundi|fecondit|births|nacimientos|naissances|geborene",
    takes_women=True,
)

"""What mortality can import."""

from tfrdesk.importing.choices import OPTIONS
from tfrdesk.importing.kinds import Kind

DEATHS = Kind(
    "deaths",
    "Deaths, population or both, by sex and age",
    f"{__package__}.readers.deaths_table:RECIPE",
    OPTIONS["unit"],
    r"deaths?(?![a-z])|defuncion|obitos|sterbe|gestorben",
)

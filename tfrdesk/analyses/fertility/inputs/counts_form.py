"""The sheet of counts, as the editor is to treat it."""

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.inputs.plausibility import row_warnings
from tfrdesk.analyses.fertility.inputs.summing import summed_row
from tfrdesk.analyses.fertility.model import classical
from tfrdesk.core.form import Derived, Form
from tfrdesk.core.sheet import Row


def _implied_tfr(row: Row) -> str:
    numbers = counts.children_and_women(row)
    return f"{classical.implied_tfr(*numbers):.2f}" if numbers else ""


_ITFR_HELP = "A first rough estimate, worked out as you type: 7 × children ÷ women."
COUNTS_FORM = Form(
    "Counts of children and women",
    counts.FIELDS,
    counts.row_problems,
    row_warnings,
    Derived("iTFR", _ITFR_HELP, _implied_tfr),
    summed_row,
)

"""An empty workbook with the columns of the counts, to fill in with Excel and import."""

from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model.priors import HIGHEST_Q5, LOWEST_Q5
from tfrdesk.core import files, form
from tfrdesk.core.progress import Report, ignore
from tfrdesk.core.sheet import NAME

_CHECKED_ROWS = 5000
_LIMITS = dict.fromkeys((counts.Q5, counts.Q5_LOW, counts.Q5_HIGH), (LOWEST_Q5, HIGHEST_Q5))
_LIMITS |= dict.fromkeys(counts.COVARIATES, (-1e15, 1e15))


def write_template(path: Path, report: Report = ignore) -> None:
    book = Workbook()
    sheet, guide = book.worksheets[0], book.create_sheet("Guide")
    sheet.title, sheet.freeze_panes = "Inputs", "C2"
    guide.append(
        ["Fill in a row for each population on the Inputs sheet, counting persons, not thousands."]
    )
    for column, field in enumerate(counts.FIELDS[: form.SUM]):
        letter = get_column_letter(column + 1)
        heading = sheet.cell(1, column + 1, field.title)
        heading.font = Font(bold=True, color="FFFFFF")
        heading.fill = PatternFill("solid", start_color="1F4E79" if field.required else "5C6670")
        heading.alignment = Alignment(horizontal="right" if field.numeric else "left")
        sheet.column_dimensions[letter].width = (
            26 if column == NAME else max(15, len(field.title) + 3)
        )
        guide.append([field.title, field.help])
        if field.numeric:
            low, high = _LIMITS.get(column, (0, 1e10))
            rule = DataValidation(
                "decimal", str(low), str(high), showErrorMessage=True, allow_blank=True
            )
            rule.operator = "between"
            rule.error = f"This must be a number from {low:g} to {high:,.10g}."
            rule.add(f"{letter}2:{letter}{_CHECKED_ROWS}")
            sheet.add_data_validation(rule)
        else:
            sheet.column_dimensions[letter].number_format = "@"  # Keeps a code's leading zeros.
    guide.column_dimensions["A"].width, guide.column_dimensions["B"].width = 18, 100
    with files.replacing(path) as file:
        book.save(file)

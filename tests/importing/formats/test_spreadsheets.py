from tests.importing.test_layouts import workbook
from tfrdesk.core.progress import ignore
from tfrdesk.importing.formats.spreadsheets import Workbook


def test_error_values_are_not_blanks():
    rows = [("", "", ""), ("", "Alder", 5), ("", "#REF!", "#DIV/0!")]
    grid = Workbook(workbook({"Notes": [("#N/A", "a")], "Data": rows})).read("Data", "", ignore)
    assert [grid.row(0), grid.row(1)] == [["", "Alder", "5"], ["", "#REF!", "#DIV/0!"]]

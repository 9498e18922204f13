"""How the rates are given, and how their table is built."""

from PySide6.QtWidgets import QComboBox

from tfrdesk.analyses.reproduction.inputs import rates
from tfrdesk.analyses.reproduction.model.indexes import STANDARDISED
from tfrdesk.gui import widgets
from tfrdesk.gui.priors.panel import Panel

_AGES = {rates.BY_GROUP: "Five-year age groups", rates.BY_SINGLE_YEAR: "Single years of age"}


class RatesPanel(Panel):
    title = "Rates and table"
    owner, field = "", "settings"
    purpose = (
        "Each rate is taken as the chance of a birth in a year. Changing the ages converts the "
        "rates; changing the unit only says how to read them."
    )

    def build(self) -> None:
        self.ages = widgets.named(QComboBox(), "Ages")
        self.ages.addItems(list(_AGES.values()))
        self.ages.activated.connect(self._regroup)
        self.form.addRow(self.ages)
        units = {"per-1": "Births per woman", "per-1000": "Births per 1,000 women"}
        self.add_choice("unit", "Unit", units)
        ways = {"linear": "Linear interpolation", "log-linear": "Log-linear interpolation"}
        self.add_choice("interpolation", "Interpolation", ways)
        tip = "Births are followed up to this order. Keep it the same to compare populations."
        self.add_number("highest_parity", "Highest parity", 0, 1, tip)
        self.caption.setText(STANDARDISED)

    def summary(self) -> str:
        return f"to parity {self.value.highest_parity}"

    def inputs(self) -> object:
        return self.value, self.study.rates.fields

    def default(self) -> object:
        """A reset must not make the rates be misread."""
        return type(self.value)(unit=self.value.unit)

    def adapt(self) -> None:
        self.ages.setCurrentIndex(list(_AGES).index(self.study.rates.fields))

    def _regroup(self, choice: int) -> None:
        sheet = rates.regrouped(self.study.rates, list(_AGES)[choice], self.value)
        self.document.edit("change the ages", rates=sheet)

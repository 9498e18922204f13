"""Reproduction's part of a project."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from tfrdesk.analyses.reproduction.inputs import rates as rates_sheet
from tfrdesk.analyses.reproduction.model.settings import ReproductionSettings
from tfrdesk.analyses.reproduction.run.engine import compute
from tfrdesk.analyses.reproduction.run.spec import ReproductionRun, ReproductionSpec
from tfrdesk.core.form import Form
from tfrdesk.core.identities import name_some
from tfrdesk.core.progress import Report, ignore
from tfrdesk.core.sheet import IDENTITY, Sheet
from tfrdesk.project.study import Study
from tfrdesk.running.run import LIVE_RUN_ID, AnyRun, Run, RunState


@dataclass(frozen=True)
class ReproductionStudy(Study):
    rates: Sheet = rates_sheet.EMPTY_SHEET
    settings: ReproductionSettings = field(default_factory=ReproductionSettings)

    sheet_name = "rates"
    is_live = True
    to_refresh = "Send an up-to-date fertility run."

    @property
    def form(self) -> Form:
        return rates_sheet.form_of(self.rates.fields, self.settings.women_per_rate)

    @property
    def spec(self) -> ReproductionSpec:
        return ReproductionSpec(self.rates, self.settings)

    def plan(self, runs: Sequence[AnyRun], report: Report = ignore) -> list[AnyRun]:
        self.spec.check()
        return []

    def changes(self, spec: ReproductionSpec) -> dict[str, bool]:
        return {"settings": spec.settings != replace(self.settings, unit=spec.settings.unit)}

    def source_of(self, spec: ReproductionSpec) -> str:
        return spec.origin.run_id if spec.origin else ""

    def live_run(self) -> ReproductionRun:
        study, left_out = self.without_invalid_rows()
        result = compute(spec := study.spec)
        cautions = tuple(filter(None, [left_out, self._about_warnings(spec)]))
        return Run(
            "Entered rates", spec, RunState.DONE, replace(result, cautions=cautions), id=LIVE_RUN_ID
        )

    def with_table(self, table: Sheet) -> Self:
        """An imported table's rates are per woman, whatever the sheet's are."""
        is_grouped = rates_sheet.BY_GROUP[IDENTITY.stop].key == table.fields[IDENTITY.stop].key
        fields = rates_sheet.BY_GROUP if is_grouped else rates_sheet.BY_SINGLE_YEAR
        added, settings = table.in_columns(fields), self.settings
        if not any(map(any, self.rates.rows)):
            return replace(self, rates=added, settings=replace(settings, unit="per-1"))
        numbers = rates_sheet.numbers_of(added) * settings.women_per_rate
        added = rates_sheet.with_numbers(added, fields, numbers)
        # Going to single years changes no result, where going to groups would.
        finer = max(fields, self.rates.fields, key=len)
        own, added = (rates_sheet.regrouped(each, finer, settings) for each in (self.rates, added))
        return replace(self, rates=Sheet(finer, own.rows + added.rows))

    def _about_warnings(self, spec: ReproductionSpec) -> str:
        sheet, schedules = spec.sheet, spec.schedules
        warnings = (self.form.row_warnings(sheet.rows[row]) for row in schedules.rows)
        found = {label: it for label, it in zip(schedules.labels, warnings, strict=True) if it}
        if not found:
            return ""
        column, reason = min(next(iter(found.values())).items())
        title = sheet.fields[column].title
        return f"Check the rates of {name_some(list(found))}. {title}: {reason}"

"""The two things that a first run needs besides counts: the model and the country."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from PySide6.QtWidgets import QPushButton

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model import assumptions, schedules
from tfrdesk.analyses.fertility.model.priors import ModelChoice
from tfrdesk.analyses.fertility.model.recommended.migration import counting_in
from tfrdesk.analyses.fertility.model.recommended.nations import (
    FROM_CODES,
    Nations,
    evident_countries,
)
from tfrdesk.core.identities import name_some
from tfrdesk.core.sheet import ID, NAME, Row
from tfrdesk.demography import countries
from tfrdesk.demography.countries import Country
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.analyses.fertility.selected import Selected
from tfrdesk.gui.plots.base import Plot
from tfrdesk.gui.priors.panel import Panel

_ROWS_TO_GO_BY = 300
_PUBLISHED = (
    "Schmertmann and Hauer (2019), unchanged. Every country starts from the same priors, and the "
    "intervals leave out migration and miscounts."
)
_NO_COUNTRY = "Without a country, the age pattern may be any country's, so the intervals are wider."


class ModelPanel(Panel):
    title = "Model"
    field = "model"
    purpose = (
        "Choose the country, and the recommended model takes its priors from the UN's World "
        "Population Prospects."
    )

    def build(self) -> None:
        models = {"recommended": "Recommended model", "published": "Published model (2019)"}
        self.add_choice("name", "Model", models)
        menu = widgets.LongMenu("Country")
        choices = {"": "Choose a country…", FROM_CODES: "Each row's own, by its code"}
        choices |= {country.code: country.name for country in countries.all_countries()}
        codes = list(choices)
        menu.offer(tuple(choices.values()))
        menu.currentIndexChanged.connect(lambda place: self.change("country", codes[place]))
        self._add(
            "country",
            "Country",
            menu,
            lambda it: menu.setCurrentIndex(codes.index(it) if it in codes else 0),
        )
        self.form.addRow(menu)
        self.suggestion, self.confirm = widgets.Banner(), QPushButton("Yes, use that")
        self.confirm.clicked.connect(self._take_suggestion)
        self.form.addRow(self.suggestion)
        self.form.addRow(self.confirm)
        self.add_preview("Mother's age", "% of births", self._draw)
        self.reset.hide()  # There are only the two menus, and neither has a neutral setting.

    def summary(self) -> str:
        country = countries.find_country(self.value.country) if self.value.is_recommended else None
        return f"{self.value.name}, {country.code}" if country else str(self.value.name)

    def inputs(self) -> object:
        return Selected.of(self.document), self._suggested()

    def store(self, description: str, value: ModelChoice) -> None:
        priors = self.study.priors.with_model(value)
        self.document.adopt(
            description, self.document.project.with_study(self.study, priors=priors)
        )

    def adapt(self) -> None:
        selected, suggested = Selected.of(self.document), self._suggested()
        nations = selected.assumed.nations
        self.form.setRowVisible(self.controls["country"], self.value.is_recommended)
        names = name_some([country.name for country in suggested]) if suggested else ""
        self.suggestion.say(names and f"The areas' codes suggest {names}.")
        for widget in (self.suggestion, self.confirm):
            self.form.setRowVisible(widget, bool(suggested))
        if self.preview:
            self.preview.setHidden(not (nations and nations.is_known[0]))
        self.caption.setText(_describe(selected, nations) if nations else _PUBLISHED)

    def _suggested(self) -> tuple[Country, ...]:
        nations = Selected.of(self.document).assumed.nations
        if not nations or nations.is_known[0] or self.value.country:
            return ()
        return _evident(self.study.counts.rows[:_ROWS_TO_GO_BY])

    def _take_suggestion(self) -> None:
        rows = self.study.counts.rows
        first, *others = _evident(rows) or self._suggested()
        self.store(
            "confirm the country", replace(self.value, country=FROM_CODES if others else first.code)
        )

    def _draw(self, plot: Plot) -> None:
        ages, colours = np.array(schedules.AGES) + 2.5, theme.colours()
        shares = 100 * Selected.of(self.document).assumed.central_shares[:, 0]
        plot.add_area(ages, shares, theme.faded(colours.accent, 60))
        plot.add_curve(ages, shares, colours.accent, 2.5)
        plot.setRange(xRange=(15, 50), yRange=(0, max(40, 1.1 * shares.max())), padding=0)


@lru_cache(maxsize=1)
def _evident(rows: tuple[Row, ...]) -> tuple[Country, ...]:
    rows = tuple(row for row in rows if (row[ID] or row[NAME]) and not row[counts.COUNTRY])
    found = (
        evident_countries([row[ID] for row in rows], [row[NAME] for row in rows]) if rows else []
    )
    return tuple(sorted(filter(None, set(found))))


def _describe(selected: Selected, nations: Nations) -> str:
    assumed, priors, country = selected.assumed, selected.priors, nations.countries[0]
    if country is None:
        typed = selected.row[counts.COUNTRY][:40]
        return f"“{typed}” isn't a known country. {_NO_COUNTRY}" if typed else _NO_COUNTRY
    year = nations.years[0]
    period = f"{country.name}, {year - 5:.0f}-{year:.0f}"
    age, q5 = schedules.mean_age(assumed.central_shares)[0], 1000 * assumed.q5_estimate[0]
    has_pattern = assumptions.takes_national_pattern(priors, nations)[0]
    has_q5 = assumptions.takes_national_q5(assumed.populations, priors, nations)[0]
    lines = [
        period if nations.is_dated[0] else f"{period}, for want of a Year. Intervals are wider.",
        f"Mothers' mean age: {widgets.localised(f'{age:.1f}')} "
        f"({countries.PATTERN_SOURCE if has_pattern else 'your own'})",
        f"Under-5 deaths: {widgets.localised(f'{q5:.1f}')} per 1,000 "
        f"({countries.MORTALITY_SOURCE if has_q5 else 'your own'})",
        f"The count error is {counting_in(country).value}." * priors.model.has_own_error,
    ]
    return "\n".join(filter(None, lines))

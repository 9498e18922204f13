"""Reads a file as one kind of table: in the app's own columns, or else by way of records."""

import pkgutil
from collections.abc import Callable
from dataclasses import replace
from itertools import compress
from pathlib import Path

from tfrdesk.core.errors import InputError, TfrDeskError, require
from tfrdesk.core.letters import folded
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.core.sheet import IDENTITY, Row, Sheet
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Choices, Doubt
from tfrdesk.importing.formats.stage import Source, sources_in
from tfrdesk.importing.gathering import Gatherer
from tfrdesk.importing.grids.ledger import Ledger
from tfrdesk.importing.kinds import Kind
from tfrdesk.importing.labels.labelled import NO_NAME
from tfrdesk.importing.reading import Reading
from tfrdesk.importing.recipe import Recipe
from tfrdesk.importing.records import totals, wonder
from tfrdesk.importing.records.records import Records
from tfrdesk.importing.sheets.marking import marked
from tfrdesk.importing.sheets.selecting import choose
from tfrdesk.importing.words.labels import Measure


def read_file(
    path: Path,
    kind: Kind,
    choices: Choices,
    report: Report = ignore,
    open_file: Callable[..., dict[str, Source]] = sources_in,
) -> Reading:
    """Never raises over what is in the file: a ``Reading`` without a sheet has the reason."""
    file, sources = Gatherer(pkgutil.resolve_name(kind.recipe), choices, report), {}
    try:
        sources = open_file(path, report, choices.encoding, choices.separator)
        reading = _read(file, _chosen_sources(sources, choices))
    except TfrDeskError as problem:
        reading = Reading(file.findings, problem=problem)
    file.show_fates()
    reading.findings.sheets = list(sources)
    return reading


def read_without_choices(path: Path, kind: Kind, report: Report) -> Sheet:
    reading = read_file(path, kind, Choices(), report)
    if isinstance(reading.problem, Doubt):
        raise _settled_elsewhere(reading.problem, path, kind.name)
    return reading.require_sheet()


def _settled_elsewhere(doubt: Doubt, path: Path, kind: str) -> InputError:
    advice = f"Import it as {kind} first, settle that, save it as CSV, and use that file."
    return InputError(f"{path.name}: {doubt.question} {advice}")


def _chosen_sources(sources: dict[str, Source], choices: Choices) -> dict[str, Source]:
    require(bool(sources), "The workbook has no visible sheet.")
    if choices.sheet is None:
        # The other sheets of an exported workbook hold results, which could pass for more input.
        is_exported = {"Inputs", "Priors and settings"} <= set(sources)
        return {"Inputs": sources["Inputs"]} if is_exported else sources
    if choices.sheet not in sources:
        raise Doubt(
            f"There is no sheet “{choices.sheet}”, only {', '.join(sources)}.", "--sheet NAME"
        )
    return {choices.sheet: sources[choices.sheet]}


def _read(file: Gatherer, sources: dict[str, Source]) -> Reading:
    recipe: Recipe = file.recipe
    require(
        bool(recipe.with_women or not file.choices.women_file),
        "A file of women goes only with births, to give fertility rates.",
    )
    nameless: dict[Row, str] = {}
    if own := _in_own_columns(file, sources):
        sheet, lines = own
    else:
        records = _checked_records(file, sources)
        sheet, lines, nameless = _built(file, records), (), _nameless_in(records)
    findings = file.findings
    if recipe.ages:
        sheet = marked(sheet, recipe.additive, nameless, findings)
    recipe.review(sheet, findings)
    findings.account.tally, leftovers = file.ledger.close()
    for cell in leftovers[:1].tolist():
        file.ledger.doubt(cell, "no part of the table")
        raise Doubt(
            f"The number at {file.ledger.place(cell)} is no part of the table, nor of its "
            "headings or notes.",
            "--first-line N or --column LETTER=ROLE",
        )
    return Reading(findings, sheet, lines=lines)


def _in_own_columns(
    file: Gatherer, sources: dict[str, Source]
) -> tuple[Sheet, tuple[int, ...]] | None:
    """The sheet, and the line of each of its rows."""
    read_own, choices = file.recipe.read_own, file.choices
    if read_own is None or choices.columns or choices.women_file:
        return None
    for name in sorted(sources, key=lambda name: name != "Inputs"):
        file.ledger = Ledger()
        try:
            grid = replace(file.open(name, sources[name]), ledger=file.ledger)
        except InputError:
            if len(sources) == 1:
                raise
            continue
        if own := read_own(grid, choices, file.findings):
            sheet, lines = own
            keep = choose([row[IDENTITY] for row in sheet.rows], choices, file.findings)
            return replace(sheet, rows=tuple(compress(sheet.rows, keep))), tuple(
                lines[keep].tolist()
            )
    return None


def _checked_records(file: Gatherer, sources: dict[str, Source]) -> Records:
    records = file.records(sources)
    findings, known = file.findings, set(map(folded, file.findings.groups))
    for title in (each for each in file.choices.groups if folded(each) not in known):
        findings.note(f"The file has no breakdown “{title}” to choose from.", "--group")
    file.report(Progress("Checking the totals"))
    records = records.only(choose(records.populations, file.choices, findings))
    records = totals.checked(records, file.recipe.ages, file.recipe.can_sum, findings)
    wonder.advise(records, findings)
    return records


def _built(file: Gatherer, records: Records) -> Sheet:
    recipe, choices, whole = file.recipe, file.choices, records
    if recipe.with_women and choices.women_file:
        whole = recipe.with_women(records, _women(file, Path(choices.women_file)), file.findings)
    file.report(Progress("Building the table"))
    sheet = recipe.build(whole, choices, file.findings)
    records.mark(Fate.LEFT_OUT, "ages, sexes or measures that the analysis doesn't need")
    return sheet


def _women(births: Gatherer, path: Path) -> Records:
    needs = replace(births.recipe, subject="women", measures=(Measure.POPULATION,), can_sum=True)
    file = Gatherer(needs, Choices(read_as=births.choices.read_as), births.report)
    try:
        women = _checked_records(file, _chosen_sources(sources_in(path, file.report), file.choices))
    except Doubt as doubt:
        raise _settled_elsewhere(doubt, path, "counts") from doubt
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error
    for text, _ in file.findings.notes:
        births.findings.note(f"{path.name}: {text}")
    return women


def _nameless_in(records: Records) -> dict[Row, str]:
    """The line of each population whose name is missing."""
    places = [n for n, each in enumerate(records.populations) if each[1].startswith(NO_NAME)]
    own = records.frame[records.frame["population"].isin(places)].drop_duplicates("population")
    return {
        records.populations[place]: records.ledger.place(cell, with_column=False)
        for place, cell in zip(own["population"], own["cell"], strict=True)
    }

"""Every table and figure of the reproduction analysis, and how its results came about."""

from tfrdesk.analyses.reproduction.model.indexes import STANDARDISED
from tfrdesk.analyses.reproduction.outputs import figures, tables
from tfrdesk.analyses.reproduction.outputs.headline import headline
from tfrdesk.analyses.reproduction.run.engine import MOSTLY_PRIOR
from tfrdesk.analyses.reproduction.run.spec import ReproductionRun
from tfrdesk.results.maps import MAP, map_drawings
from tfrdesk.results.outputs import Drawing, Outputs, Setting
from tfrdesk.results.table import table_of_note

_METHOD = (
    (
        "The table",
        "100,000 women pass from age 15 to 50 without dying. The fertility rate at each age is "
        "taken as the chance of a birth at that age. Five-year rates hold at the middle of their "
        "groups, and are interpolated to single years.",
    ),
    ("Parity", STANDARDISED),
    (
        "Intervals",
        f"From a fertility run, each draw of the rates gives its own table. {MOSTLY_PRIOR}",
    ),
    (
        "Cite the method",
        "Sivamurthy M and Sivamurthy CM (2009). Obtaining a more refined standardized measure of "
        "fertility using non-reproductive life table. IUSSP International Population Conference, "
        "Marrakech.",
    ),
)


def _settings(run: ReproductionRun) -> list[Setting]:
    settings, origin = run.spec.settings, run.spec.origin
    return [
        ("Rates", "From the fertility run", origin.name)
        if origin
        else ("Rates", "Unit", settings.unit),
        ("Table", "Interpolation", settings.interpolation),
        ("Table", "Highest parity", settings.highest_parity),
    ]


def _methods_paragraph(run: ReproductionRun) -> str:
    settings, count, result = run.spec.settings, len(run.spec.populations), run.require_result()
    sentences = [
        f"We built non-reproductive life tables (Sivamurthy and Sivamurthy 2009) for {count:,} "
        f"population{'s' * (count != 1)}, with births up to parity {settings.highest_parity}.",
        f"Five-year rates were taken to single years by {settings.interpolation} interpolation."
        * (len(result.rates) < 35),
        "Each posterior draw of the rates, from the model of Schmertmann and Hauer (2019), gave a "
        f"table. {MOSTLY_PRIOR}" * bool(run.spec.origin),
        f"We used TFR Desk {result.versions['tfrdesk']}.",
    ]
    return " ".join(filter(None, sentences))


OUTPUTS = Outputs(
    file_name="reproduction",
    subject="non-reproductive life tables",
    headline=headline,
    tables={
        "Level and age pattern": tables.level_and_pattern,
        "Parity and spacing": tables.parity_and_spacing,
        "Intervals": tables.intervals,
        "Life table": tables.full_table,
        "Births by order": tables.births_table,
    },
    figures={
        "Schedule": Drawing(figures.schedule, in_profile=True),
        "Childless curve": Drawing(figures.childless_curve, in_profile=True),
        "Births by order and age": Drawing(figures.births_by_age),
        "Progression ratios": Drawing(figures.progression_ratios),
        "Over time": Drawing(figures.over_time, choices=figures.index_choices),
        MAP: map_drawings(headline)[MAP],
        "Against TFR": Drawing(figures.against_tfr, False, figures.index_choices),
    },
    for_programs=tables.for_programs,
    inputs=tables.inputs,
    diagnostics=lambda run, options: table_of_note(
        "Diagnostics", "How well the chains sampled.", "These tables need no chains."
    ),
    chart=tables.chart,
    settings=_settings,
    limits=lambda run: STANDARDISED,
    method=_METHOD,
    methods_paragraph=_methods_paragraph,
    left_out_of_report=lambda run: (
        ("Life table", "Births by order") if len(run.spec.populations) > 10 else ()
    ),
)

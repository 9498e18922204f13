"""Fertility, as the rest of the app sees it."""

from tfrdesk.analyses.fertility.inputs import kinds
from tfrdesk.analyses.fertility.outputs.catalogue import OUTPUTS
from tfrdesk.analyses.fertility.run.exact_run import integrate
from tfrdesk.analyses.fertility.run.memory import bytes_needed
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.analyses.fertility.run.summaries import draws_of_one
from tfrdesk.analyses.fertility.run.verdict import judge
from tfrdesk.analyses.fertility.storage import STORAGE
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.project.analysis import Analysis, Command
from tfrdesk.running.method import Method

FERTILITY = Analysis(
    name=FertilitySpec.analysis,
    purpose="Total fertility, from counts of children and women",
    guidance="Type or paste a row for each population: its children aged 0-4, and its women in "
    "each age group. The other columns are optional. Then press Run.",
    run_tip="Estimate TFR from the present counts and priors",
    study=FertilityStudy,
    kinds=(kinds.COUNTS, kinds.Q5, kinds.TFR),
    method=Method(
        judge,
        f"{__package__}.run.engine:sample_for_listener",
        integrate,
        draws_of_one,
        preparation=f"{__package__}.run.engine:warm_up",
        bytes_needed=bytes_needed,
        to_save_memory="Lower the draws, thinning or chains, or use the exact method",
    ),
    outputs=OUTPUTS,
    storage=STORAGE,
    commands=(
        Command(
            "estimate INPUT [--out FILE]",
            "estimate TFR from a project or a file of counts",
            f"{__package__}.command:main",
        ),
        Command(
            "template --out FILE.xlsx",
            "write an empty workbook for counts",
            f"{__package__}.command:template",
        ),
    ),
    results=f"{__package__}.api:Estimate",
)

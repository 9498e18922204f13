"""Reproduction, as the rest of the app sees it."""

from tfrdesk.analyses.reproduction.inputs.kinds import RATES
from tfrdesk.analyses.reproduction.outputs.catalogue import OUTPUTS
from tfrdesk.analyses.reproduction.run.engine import compute, judge
from tfrdesk.analyses.reproduction.run.spec import ReproductionSpec
from tfrdesk.analyses.reproduction.storage import STORAGE
from tfrdesk.analyses.reproduction.study import ReproductionStudy
from tfrdesk.project.analysis import Analysis, Command
from tfrdesk.running.method import Method

REPRODUCTION = Analysis(
    name=ReproductionSpec.analysis,
    purpose="Childlessness, ages at birth and parity, from fertility rates",
    guidance="Type, paste or import fertility rates by age, a row for each population; the results "
    "follow as you type. Or send a finished run here from Fertility, to get intervals.",
    run_tip="Check the entered rates, and show their results",
    study=ReproductionStudy,
    kinds=(RATES,),
    method=Method(judge, compute=compute),
    outputs=OUTPUTS,
    storage=STORAGE,
    commands=(
        Command(
            "reproduction INPUT",
            "non-reproductive life tables from fertility rates",
            f"{__package__}.command:main",
        ),
    ),
    results=f"{__package__}.api:Reproduction",
)

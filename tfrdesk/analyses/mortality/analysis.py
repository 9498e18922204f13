"""Mortality, as the rest of the app sees it."""

from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.analyses.mortality.outputs.catalogue import OUTPUTS
from tfrdesk.analyses.mortality.run.computing import compute
from tfrdesk.analyses.mortality.run.memory import bytes_needed
from tfrdesk.analyses.mortality.run.spec import MortalitySpec
from tfrdesk.analyses.mortality.run.verdict import judge
from tfrdesk.analyses.mortality.storage import STORAGE
from tfrdesk.analyses.mortality.study import MortalityStudy
from tfrdesk.project.analysis import Analysis, Command
from tfrdesk.running.method import Method

MORTALITY = Analysis(
    name=MortalitySpec.analysis,
    purpose="Life tables for small areas, from deaths and population",
    guidance="Import a file of deaths, and then one of population if that is separate. Or paste a "
    "row for each area, year, sex and age. Then press Run.",
    run_tip="Estimate each region's life tables",
    study=MortalityStudy,
    kinds=(DEATHS,),
    method=Method(
        judge,
        f"{__package__}.run.engine:sample",
        compute=compute,
        preparation=f"{__package__}.run.engine:warm_up",
        other_models=tuple(
            f"{__package__}.run.engine:{it}_model" for it in ("published", "recommended")
        ),
        bytes_needed=bytes_needed,
        to_save_memory="Lower the draws or chains, group small areas, or run fewer years",
    ),
    outputs=OUTPUTS,
    storage=STORAGE,
    commands=(
        Command(
            "mortality --deaths FILE ...",
            "life tables for small areas",
            f"{__package__}.command:main",
        ),
    ),
    results=f"{__package__}.api:Mortality",
)
